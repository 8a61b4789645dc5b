#pragma once

#include <pelpipe/bits/column.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

/// What the fax encoder shares with its vector kernels.
namespace pelpipe::detail {

/// All that T.4 sends for one changing element of the coding line: any pass modes, then the code
/// word of a mode, then perhaps a run. Horizontal mode covers two elements, and is split in two:
///
///     T.4 sends     V(0)   P P VR(1)   H M(a0a1)    M(a1a2)
///     passes        0      2           0            0
///     mode          3      4           horizontal   run_only
///     run           -      -           a0a1         a1a2
///
/// Divided this way, an element hardly depends on the one before, so each can have a vector lane.
struct coded_element {
    /// Modes 0 to 6 are VL(3) to VR(3): a1 - b1 + `vertical_0`.
    static constexpr column vertical_0 = 3;
    static constexpr column last_vertical = 2 * vertical_0;
    static constexpr column horizontal = 7; ///< With its first run.
    static constexpr column run_only = 8;   ///< Its second run, or a one-dimensional one.
    static constexpr column nothing = 9;    ///< A lane past the end of the line.

    column passes = 0;
    column mode = nothing;
    column run = 0;
    std::size_t colour = 0; ///< Of the run: 1 for black.
};

/// Writes one element, whatever its length. Kernels call it for those too long for their lanes.
template <class Put>
concept element_writer = std::invocable<Put&, coded_element>;

/// The code words of T.4, in tables small enough to be looked up in vector registers.
struct element_codes {
    /// T.4 section 4.1.1 codes a run as a multiple of 64 and a remainder.
    static constexpr int makeup_shift = 6;
    static constexpr column words_per_colour = 1 << makeup_shift;
    /// Pass mode is 0001.
    static constexpr int pass_length = 4;

    /// White's words, then black's. A byte holds each, since the longer ones begin with zeros.
    struct by_colour {
        std::array<std::uint8_t, std::size_t{2} * words_per_colour> bits{};
        std::array<std::uint8_t, std::size_t{2} * words_per_colour> lengths{};
    };

    by_colour terminating;      ///< By run % 64.
    by_colour makeup;           ///< By run / 64.
    column longest_run = 0;     ///< That one word of each can code.
    column repeated_passes = 0; ///< The pass code word, as often as it fits.
    /// By `coded_element::mode`, and padded to a vector. The modes with no code word have zeros.
    std::array<column, 16> mode_bits{};
    std::array<column, 16> mode_lengths{};
};

} // namespace pelpipe::detail
