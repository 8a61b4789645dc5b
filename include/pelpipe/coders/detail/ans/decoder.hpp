#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/coders/detail/ans/frequencies.hpp>
#include <pelpipe/coders/detail/ans/layout.hpp>
#include <pelpipe/coders/detail/ans/state_tables.hpp>
#include <pelpipe/core/detail/compiled.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::detail {

template <compiled = compiled::on_use>
class ans_decoder {
public:
    explicit ans_decoder(mutable_gray_view symbols)
        : symbols_(symbols), activity_(symbols), state_bits_(ans_state_bits(symbols.size())) {}

    status read_tables(bit_reader& in, unsigned alphabet) {
        std::array<std::uint32_t, row_activity::class_count> first_steps{};
        steps_.reserve(first_steps.size() << state_bits_);
        for (std::uint32_t& first_step : first_steps) {
            if (steps_.empty() || in.get(1) != 0) {
                const result<frequency_roots> roots = frequency_roots::read(in, alphabet);
                if (!roots) {
                    return roots.error();
                }
                add_decoding_table(roots->share_out(1U << state_bits_), state_bits_, steps_);
            }
            first_step = static_cast<std::uint32_t>(steps_.size()) - (1U << state_bits_);
        }
        first_steps_ = by_activity(first_steps);
        return {};
    }

    [[gnu::always_inline]] status read_block(std::size_t top, std::size_t rows,
                                             bit_reader& in) noexcept {
        states_type states;
        for (std::uint32_t& state : states) {
            state = in.get(state_bits_);
        }
        for (std::size_t y = top; y < top + rows; ++y) {
            decode_half(symbols_.row(y), activity_.of_even_pels(y), 0, states, in);
            decode_half(symbols_.row(y), activity_.of_odd_pels(y), 1, states, in);
            if (in.overrun()) {
                return in.truncation(y);
            }
        }
        if (states != states_type{}) {
            return in.fault(errc::invalid_code, "a block of symbols does not end as it should",
                            top);
        }
        return {};
    }

private:
    using states_type = std::array<std::uint32_t, ans_states>;

    /// Decodes every other pel from `first` on. The local copies stay in registers.
    [[gnu::always_inline]] void decode_half(std::span<std::uint8_t> row,
                                            std::span<const std::uint16_t> sums, std::size_t first,
                                            states_type& kept, bit_reader& source) const noexcept {
        const ans_decoding_step* const steps = steps_.data();
        const std::uint32_t* const first_steps = first_steps_.data();
        states_type states = kept;
        bit_reader in{source};
        const auto decode = [&](std::uint32_t& state, std::size_t x) {
            const ans_decoding_step step = steps[first_steps[sums[x]] + state];
            row[x] = step.symbol;
            state =
                step.base + static_cast<std::uint32_t>((in.window() >> 1) >> (63U - step.length));
            reader_access::consume(in, step.length);
        };

        std::size_t x = first;
        for (; x + (2 * (ans_states - 1)) < row.size(); x += 2 * ans_states) {
            in.refill();
#pragma GCC unroll 4
            for (std::size_t turn = 0; turn < ans_states; ++turn) {
                decode(states[turn], x + (2 * turn));
            }
        }
        for (in.refill(); x < row.size(); x += 2) {
            decode(states[0], x);
        }
        kept = states;
        source = in;
    }

    mutable_gray_view symbols_;
    row_activity activity_;
    unsigned state_bits_;
    std::vector<ans_decoding_step> steps_;
    std::vector<std::uint32_t> first_steps_; ///< For each sum of activity, where its table begins.
};

} // namespace pelpipe::detail
