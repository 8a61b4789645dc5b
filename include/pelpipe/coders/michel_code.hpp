#pragma once

#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/coders/golomb_code.hpp>
#include <pelpipe/fax/detail/code_tables.hpp>

#include <array>
#include <cstdint>

namespace pelpipe {

/// Michel's code for pica type. Its values are the items of `dot_runs`: 0 is the margin, 1 the
/// black prefix, and n + 1 a run of n dots. The words for 1 and 4 to 7 dots are reconstructed from
/// their places in his table. Longer runs than 8 take 111, their eights in gamma code, and 3 bits.
struct michel_code {
    static constexpr bool codes_empty_run = true;

    static void put(bit_writer& out, std::uint32_t value) {
        if (value < words.size()) {
            detail::put_fitting(out, words[value].bits, words[value].length);
            return;
        }
        detail::put_fitting(out, escape, escape_bits);
        elias_gamma::put(out, (value - listed) / divisor);
        detail::put_fitting(out, (value - listed) % divisor, remainder_bits);
    }

    static std::uint32_t get(bit_reader& in) noexcept {
        in.refill();
        for (std::uint32_t value = 0; value < listed; ++value) {
            if (in.peek(words[value].length) == words[value].bits) {
                in.consume(words[value].length);
                return value;
            }
        }
        in.consume(escape_bits);
        const std::uint32_t eights = elias_gamma::get(in);
        return detail::golomb_value(eights, divisor, listed + in.get(remainder_bits));
    }

private:
    static constexpr std::uint32_t listed = 10;
    static constexpr std::array<detail::code_word, listed> words =
        detail::t4::parse_codes<listed>("11000 00 11010 010 011 100 1010 1011 11001 11011 ");
    /// The only prefix that the listed words leave free.
    static constexpr word escape = 0b111;
    static constexpr unsigned escape_bits = 3;
    static constexpr unsigned remainder_bits = 3;
    static constexpr std::uint32_t divisor = 1U << remainder_bits;
};

} // namespace pelpipe
