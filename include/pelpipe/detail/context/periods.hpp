#pragma once

#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/core/detail/heap_sort.hpp>
#include <pelpipe/detail/context/far_pels.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

/// Finds the periods of a halftone by autocorrelation: it compares samples of the picture with the
/// pels at every earlier offset within 16 rows and columns. A rough pass over a few samples makes a
/// short list, and a fine pass ranks it. Only encoders use this.
///
/// The sizes and thresholds come from the trials that presets/archive.hpp describes.
namespace pelpipe::detail {

/// Sixty-four pels of a picture, and where the first is.
struct pel_sample {
    std::ptrdiff_t x;
    std::ptrdiff_t y;
    word pels;
};

/// Words that change colour often, from places spread evenly over the picture.
inline std::vector<pel_sample> busy_samples(bilevel_view page) {
    constexpr std::uint64_t max_places = 2048;
    constexpr int min_changes = 6;
    const std::uint64_t row_words = (page.width() + word_bits - 1) / word_bits;
    const std::uint64_t words = row_words * page.height();
    const std::uint64_t step = (words + max_places - 1) / max_places;
    std::vector<pel_sample> samples;
    for (std::uint64_t i = 0; i * step < words; ++i) {
        // A pseudo-random place within each step, or the steps could keep time with the screen.
        constexpr std::uint64_t multiplier = 0x9E3779B9; // 2^32 divided by the golden ratio.
        const std::uint64_t jitter = ((i * multiplier) >> 16) % step;
        const std::uint64_t place = (i * step) + jitter;
        const auto x = static_cast<std::ptrdiff_t>(place % row_words * word_bits);
        const auto y = static_cast<std::ptrdiff_t>(place / row_words);
        const word pels = pels_at(page, x, y);
        if (std::popcount(pels ^ (pels >> 1)) >= min_changes) {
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

/// Counts the sampled pels that differ from the pel at an offset, in up to `most` of the samples.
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
/// None if the correlation only fades with distance, as it does in print and drawings.
inline std::vector<pel_offset> find_periods(bilevel_view page) {
    constexpr std::size_t rough_samples = 32;
    constexpr std::size_t fine_samples = 512;
    constexpr std::size_t short_list = 24;
    // The ten nearest pels lie within this squared distance. They correlate in any picture.
    constexpr int near_distance_squared = 5;
    const std::vector<pel_sample> samples = busy_samples(page);
    if (samples.size() < rough_samples) {
        return {};
    }
    std::vector<correlation> found;
    for (int dy = 0; dy >= -max_reach; --dy) {
        for (int dx = -max_reach; dx <= (dy == 0 ? -1 : max_reach); ++dx) {
            if ((dx * dx) + (dy * dy) > near_distance_squared) {
                found.push_back(
                    {{dx, dy}, count_differences(page, samples, {dx, dy}, rough_samples)});
            }
        }
    }
    heap_sort(found, &correlation::before);
    found.resize(short_list);
    for (correlation& each : found) {
        each.differences = count_differences(page, samples, each.at, fine_samples);
    }
    heap_sort(found, &correlation::before);
    // In a halftone, the best far pel is a better match than the pels two columns or rows away.
    const int two_pels_away = std::min(count_differences(page, samples, {-2, 0}, fine_samples),
                                       count_differences(page, samples, {0, -2}, fine_samples));
    if (found.front().differences >= two_pels_away) {
        return {};
    }
    std::vector<pel_offset> periods(found.size());
    for (std::size_t i = 0; i < found.size(); ++i) {
        periods[i] = found[i].at;
    }
    return periods;
}

} // namespace pelpipe::detail
