#pragma once

#include <pelpipe/filters/resampler.hpp>

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <vector>

namespace pelpipe {

/// Keeps rows 0, 2, 4 and so on, and rebuilds the others along the contours: a pel is the mean of
/// the two samples, above and below, on the line through it whose ends look most alike. Such a line
/// moves up to `Reach` pels a row. With 0, the interpolation is plainly vertical.
template <std::size_t Reach>
    requires(Reach <= 64)
struct alternate_lines {
    static constexpr extent reduced_size(extent size) noexcept {
        return {size.width, (size.height + 1) / 2};
    }

    static gray_image reduce(gray_view picture) {
        gray_image kept{reduced_size(picture.size())};
        for (std::size_t y = 0; y < kept.height(); ++y) {
            std::ranges::copy(picture.row(2 * y), kept.row(y).begin());
        }
        return kept;
    }

    static void enlarge(gray_view kept, mutable_gray_view picture) {
        assert((picture.size().empty() || (kept.width() == picture.width() &&
                                           kept.height() >= reduced_size(picture.size()).height)) &&
               "a resampler gave alternate_lines rows that do not fit the picture");
        std::vector<std::uint8_t> above(kept.width() + (2 * margin));
        std::vector<std::uint8_t> below(above.size());
        for (std::size_t y = 0; y < picture.height(); ++y) {
            const std::span<std::uint8_t> row = picture.row(y);
            if (y % 2 == 0 || y + 1 == picture.height()) {
                std::ranges::copy(kept.row(y / 2), row.begin());
                continue;
            }
            with_margins(kept.row(y / 2), above);
            with_margins(kept.row((y / 2) + 1), below);
            for (std::size_t x = 0; x < row.size(); ++x) {
                row[x] = between(&above[margin + x], &below[margin + x]);
            }
        }
    }

private:
    /// The ends of a line are compared over this many pels to each side. Chosen by trial.
    static constexpr int half_window = 2;
    static constexpr std::size_t margin = Reach + half_window;
    /// What a line must gain for each pel of slant, so that noise does not pass for a contour.
    /// Chosen by trial.
    static constexpr int slant_cost = 24;

    static void with_margins(std::span<const std::uint8_t> row, std::span<std::uint8_t> to) {
        std::ranges::fill(to.first(margin), row.front());
        std::ranges::copy(row, to.subspan(margin).begin());
        std::ranges::fill(to.last(margin), row.back());
    }

    static std::uint8_t between(const std::uint8_t* above, const std::uint8_t* below) noexcept {
        const auto cost = [=](int slant) {
            int sum = slant_cost * std::abs(slant);
            for (int i = -half_window; i <= half_window; ++i) {
                sum += std::abs(above[i + slant] - below[i - slant]);
            }
            return sum;
        };
        int best = 0;
        int least = cost(0);
        for (int size = 1; size <= int{Reach} && slant_cost * size < least; ++size) {
            for (const int slant : {size, -size}) {
                const int tried = cost(slant);
                best = tried < least ? slant : best;
                least = std::min(tried, least);
            }
        }
        return static_cast<std::uint8_t>((above[best] + below[-best] + 1) / 2);
    }
};

} // namespace pelpipe
