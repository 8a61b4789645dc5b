#pragma once

#include <pelpipe/coders/golomb_code.hpp>
#include <pelpipe/coders/integer_code.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>

namespace pelpipe {

/// Wyle's code: 0xx for runs of 1 to 4, 10xx for 5 to 8, 110xxx for 9 to 16 and so on, a run being
/// the value plus one. Each leading 1 doubles the least that the run can be, so a receiver can
/// start to print it before the word ends.
struct wyle_code {
    static void put(bit_writer& out, std::uint32_t value) {
        // None for values of up to two bits, and one more for each further bit.
        const unsigned ones = 30 - static_cast<unsigned>(std::countl_zero(value | 3));
        detail::put_unary(out, ones);
        detail::put_fitting(out, value - least(ones), remainder_bits(ones));
    }

    static std::uint32_t get(bit_reader& in) noexcept {
        const std::uint64_t count = detail::get_unary(in);
        if (count > most_ones) {
            return no_value;
        }
        const auto ones = static_cast<unsigned>(count);
        return least(ones) + in.get(remainder_bits(ones));
    }

private:
    /// Those of `max_code_value`, which has 31 bits.
    static constexpr unsigned most_ones = 29;
    static constexpr std::uint32_t least(unsigned ones) noexcept {
        return ones == 0 ? 0 : std::uint32_t{2} << ones;
    }
    static constexpr unsigned remainder_bits(unsigned ones) noexcept {
        return std::max(ones + 1, 2U);
    }
};

} // namespace pelpipe
