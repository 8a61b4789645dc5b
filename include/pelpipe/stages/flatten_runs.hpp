#pragma once

#include <pelpipe/filters/run_detector.hpp>
#include <pelpipe/stages/stage.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe {

/// Turns each row into a staircase: every run that the detector finds takes its mean brightness.
template <detail::checked_run_detector Detector>
struct flatten_runs {
    using input = sample_plane;
    using output = sample_plane;
    static constexpr bool lossy = true;

    [[no_unique_address]] Detector detector{};

    template <coder_of<sample_plane> Next>
    void encode(gray_view picture, bit_writer& out, const Next& next) const {
        gray_image stairs{picture.size()};
        for (std::size_t y = 0; y < picture.height(); ++y) {
            flatten(picture.row(y), stairs.row(y).data());
        }
        next.encode(stairs.view(), out);
    }

    template <coder_of<sample_plane> Next>
    status decode(bit_reader& in, mutable_gray_view picture, const Next& next) const {
        return next.decode(in, picture);
    }

private:
    /// The bound that `growing_run` promises. A run's sum then fits 28 bits, and a detector can
    /// square it in 64.
    static constexpr std::int64_t longest = 1 << 20;

    void flatten(std::span<const std::uint8_t> row, std::uint8_t* to) const {
        for (std::size_t x = 0; x < row.size();) {
            growing_run run{.first = row[x], .sum = row[x], .length = 1};
            for (++x; x < row.size() && run.length < longest && detector.continues(run, row[x]);
                 ++x) {
                run.sum += row[x];
                ++run.length;
            }
            const std::int64_t mean = (run.sum + (run.length / 2)) / run.length;
            to = std::fill_n(to, run.length, static_cast<std::uint8_t>(mean));
        }
    }
};

} // namespace pelpipe
