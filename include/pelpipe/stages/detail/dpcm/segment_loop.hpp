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
        rows_.fill(std::vector<std::int16_t>(width + (2 * Reach), absent));
    }

    void next_row() noexcept {
        std::rotate(rows_.begin(), rows_.begin() + 1, rows_.end());
        std::ranges::fill(rows_[Reach], absent);
    }
    void set(std::size_t x, std::uint8_t sample) noexcept { rows_[Reach][x + Reach] = sample; }

    /// A neighbour that is two-level or outside the page gives way to a gray one: in the pel's own
    /// row to the left one by choice, and in the rows above to the upper one.
    sample_window around(std::size_t x, std::size_t y) noexcept {
        if constexpr (Reach != 0) {
            const std::int16_t left = rows_[Reach][x + Reach - 1];
            const std::int16_t* const above = &rows_[Reach - 1][x + Reach];
            const std::int16_t beside =
                either(left, either(above[0], either(above[1], either(above[-1], mid_gray))));
            const std::int16_t over = either(above[0], beside);
            for (std::size_t j = 0; j <= Reach; ++j) {
                for (std::size_t i = 0; i < (j == Reach ? Reach : side); ++i) {
                    window_[(j * side) + i] = static_cast<std::uint8_t>(
                        either(rows_[j][x + i], j == Reach ? beside : over));
                }
            }
        }
        return bounded_window(&window_[(Reach * side) + Reach], side, x, y, Reach);
    }

private:
    static constexpr std::int16_t absent = -1;
    static constexpr std::size_t side = (2 * Reach) + 1;

    static constexpr std::int16_t either(std::int16_t sample, std::int16_t otherwise) noexcept {
        return sample == absent ? otherwise : sample;
    }

    std::array<std::vector<std::int16_t>, Reach + 1> rows_;
    std::array<std::uint8_t, side*(Reach + 1)> window_{};
};

/// Calls `step` once for each gray pel, with the predictor's guess.
template <untrained_sample_predictor Predictor, dpcm_step Step>
void predict_samples(extent size, const Predictor& predictor, Step step, const segment_map& map) {
    assert_fits_map(size, map);
    gray_neighbours<std::size_t{Predictor::reach}> rebuilt{size.width};
    for (std::size_t y = 0; y < size.height; ++y) {
        rebuilt.next_row();
        map.for_each_segment(y, [&](std::size_t first, std::size_t end) {
            for (std::size_t x = first; x < end; ++x) {
                rebuilt.set(x, step(clip_sample(predictor(rebuilt.around(x, y))), x, y));
            }
        });
    }
}

} // namespace pelpipe::detail
