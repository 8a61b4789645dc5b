#pragma once

#include <pelpipe/coders/symbol_runs.hpp>
#include <pelpipe/core/plane.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// What became of the runs of a picture in an `elastic_buffer`.
struct buffer_traffic {
    std::uint64_t runs = 0;
    std::uint64_t overflows = 0;  ///< Runs that found the buffer full, and were lost.
    std::uint64_t slots = 0;      ///< Times that the channel was ready for a run.
    std::uint64_t underflows = 0; ///< Slots that found the buffer empty.
};

/// The store between a scanner, which gives a run whenever one ends, and a channel that takes them
/// at a steady rate. It starts empty.
struct elastic_buffer {
    std::size_t capacity = 30;     ///< In runs.
    std::size_t pels_per_slot = 3; ///< The channel takes one run while this many pels are scanned.

    /// Scans the runs of equal values in `picture`, as `symbol_runs` would break them up.
    template <permitted_runs Runs>
    [[nodiscard]] result<buffer_traffic> traffic(gray_view picture, const Runs& runs) const {
        if (pels_per_slot == 0) {
            return error{errc::invalid_argument, "a slot must last at least one pel"};
        }
        buffer_traffic seen;
        std::size_t held = 0;
        std::size_t since_slot = 0;
        const auto pass = [&](std::size_t pels) {
            for (since_slot += pels; since_slot >= pels_per_slot; since_slot -= pels_per_slot) {
                ++seen.slots;
                held == 0 ? ++seen.underflows : --held;
            }
        };
        for (std::size_t y = 0; y < picture.height(); ++y) {
            detail::for_each_permitted_run<run_fill::repeats>(
                picture.row(y), runs, [&](std::size_t /*x*/, std::uint32_t number) {
                    pass(runs.length(number) - 1);
                    ++seen.runs;
                    held == capacity ? ++seen.overflows : ++held;
                    pass(1);
                });
        }
        return seen;
    }
};

} // namespace pelpipe
