#pragma once

#include <pelpipe/bits/detail/word_states.hpp>

#include <array>
#include <concepts>
#include <cstddef>

namespace pelpipe::detail {

/// `Outputs` functions of the neighbours from `First` on, as logic on whole words. Any function of
/// bits is the XOR of some of the `products_of` them.
template <pel_neighbourhood Pels, std::size_t First, std::size_t Outputs>
class sliced_function {
public:
    /// Bit k of `table(s)` is output k where those neighbours are the bits of s.
    template <std::invocable<std::size_t> Table>
    explicit sliced_function(Table table) noexcept {
        for (std::size_t s = 0; s < terms; ++s) {
            unsigned parity = 0;
            for (std::size_t part = 0; part <= s; ++part) {
                parity ^= (part & s) == part ? table(part) : 0U;
            }
            for (std::size_t k = 0; k < Outputs; ++k) {
                used_[s][k] = word{0} - ((parity >> k) & 1);
            }
        }
    }

    /// Works out the present row. Each output has room for its words, in whole blocks.
    void apply(const rows_for<Pels>& rows, std::array<word*, Outputs> outputs) const noexcept {
        const std::size_t words = words_for(rows.width());
        for (std::size_t first = 0; first < words; first += block_words) {
            std::array<std::array<word, block_words>, Outputs> block;
            for (std::size_t i = 0; i < block_words; ++i) {
                const auto products =
                    products_of(neighbour_words<Pels, First>(rows, first + i), ~word{0});
                unrolled<Outputs>([&](auto k) {
                    word sum = 0;
                    unrolled<terms>([&](auto s) { sum ^= products[s] & used_[s][k]; });
                    block[k][i] = sum;
                });
            }
            unrolled<Outputs>([&](auto k) {
                store_block(outputs[k] + first, [&](std::size_t i) { return block[k][i]; });
            });
        }
    }

private:
    static constexpr std::size_t terms = state_count<Pels> >> First;

    std::array<std::array<word, Outputs>, terms> used_{};
};

} // namespace pelpipe::detail
