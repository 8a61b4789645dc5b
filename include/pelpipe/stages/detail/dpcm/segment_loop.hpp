#pragma once

#include <pelpipe/core/detail/mid_gray.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>
#include <pelpipe/stages/detail/dpcm/steps.hpp>
#include <pelpipe/stages/segment_map.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// The rebuilt gray pels of the last few rows, from which it makes a window with no holes.
template <std::size_t Reach>
class gray_neighbours {
public:
    explicit gray_neighbours(std::size_t width) {
        rows_.fill(std::vector<std::int16_t>(width + (2 * Reach), not_gray));
    }

    void next_row() noexcept {
        std::rotate(rows_.begin(), rows_.begin() + 1, rows_.end());
        std::ranges::fill(rows_[Reach], not_gray);
    }
    void set(std::size_t x, std::uint8_t sample) noexcept { rows_[Reach][x + Reach] = sample; }

    /// The window of pel (x, y). Where a neighbour is two-level or outside the page, a gray one
    /// stands in for it; docs/gharavi.md lists this choice among the reconstructions.
    ///
    ///     D B C     In the pel's own row, the first that is gray of A, B, C and D, or mid-gray.
    ///     A *       In the rows above, B if it is gray, and otherwise the same.
    sample_window around(std::size_t x, std::size_t y) noexcept {
        if constexpr (Reach != 0) {
            const std::int16_t left = rows_[Reach][x + Reach - 1];
            const std::int16_t* const above = &rows_[Reach - 1][x + Reach];
            const std::int16_t for_own_row =
                gray_or(left, gray_or(above[0], gray_or(above[1], gray_or(above[-1], mid_gray))));
            const std::int16_t for_rows_above = gray_or(above[0], for_own_row);
            for (std::size_t row = 0; row <= Reach; ++row) {
                const bool own_row = row == Reach;
                const std::size_t columns = own_row ? Reach : side;
                const std::int16_t substitute = own_row ? for_own_row : for_rows_above;
                for (std::size_t i = 0; i < columns; ++i) {
                    window_[(row * side) + i] =
                        static_cast<std::uint8_t>(gray_or(rows_[row][x + i], substitute));
                }
            }
        }
        return bounded_window(&window_[(Reach * side) + Reach], side, x, y, Reach);
    }

private:
    static constexpr std::int16_t not_gray = -1;
    static constexpr std::size_t side = (2 * Reach) + 1;

    static constexpr std::int16_t gray_or(std::int16_t sample, std::int16_t otherwise) noexcept {
        return sample == not_gray ? otherwise : sample;
    }

    std::array<std::vector<std::int16_t>, Reach + 1> rows_;
    std::array<std::uint8_t, side*(Reach + 1)> window_{};
};

/// Calls `step` once for each gray pel, with the guess of a fresh copy of the predictor.
template <untrained_sample_predictor Predictor, dpcm_step Step>
void predict_samples(extent size, Predictor predictor, Step step, const segment_map& map) {
    assert_fits_map(size, map);
    gray_neighbours<std::size_t{Predictor::reach}> rebuilt{size.width};
    for (std::size_t y = 0; y < size.height; ++y) {
        rebuilt.next_row();
        map.for_each_segment(y, [&](std::size_t first, std::size_t end) {
            for (std::size_t x = first; x < end; ++x) {
                rebuilt.set(x, code_pel(predictor, step, rebuilt.around(x, y)));
            }
        });
    }
}

} // namespace pelpipe::detail
