#pragma once

#include <pelpipe/filters/resampler.hpp>

#include <algorithm>
#include <bit>
#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

namespace pelpipe {

/// One sample for each area of `Across` by `Down` pels: its mean. An area that the picture does
/// not fill repeats the last pels. Between the areas' centres the interpolation is bilinear.
/// It takes planes of 8-bit samples, and of signed 32-bit values.
template <std::size_t Across, std::size_t Down = Across>
    requires(Across >= 1 && Across <= 256 && Down >= 1 && Down <= 256)
struct area_means {
    static constexpr extent reduced_size(extent size) noexcept {
        return {(size.width + Across - 1) / Across, (size.height + Down - 1) / Down};
    }

    template <std::integral T>
    static plane<T> reduce(plane_view<const T> picture) {
        plane<T> means{reduced_size(picture.size())};
        std::vector<sum_of<T>> columns(means.width() * Across);
        for (std::size_t y = 0; y < means.height(); ++y) {
            std::ranges::fill(columns, 0);
            for (std::size_t line = y * Down; line < (y + 1) * Down; ++line) {
                sum_of<T>* sum = columns.data();
                for (const T value : picture.row(std::min(line, picture.height() - 1))) {
                    *sum++ += value;
                }
            }
            std::ranges::fill(std::span{columns}.subspan(picture.width()),
                              columns[picture.width() - 1]);
            const sum_of<T>* next = columns.data();
            for (T& mean : means.row(y)) {
                sum_of<T> sum = 0;
                for (std::size_t i = 0; i < Across; ++i) {
                    sum += *next++;
                }
                mean = rounded<T, Across * Down>(sum);
            }
        }
        return means;
    }

    template <std::integral T>
    static void enlarge(plane_view<const T> means, plane_view<T> picture) {
        assert((picture.size().empty() ||
                (!means.size().empty() &&
                 picture.width() <= (means.width() * Across) + (Across / 2))) &&
               "a resampler gave area_means too few means for the picture");
        // A row is first interpolated down, into `line`, whose ends are repeated; then across.
        std::vector<sum_of<T>> line(means.width() + 2);
        // Begins and ends half an area outside the picture, so that every span is a whole one.
        std::vector<T> wide((means.width() + 1) * Across);
        for (std::size_t y = 0; y < picture.height(); ++y) {
            // The row's centre, in half pels from the centre of an area above the picture.
            const std::size_t place = (2 * y) + 1 + Down;
            const std::size_t next = place / (2 * Down);
            const auto share = static_cast<sum_of<T>>(place % (2 * Down));
            const std::span<const T> above = means.row(next == 0 ? 0 : next - 1);
            const std::span<const T> below = means.row(std::min(next, means.height() - 1));
            for (std::size_t x = 0; x < above.size(); ++x) {
                line[x + 1] = (above[x] * (sum_of<T>{2 * Down} - share)) + (below[x] * share);
            }
            line.front() = line[1];
            line.back() = line[means.width()];
            spread<T>(line, wide.data());
            std::copy_n(wide.data() + ((Across + 1) / 2), picture.width(), picture.row(y).data());
        }
    }

private:
    template <std::integral T>
    using sum_of = std::conditional_t<sizeof(T) == 1, std::int32_t, std::int64_t>;

    /// The nearest quotient, with halves rounded up whatever the sign.
    template <std::integral T, std::size_t Divisor>
    static constexpr T rounded(sum_of<T> sum) noexcept {
        constexpr sum_of<T> divisor{Divisor};
        const sum_of<T> raised = sum + (divisor / 2);
        if constexpr (std::has_single_bit(Divisor)) {
            return static_cast<T>(raised >> std::countr_zero(Divisor));
        } else {
            return static_cast<T>((raised - (raised < 0 ? divisor - 1 : 0)) / divisor);
        }
    }

    /// `Across` pels between each two values of `line`, which are scaled by 2 `Down`.
    template <std::integral T>
    static void spread(std::span<const sum_of<T>> line, T* to) noexcept {
        for (std::size_t x = 1; x < line.size(); ++x) {
            const sum_of<T> rise = line[x] - line[x - 1];
            sum_of<T> sum = (line[x - 1] * sum_of<T>{2 * Across}) + (Across % 2 == 0 ? rise : 0);
            for (std::size_t i = 0; i < Across; ++i, sum += 2 * rise) {
                *to++ = rounded<T, 4 * Across * Down>(sum);
            }
        }
    }
};

} // namespace pelpipe
