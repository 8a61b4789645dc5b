#pragma once

#include <pelpipe/coders/integer_code.hpp>

#include <cstdint>

namespace pelpipe {

/// Words of `Bits` plain bits. The word of all ones adds its value to the word that follows.
template <unsigned Bits>
    requires(Bits >= 1 && Bits <= 31)
struct plain_bits {
    static void put(bit_writer& out, std::uint32_t value) {
        for (; value >= all_ones; value -= all_ones) {
            out.put(all_ones, Bits);
        }
        out.put(value, Bits);
    }

    static std::uint32_t get(bit_reader& in) noexcept {
        for (std::uint32_t value = 0;;) {
            const std::uint32_t part = in.get(Bits);
            value += part;
            if (value > max_code_value) {
                return no_value;
            }
            if (part != all_ones) {
                return value;
            }
        }
    }

private:
    static constexpr std::uint32_t all_ones = (std::uint32_t{1} << Bits) - 1;
};

} // namespace pelpipe
