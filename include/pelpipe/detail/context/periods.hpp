#pragma once

#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/core/detail/heap_sort.hpp>
#include <pelpipe/detail/context/far_pels.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

/// Finds the periods of a halftone by autocorrelation.
namespace pelpipe::detail {

/// Sixty-four pels of a picture, and where the first is.
struct pel_sample {
    std::ptrdiff_t x;
    std::ptrdiff_t y;
    word pels;
};

/// Stretches that change colour often, from places spread evenly over the picture.
inline std::vector<pel_sample> busy_samples(bilevel_view page) {
    constexpr std::uint64_t most_places = 2048;
    constexpr int least_changes = 6;
    const std::uint64_t across = (page.width() + word_bits - 1) / word_bits;
    const std::uint64_t words = across * page.height();
    const std::uint64_t step = (words + most_places - 1) / most_places;
    std::vector<pel_sample> samples;
    for (std::uint64_t i = 0; i * step < words; ++i) {
        // An irregular place within each step, lest the steps keep time with the screen.
        const std::uint64_t place = (i * step) + (((i * 0x9E3779B9U) >> 16) % step);
        const auto x = static_cast<std::ptrdiff_t>(place % across * word_bits);
        const auto y = static_cast<std::ptrdiff_t>(place / across);
        const word pels = pels_at(page, x, y);
        if (std::popcount(pels ^ (pels >> 1)) >= least_changes) {
            samples.push_back({x, y, pels});
        }
    }
    return samples;
}

/// An offset, and how many sampled pels differ from the pel that lies there.
struct correlation {
    pel_offset at;
    int differences = 0;

    /// A total order, so that every platform chooses alike.
    static bool before(const correlation& a, const correlation& b) noexcept {
        if (a.differences != b.differences) {
            return a.differences < b.differences;
        }
        return a.at.dy != b.at.dy ? a.at.dy > b.at.dy : a.at.dx < b.at.dx;
    }
};

/// Looks at `most` of the samples or fewer.
inline int count_differences(bilevel_view page, const std::vector<pel_sample>& samples,
                             pel_offset at, std::size_t most) noexcept {
    int count = 0;
    for (std::size_t i = 0; i < samples.size(); i += (samples.size() + most - 1) / most) {
        const pel_sample& sample = samples[i];
        count += std::popcount(sample.pels ^ pels_at(page, sample.x + at.dx, sample.y + at.dy));
    }
    return count;
}

/// The offsets, beyond the nearest few, at which a halftone is most like itself, best first.
/// None if the likeness only fades with distance, as it does in print and drawings.
inline std::vector<pel_offset> find_periods(bilevel_view page,
                                            const std::vector<pel_sample>& samples) {
    constexpr std::size_t glance = 32;
    constexpr std::size_t close_look = 512;
    constexpr std::size_t short_list = 24;
    if (samples.size() < glance) {
        return {};
    }
    std::vector<correlation> found;
    for (int dy = 0; dy >= -max_reach; --dy) {
        for (int dx = -max_reach; dx <= (dy == 0 ? -1 : max_reach); ++dx) {
            if ((dx * dx) + (dy * dy) > 5) {
                found.push_back({{dx, dy}, count_differences(page, samples, {dx, dy}, glance)});
            }
        }
    }
    heap_sort(found, &correlation::before);
    found.resize(short_list);
    for (correlation& each : found) {
        each.differences = count_differences(page, samples, each.at, close_look);
    }
    heap_sort(found, &correlation::before);
    if (found.front().differences >=
        std::min(count_differences(page, samples, {-2, 0}, close_look),
                 count_differences(page, samples, {0, -2}, close_look))) {
        return {};
    }
    std::vector<pel_offset> periods(found.size());
    for (std::size_t i = 0; i < found.size(); ++i) {
        periods[i] = found[i].at;
    }
    return periods;
}

} // namespace pelpipe::detail
