#pragma once

#include <pelpipe/coders/symbol_code.hpp>

#include <bit>
#include <cstdint>

namespace pelpipe {

namespace detail {

/// The bits that number this many things.
constexpr unsigned bits_to_number(std::uint64_t things) noexcept {
    return things <= 1 ? 0 : 64 - static_cast<unsigned>(std::countl_zero(things - 1));
}

} // namespace detail

/// The straight binary code, in as few bits as the alphabet needs.
struct binary_words {
    struct sized {
        unsigned bits = 0;

        void put(bit_writer& out, std::uint32_t value) const { out.put(value, bits); }
        std::uint32_t get(bit_reader& in) const noexcept { return in.get(bits); }
    };

    static constexpr sized for_alphabet(std::uint32_t alphabet) noexcept {
        return {detail::bits_to_number(alphabet)};
    }
};

} // namespace pelpipe
