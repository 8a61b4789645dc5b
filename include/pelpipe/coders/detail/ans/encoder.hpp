#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/detail/fixed_log.hpp>
#include <pelpipe/coders/detail/ans/frequencies.hpp>
#include <pelpipe/coders/detail/ans/layout.hpp>
#include <pelpipe/coders/detail/ans/state_tables.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/entropy.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace pelpipe::detail {

template <compiled = compiled::on_use>
class ans_encoder {
public:
    explicit ans_encoder(gray_view symbols)
        : symbols_(symbols), activity_(symbols), state_bits_(ans_state_bits(symbols.size())),
          tables_(state_bits_) {}

    /// How often each symbol occurs in each class.
    [[gnu::always_inline]] std::vector<symbol_counts> count() {
        std::array<std::uint8_t, row_activity::class_count> numbers{};
        std::iota(numbers.begin(), numbers.end(), std::uint8_t{0});
        const std::vector<std::uint8_t> classes = by_activity(numbers);
        // By symbol first, which keeps the common counts together in the cache.
        std::vector<std::array<std::uint64_t, row_activity::class_count>> seen(256);
        for (std::size_t y = 0; y < symbols_.height(); ++y) {
            const std::span<const std::uint8_t> row = symbols_.row(y);
            const std::span<const std::uint16_t> even = activity_.of_even_pels(y);
            const std::span<const std::uint16_t> odd = activity_.of_odd_pels(y);
            const std::size_t width = row.size(); // GCC 12 cannot unroll on a call in a template.
#pragma GCC unroll 2
            for (std::size_t x = 1; x < width; x += 2) {
                ++seen[row[x - 1]][classes[even[x - 1]]];
                ++seen[row[x]][classes[odd[x]]];
            }
            if (width % 2 != 0) {
                ++seen[row.back()][classes[even.back()]];
            }
        }
        std::vector<symbol_counts> counts(row_activity::class_count);
        for (std::size_t symbol = 0; symbol < seen.size(); ++symbol) {
            for (std::size_t number = 0; number < counts.size(); ++number) {
                counts[number][symbol] = seen[symbol][number];
            }
        }
        return counts;
    }

    /// A class shares the table of the one before, unless a table of its own pays for itself.
    [[gnu::noinline]] void write_tables(const std::vector<symbol_counts>& counts, bit_writer& out) {
        std::array<std::uint16_t, row_activity::class_count> first_rules{};
        tables_.next_states.reserve(counts.size() << state_bits_);
        for (std::size_t start = 0, end = 1; start < counts.size(); start = end++) {
            symbol_counts shared = counts[start];
            for (std::uint64_t cost = cost_of(shared); end < counts.size(); ++end) {
                symbol_counts both = shared;
                for (std::size_t symbol = 0; symbol < both.size(); ++symbol) {
                    both[symbol] += counts[end][symbol];
                }
                const std::uint64_t cost_of_both = cost_of(both);
                if (cost_of_both > cost + cost_of(counts[end])) {
                    break;
                }
                shared = both;
                cost = cost_of_both;
            }
            std::fill(&first_rules[start], first_rules.data() + end,
                      static_cast<std::uint16_t>(tables_.rules.size()));
            const frequency_roots roots{shared};
            roots.write(out);
            out.put_zeros(end - start - 1);
            out.put(end < counts.size() ? 1 : 0, end < counts.size() ? 1 : 0);
            tables_.add(roots.share_out(1U << state_bits_));
            if (out.metering()) {
                out.add_entropy(entropy_bits(shared));
            }
        }
        first_rules_ = by_activity(first_rules);
    }

    [[gnu::always_inline]] void write_block(std::size_t top, std::size_t rows, bit_writer& out) {
        pieces_.resize(rows * ((symbols_.width() / ans_states) + (2 * ans_states)));
        word* next = pieces_.data();
        states_type states;
        states.fill(1U << state_bits_);
        for (std::size_t y = top + rows; y-- > top;) {
            const std::span<const std::uint16_t> even = activity_.of_even_pels(y);
            next = code_half(symbols_.row(y), activity_.of_odd_pels(y), 1, states, next);
            next = code_half(symbols_.row(y), even, 0, states, next);
        }
        local_writer writer{out};
        for (const std::uint32_t state : states) {
            writer.put(state - (1U << state_bits_), state_bits_);
        }
        for (const word* const first = pieces_.data(); next != first;) {
            const word piece = *--next;
            writer.put(piece >> 8, piece & 0xFF);
        }
    }

private:
    using states_type = std::array<std::uint32_t, ans_states>;

    /// The bits that such symbols take with a table of their own, in units of `one_bit`.
    static std::uint64_t cost_of(const symbol_counts& counts) noexcept {
        // Beyond its bits a table takes time, and room in the cache, which this stands for.
        constexpr std::uint64_t table_bits = 100;
        constexpr std::uint64_t bits_a_frequency = 3;
        std::uint64_t total = 0;
        std::uint64_t cost = table_bits * one_bit;
        for (const std::uint64_t count : counts) {
            if (count != 0) {
                total += count;
                cost += (bits_a_frequency * one_bit) - (count * fixed_log2(count));
            }
        }
        return cost + (total * fixed_log2(total));
    }

    /// Codes every other pel from `first` on, last to first. Each piece that it appends at `next`
    /// holds bits, and in its low byte how many. Returns the end of the pieces.
    [[gnu::always_inline]] word* code_half(std::span<const std::uint8_t> row,
                                           std::span<const std::uint16_t> sums, std::size_t first,
                                           states_type& kept, word* next) const noexcept {
        const ans_encoding_tables::rule* const rules = tables_.rules.data();
        const std::uint16_t* const first_rules = first_rules_.data();
        const std::uint16_t* const next_states = tables_.next_states.data();
        states_type states = kept;
        word bits = 0;
        std::uint32_t length = 0;
        const auto code = [&](std::uint32_t& state, std::size_t x) {
            const ans_encoding_tables::rule& rule =
                rules[std::size_t{first_rules[sums[x]]} + row[x]];
            const std::uint32_t shed = (state + rule.length_offset) >> 16;
            bits |= word{state & ((1U << shed) - 1)} << length;
            length += shed;
            state = next_states[(state >> shed) + rule.next_offset];
        };
        const auto end_piece = [&] {
            *next++ = (std::exchange(bits, 0) << 8) | std::exchange(length, 0);
        };

        std::size_t count = (row.size() + 1 - first) / 2;
        for (; count % ans_states != 0; --count) {
            code(states[0], first + (2 * (count - 1)));
        }
        end_piece();
        for (std::size_t x = first + (2 * count); x != first; end_piece()) {
            x -= 2 * ans_states;
#pragma GCC unroll 4
            for (std::size_t turn = 1; turn <= ans_states; ++turn) {
                code(states[ans_states - turn], x + (2 * (ans_states - turn)));
            }
        }
        kept = states;
        return next;
    }

    gray_view symbols_;
    row_activity activity_;
    unsigned state_bits_;
    ans_encoding_tables tables_;
    std::vector<std::uint16_t> first_rules_; ///< For each sum of activity, where its table begins.
    std::vector<word> pieces_;
};

} // namespace pelpipe::detail
