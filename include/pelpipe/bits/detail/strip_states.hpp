#pragma once

#include <pelpipe/bits/detail/kernel_tags.hpp>
#include <pelpipe/bits/word.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

/// Makes the 16-bit states of 64 pels at once, for a neighbourhood that is known only at run time.
namespace pelpipe::detail {

/// Neighbours that lie side by side, both in their row and in a state.
struct pel_strip {
    /// So that the strips of eight pels fit in 16 bits.
    static constexpr unsigned longest = 9;

    unsigned lowest_bit = 0; ///< That of the rightmost neighbour.
    unsigned length = 0;
    /// The rightmost neighbour of each pel, a word for 64 pels. Word -1 may be read too.
    const word* line = nullptr;

    [[nodiscard]] constexpr unsigned mask() const noexcept {
        return ((1U << length) - 1) << lowest_bit;
    }
    /// The left shift that brings the first pel's strip to the top of the two bytes around it.
    [[nodiscard]] constexpr unsigned to_top() const noexcept { return longest - length; }
    /// The right shift from there to its place in a state.
    [[nodiscard]] constexpr unsigned to_place() const noexcept { return 16 - length - lowest_bit; }
};

/// Eight states at once where the compiler has generic vectors, and elsewhere one.
#if defined(__GNUC__)
using some_states [[gnu::vector_size(16)]] = std::uint16_t;
#else
using some_states = std::uint16_t;
#endif

/// Stores the states of the pels in word `index`. The strips of eight pels lie in two bytes of the
/// line. A product brings each pel's own to the top of its lane, and a shift to its place.
inline void strip_states(portable_tag /*set*/, std::span<const pel_strip> strips, std::size_t index,
                         std::uint16_t* states) noexcept {
    constexpr std::size_t lanes = sizeof(some_states) / sizeof(std::uint16_t);
    static constexpr std::array<std::uint16_t, 8> powers{1, 2, 4, 8, 16, 32, 64, 128};
    some_states made[word_bits / lanes]{}; // NOLINT(*-avoid-c-arrays): it keeps the attribute.
    for (const pel_strip& strip : strips) {
        const word* const at = strip.line + index;
        const auto mask = static_cast<std::uint16_t>(strip.mask());
#if defined(__GNUC__)
#pragma GCC unroll 8
#endif
        for (std::size_t x = 0; x < word_bits; x += lanes) {
            const auto pels = static_cast<std::uint16_t>((at[0] >> (56 - (x - (x % 8)))) |
                                                         (x < 8 ? at[-1] << 8 : 0));
            some_states steps;
            std::memcpy(&steps, &powers[x % 8], sizeof steps);
            const some_states at_top = (steps << strip.to_top()) * pels;
            made[x / lanes] |= (at_top >> strip.to_place()) & mask;
        }
    }
#if defined(__GNUC__)
#pragma GCC unroll 8
#endif
    for (std::size_t x = 0; x < word_bits; x += lanes) {
        std::memcpy(states + x, &made[x / lanes], sizeof(some_states));
    }
}

} // namespace pelpipe::detail
