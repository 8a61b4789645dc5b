#pragma once

#include <pelpipe/coders/binary_words.hpp>

#include <cstdint>

namespace pelpipe {

/// Gray's reflected binary code, in which the words for neighbouring values differ in one bit.
struct gray_words {
    struct sized {
        unsigned bits = 0;

        void put(bit_writer& out, std::uint32_t value) const {
            out.put(value ^ (value >> 1), bits);
        }
        std::uint32_t get(bit_reader& in) const noexcept {
            return static_cast<std::uint32_t>(detail::prefix_xor(in.get(bits)));
        }
    };

    static constexpr sized for_alphabet(std::uint32_t alphabet) noexcept {
        return {detail::bits_to_number(alphabet)};
    }
};

} // namespace pelpipe
