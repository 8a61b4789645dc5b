#pragma once

#include <pelpipe/lab/detail/report/text.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

namespace pelpipe::detail::report {

struct tick {
    double position = 0;
    std::string text;
};

/// Maps values to positions on a plot, from `start` for the least to `end` for the greatest, with
/// a margin at both ends.
class axis {
public:
    /// Values that differ by a factor of more than this get a logarithmic scale, if they may.
    static constexpr double widest_linear_ratio = 5;

    axis(double least, double greatest, bool may_be_logarithmic, double start, double end)
        : logarithmic_(may_be_logarithmic && least > 0 && greatest > widest_linear_ratio * least),
          low_(scaled(least)), high_(scaled(greatest)), start_(start), end_(end) {
        // Values that are all equal still need a scale.
        const bool spread = high_ - low_ > 1e-6 * std::abs(high_);
        const double range = spread ? high_ - low_ : std::max(std::abs(high_) / 10, 1e-4);
        constexpr double margin_pixels = 44; // Room for a few lines of labels.
        const double margin = range * margin_pixels / (std::abs(end - start) - (2 * margin_pixels));
        low_ -= margin;
        high_ += margin;
    }

    [[nodiscard]] double position(double value) const {
        return start_ + ((end_ - start_) * (scaled(value) - low_) / (high_ - low_));
    }

    /// Round values, whose positions are about `spacing` apart or more.
    [[nodiscard]] std::vector<tick> ticks(double spacing) const {
        const double least_step = (high_ - low_) * spacing / std::abs(end_ - start_);
        return logarithmic_ ? logarithmic_ticks(least_step) : linear_ticks(least_step);
    }

private:
    [[nodiscard]] double scaled(double value) const {
        return logarithmic_ ? std::log10(value) : value;
    }
    static int floor_of(double value) { return static_cast<int>(std::floor(value)); }

    [[nodiscard]] std::vector<tick> linear_ticks(double least_step) const {
        int decade = floor_of(std::log10(least_step));
        const double leading = least_step / std::pow(10, decade);
        decade += leading > 5 ? 1 : 0;
        const double digit = leading > 2 ? 5 : 2;
        const double step = (leading > 5 ? 1 : digit) * std::pow(10, decade);
        std::vector<tick> made;
        for (int i = std::max(0, floor_of(low_ / step) + 1); i * step < high_; ++i) {
            made.push_back({position(i * step), decimal(i * step, std::max(0, -decade))});
        }
        return made;
    }

    [[nodiscard]] std::vector<tick> logarithmic_ticks(double least_step) const {
        // Each round number comes with the factor to its nearest neighbour, once it is shown.
        constexpr std::array<std::pair<double, double>, 6> round_numbers{
            {{1, HUGE_VAL}, {1.5, 1.33}, {2, 2}, {3, 1.4}, {5, 2}, {7, 1.4}}};
        std::vector<tick> made;
        for (int decade = floor_of(low_); decade < high_; ++decade) {
            for (const auto& [number, factor] : round_numbers) {
                const double value = number * std::pow(10, decade);
                const int decimals = std::max(0, (number == 1.5 ? 1 : 0) - decade);
                if (std::log10(factor) >= least_step && scaled(value) > low_ &&
                    scaled(value) < high_) {
                    made.push_back({position(value), decimal(value, decimals)});
                }
            }
        }
        return made;
    }

    bool logarithmic_;
    double low_;
    double high_;
    double start_;
    double end_;
};

} // namespace pelpipe::detail::report
