#pragma once

#include <pelpipe/coders/integer_code.hpp>

#include <bit>
#include <cstdint>

namespace pelpipe {

/// Elias's gamma code of the value plus one: 1, 010, 011, 00100 and so on. It needs no table, so
/// it suits side data: `elias_gamma::put(out, n)`.
struct elias_gamma {
    static constexpr unsigned bits(std::uint32_t value) noexcept {
        return (2 * zeros_before(value)) + 1;
    }

    static void put(bit_writer& out, std::uint32_t value) {
        detail::put_fitting(out, 0, zeros_before(value));
        detail::put_fitting(out, word{value} + 1, zeros_before(value) + 1);
    }

    static std::uint32_t get(bit_reader& in) noexcept {
        in.refill();
        const auto zeros = static_cast<unsigned>(std::countl_zero(in.peek(32)));
        in.consume(zeros);
        if (zeros == 32) {
            return no_value;
        }
        const std::uint32_t value = in.get(zeros + 1) - 1;
        return value <= max_code_value ? value : no_value;
    }

private:
    static constexpr unsigned zeros_before(std::uint32_t value) noexcept {
        return 63 - static_cast<unsigned>(std::countl_zero(word{value} + 1));
    }
};

/// Numbers 0, -1, 1, -2, 2 ... as 0, 1, 2, 3, 4 ..., so that an integer code can take them.
constexpr std::uint32_t fold_sign(std::int32_t value) noexcept {
    return (static_cast<std::uint32_t>(value) << 1) ^ static_cast<std::uint32_t>(value >> 31);
}

constexpr std::int32_t unfold_sign(std::uint32_t value) noexcept {
    return static_cast<std::int32_t>((value >> 1) ^ (0U - (value & 1)));
}

} // namespace pelpipe
