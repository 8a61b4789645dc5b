#pragma once

#include <pelpipe/bits/detail/word_states.hpp>

#include <array>
#include <concepts>
#include <cstddef>

namespace pelpipe::detail {

/// Evaluates a truth table bit-sliced: for 64 pels at once, as logic on words that each hold one
/// neighbour of all of them. It has `Outputs` outputs, and its inputs are the neighbours from
/// `First` on.
///
/// The table is turned into its algebraic normal form, an XOR of ANDs of inputs: a OR b, for
/// example, is a ^ b ^ (a & b). `apply` forms every such product and masks out those that are not
/// used, so the same code serves any table.
template <pel_neighbourhood Pels, std::size_t First, std::size_t Outputs>
class sliced_function {
public:
    /// Bit k of `table(s)` is output k where those neighbours are the bits of s.
    template <std::invocable<std::size_t> Table>
    explicit sliced_function(Table table) noexcept {
        for (std::size_t s = 0; s < terms; ++s) {
            // The Moebius transform: product s is used if the table is 1 for an odd number of the
            // subsets of s.
            unsigned parity = 0;
            for (std::size_t subset = 0; subset <= s; ++subset) {
                parity ^= (subset & s) == subset ? table(subset) : 0U;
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

    /// All ones where output k has product s among its terms, at [s][k].
    std::array<std::array<word, Outputs>, terms> used_{};
};

} // namespace pelpipe::detail
