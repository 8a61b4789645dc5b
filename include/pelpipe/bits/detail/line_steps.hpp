#pragma once

#include <pelpipe/bits/column.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// What a fax line code sends for one changing element: some passes, a mode, then perhaps a run.
/// Seen this way, a step hardly depends on the one before, and vector kernels do many at once.
struct line_step {
    /// Modes 0 to 6 are vertical: a1 - b1 + 3.
    static constexpr column horizontal = 7; ///< With its first run.
    static constexpr column run_only = 8;   ///< Its second run, or a one-dimensional one.
    static constexpr column nothing = 9;

    column passes = 0;
    column mode = nothing;
    column run = 0;
    std::size_t colour = 0;
};

/// Writes a step, whatever its length. Kernels call it for those too long for their lanes.
template <class Put>
concept step_writer = std::invocable<Put&, line_step>;

/// The code words of the steps, laid out for look-ups in vector registers.
struct step_codes {
    struct by_colour {
        std::array<std::uint8_t, 128> bits{}; ///< At 64 * colour + index.
        std::array<std::uint8_t, 128> lengths{};
    };

    by_colour terminating;  ///< By run % 64.
    by_colour makeup;       ///< By run / 64.
    column longest_run = 0; ///< That those two can code.
    column passes = 0;      ///< The pass code word, of four bits, eight times over.
    std::array<column, 16> mode_bits{};
    std::array<column, 16> mode_lengths{};
};

} // namespace pelpipe::detail
