#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/integer_code.hpp>
#include <pelpipe/core/detail/alphabet.hpp>

#include <algorithm>
#include <array>
#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe {

/// A code for each context: the `Order` symbols before a pel in its row. It reports the
/// conditional entropy. A symbol is sent as its distance from the one before, modulo the alphabet,
/// which leaves that entropy as it is and lets the rare contexts share one code.
template <class Code, unsigned Order = 1>
    requires(trained_code<Code> || detail::code_slip<Code>) && (Order == 1 || Order == 2)
struct conditional_symbols {
    using input = symbol_plane;

    [[no_unique_address]] Code code{};

    void encode(symbol_view plane, bit_writer& out) const {
        detail::assert_within_alphabet(plane);
        std::vector<value_counts> counts(context_count(plane.alphabet));
        for_each_value(
            plane, [&](std::size_t context, std::uint32_t value) { counts[context].add(value); });
        const std::uint64_t uses_for_own_code =
            least_uses + (plane.symbols.size().area() / most_codes);
        std::vector<fitted_code<Code>> codes;
        std::vector<std::uint16_t> code_of(counts.size(), shared);
        value_counts rare;
        for (std::size_t context = 0; context < counts.size(); ++context) {
            out.add_entropy(out.metering() ? counts[context].entropy() : 0);
            const std::vector<value_counts::entry> seen = counts[context].entries();
            std::uint64_t uses = 0;
            for (const value_counts::entry& next : seen) {
                uses += next.count;
            }
            out.put(uses >= uses_for_own_code ? 1 : 0, 1);
            if (uses >= uses_for_own_code) {
                code_of[context] = static_cast<std::uint16_t>(codes.size());
                codes.push_back(send_code(code, counts[context], out));
                continue;
            }
            for (const value_counts::entry& next : seen) {
                rare.add(next.value, next.count);
            }
        }
        std::ranges::replace(code_of, shared, static_cast<std::uint16_t>(codes.size()));
        codes.push_back(send_code(code, rare, out));
        for_each_value(plane, [&](std::size_t context, std::uint32_t value) {
            codes[code_of[context]].put(out, value);
        });
    }

    status decode(bit_reader& in, mutable_symbol_view plane) const {
        std::vector<fitted_code<Code>> codes;
        std::vector<std::uint16_t> code_of(context_count(plane.alphabet), shared);
        // The turn after the last context reads the shared code.
        for (std::size_t context = 0; context <= code_of.size(); ++context) {
            const auto next = static_cast<std::uint16_t>(codes.size());
            if (context == code_of.size()) {
                std::ranges::replace(code_of, shared, next);
            } else if (in.get(1) == 0) {
                continue;
            } else if (next == most_codes) {
                return in.fault(errc::bad_table, "too many contexts have codes of their own");
            } else {
                code_of[context] = next;
            }
            result<fitted_code<Code>> table = receive_code(code, in);
            if (!table) {
                return table.error();
            }
            codes.push_back(std::move(*table));
        }
        for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
            if (!get_row(in, codes, code_of, plane, y) || in.overrun()) {
                return in.fault(errc::invalid_code, "a code word stands for no symbol", y);
            }
        }
        return {};
    }

private:
    /// A context that occurs less often would not pay for a table. Chosen by trial.
    static constexpr std::uint64_t least_uses = 32;
    /// Bounds the decoder's memory. The encoder keeps within it by giving a code only to a context
    /// that has more than this share of the pels.
    static constexpr std::uint16_t most_codes = 2048;
    /// Stands for the code of the rare contexts until its number, the last, is known.
    static constexpr std::uint16_t shared = 0xFFFF;
    /// A symbol is a byte.
    static constexpr unsigned largest_alphabet = 256;

    static constexpr std::size_t context_count(unsigned alphabet) noexcept {
        assert(alphabet >= 1 && alphabet <= largest_alphabet &&
               "a stage stated an alphabet that is not from 1 to 256");
        return Order == 1 ? alphabet : alphabet * alphabet;
    }

    /// The symbols before a pel. Before a row, both are the first symbol of the row above.
    struct history {
        unsigned last;
        unsigned before_last;

        history(gray_view symbols, std::size_t y) noexcept
            : last(y == 0 ? 0U : symbols(0, y - 1)), before_last(last) {}

        [[nodiscard]] std::size_t context(unsigned alphabet) const noexcept {
            return Order == 1 ? last : (before_last * alphabet) + last;
        }
        void follow(unsigned symbol) noexcept { before_last = std::exchange(last, symbol); }
    };

    /// How far above the last symbol a value lies: 0, -1, 1, -2 and so on, modulo the alphabet.
    static constexpr unsigned rise_of(std::uint32_t value, unsigned alphabet) noexcept {
        return ((value / 2) ^ (0U - (value % 2))) + (alphabet * (value % 2));
    }

    template <std::invocable<std::size_t, std::uint32_t> Visit>
    static void for_each_value(symbol_view plane, Visit visit) {
        // The inverse of `rise_of`, twice over, so that a difference needs no reducing.
        std::array<std::uint8_t, 2 * std::size_t{largest_alphabet}> value_of{};
        for (unsigned value = 0; value < plane.alphabet; ++value) {
            const unsigned rise = rise_of(value, plane.alphabet);
            value_of[rise] = value_of[rise + plane.alphabet] = static_cast<std::uint8_t>(value);
        }
        for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
            history before{plane.symbols, y};
            for (const unsigned symbol : plane.symbols.row(y)) {
                visit(before.context(plane.alphabet),
                      value_of[symbol + plane.alphabet - before.last]);
                before.follow(symbol);
            }
        }
    }

    static bool get_row(bit_reader& source, std::span<fitted_code<Code>> codes,
                        std::span<const std::uint16_t> code_of, mutable_symbol_view plane,
                        std::size_t y) {
        bit_reader in{source};
        history before{plane.symbols, y};
        for (std::uint8_t& symbol : plane.symbols.row(y)) {
            const std::uint32_t value = codes[code_of[before.context(plane.alphabet)]].get(in);
            if (value >= plane.alphabet) [[unlikely]] {
                source = in;
                return false;
            }
            const unsigned sum = before.last + rise_of(value, plane.alphabet);
            // Modulo the alphabet: if the sum is within it, the difference wraps to a huge number.
            before.follow(std::min(sum, sum - plane.alphabet));
            symbol = static_cast<std::uint8_t>(before.last);
        }
        source = in;
        return true;
    }
};

} // namespace pelpipe
