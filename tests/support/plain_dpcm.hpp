#pragma once

#include <pelpipe/predictors/sample_predictor.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace pelpipe::support {

/// The level of an error and its output, from a plain or a positional quantizer.
template <class Quantizer>
std::pair<unsigned, int> quantized(const Quantizer& steps, int error, std::size_t x,
                                   std::size_t y) {
    if constexpr (requires { steps.quantize(error); }) {
        const auto level = static_cast<unsigned>(steps.quantize(error));
        return {level, steps.restore(level)};
    } else {
        const auto level = static_cast<unsigned>(steps.quantize(error, x, y));
        return {level, steps.restore(level, x, y)};
    }
}

/// DPCM a pel at a time, with the border rules of the docs: the levels, and the rebuilt picture.
template <class Predictor, class Quantizer>
std::pair<std::vector<std::uint8_t>, gray_image> plain_dpcm(gray_image picture, Predictor predictor,
                                                            Quantizer steps) {
    constexpr int side = 7;
    constexpr int centre = 3;
    std::vector<std::uint8_t> levels;
    const auto at = [&](int x, int y) {
        const int column = std::clamp(x, 0, static_cast<int>(picture.width()) - 1);
        return picture(static_cast<std::size_t>(column),
                       static_cast<std::size_t>(std::max(x < 0 ? y - 1 : y, 0)));
    };
    for (std::size_t pel = 0; pel < picture.size().area(); ++pel) {
        const std::size_t column = pel % picture.width();
        const std::size_t row = pel / picture.width();
        const auto x = static_cast<int>(column);
        const auto y = static_cast<int>(row);
        const std::uint8_t left = x == 0 ? 128 : at(x - 1, y);
        std::vector<std::uint8_t> around;
        for (int i = 0; i <= (centre * side) + centre; ++i) {
            const int from_x = x + (i % side) - centre;
            const int from_y = y + (i / side) - centre;
            around.push_back(y == 0 && (from_x < 0 || from_y < 0) ? left : at(from_x, from_y));
        }
        const sample_window s{&around.back(), side, column, row};
        const int guess = y == 0 ? left : std::clamp(predictor(s), 0, 255);
        const auto [level, restored] = quantized(steps, picture(column, row) - guess, column, row);
        const int rebuilt = std::clamp(guess + restored, 0, 255);
        levels.push_back(static_cast<std::uint8_t>(level));
        picture(column, row) = static_cast<std::uint8_t>(rebuilt);
        if constexpr (requires { predictor.update(s, rebuilt); }) {
            predictor.update(s, rebuilt);
        }
        if constexpr (requires { steps.update(level); }) {
            steps.update(level);
        }
    }
    return {levels, picture};
}

} // namespace pelpipe::support
