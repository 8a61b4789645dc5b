#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/quantizers/quantizer.hpp>
#include <pelpipe/quantizers/table_quantizer.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe {

namespace detail {

/// The threshold midway between two outputs. A tie goes to the one nearer zero.
constexpr int threshold_between(int lower, int upper) noexcept {
    const int sum = lower + upper;
    return sum > 0 ? (sum / 2) + 1 : sum / 2;
}

template <std::size_t Levels>
constexpr void place_thresholds(table_quantizer<Levels>& table) noexcept {
    for (std::size_t i = 0; i + 1 < Levels; ++i) {
        table.thresholds[i] = threshold_between(table.outputs[i], table.outputs[i + 1]);
    }
}

/// Finds the outputs with the least square error by dynamic programming, a level at a time.
/// Lloyd's iteration would stall short of them, since outputs move in whole steps.
///
/// The least error of the values below one level's output is, over all the outputs that the level
/// before could have, the least sum of that level's own result and the error of the values between
/// the two outputs.
template <compiled = compiled::on_use>
class output_search {
public:
    explicit output_search(const error_histogram& errors) : prefix_sums_(values + 1) {
        for (int value = -max_error; value <= max_error; ++value) {
            const auto count = static_cast<std::int64_t>(errors[value]);
            const moments& before = prefix_sums_[index_of(value)];
            prefix_sums_[index_of(value + 1)] = {before.count + count, before.sum + (count * value),
                                                 before.squares + (count * value * value)};
        }
    }

    void find(std::span<int> outputs) {
        best_.assign(outputs.size() * values, {});
        for (int output = -max_error; output <= max_error; ++output) {
            best_below(0, output).cost = square_error(-max_error, output, output);
        }
        // Outputs rise, so each level's lowest possible one is 1 above that of the level before.
        int lowest = -max_error;
        for (std::size_t level = 1; level < outputs.size(); ++level, ++lowest) {
            solve_level(level, lowest + 1, max_error, lowest, max_error - 1);
        }
        // The values above the top output all come back as it.
        const auto total = [&](int top) {
            return best_below(outputs.size() - 1, top).cost + square_error(top, max_error + 1, top);
        };
        int best = lowest;
        for (int top = lowest; top <= max_error; ++top) {
            best = total(top) < total(best) ? top : best;
        }
        // Traces the choices back from the top level.
        for (std::size_t level = outputs.size(); level-- != 0;
             best = best_below(level, best).previous) {
            outputs[level] = best;
        }
    }

private:
    static constexpr std::size_t values = (2 * max_error) + 1;

    struct moments {
        std::int64_t count = 0;
        std::int64_t sum = 0;
        std::int64_t squares = 0;
    };
    /// The best way to quantize the values below one level's output.
    struct partial_design {
        std::int64_t cost = 0;
        int previous = 0;
    };

    static std::size_t index_of(int value) noexcept {
        return static_cast<std::size_t>(std::ptrdiff_t{value} + max_error);
    }
    partial_design& best_below(std::size_t level, int output) noexcept {
        return best_[(level * values) + index_of(output)];
    }

    /// Of the values from `first` up to `end`, if they all come back as `output`: the sum of
    /// (value - output)^2, multiplied out.
    [[nodiscard]] std::int64_t square_error(int first, int end, std::int64_t output) const {
        const moments& from = prefix_sums_[index_of(first)];
        const moments& to = prefix_sums_[index_of(end)];
        return (to.squares - from.squares) - (2 * output * (to.sum - from.sum)) +
               (output * output * (to.count - from.count));
    }

    /// Solves a level for each output from `first` to `last`, by divide and conquer. The best
    /// previous output never falls as this one rises, so the middle's bounds those of both halves.
    void solve_level(std::size_t level, int first, int last, int least_previous,
                     int most_previous) {
        if (first > last) {
            return;
        }
        const int output = first + ((last - first) / 2);
        partial_design& best = best_below(level, output);
        for (int previous = least_previous; previous <= most_previous && previous < output;
             ++previous) {
            const int threshold = threshold_between(previous, output);
            const std::int64_t cost = best_below(level - 1, previous).cost +
                                      square_error(previous, threshold, previous) +
                                      square_error(threshold, output, output);
            if (previous == least_previous || cost < best.cost) {
                best = {cost, previous};
            }
        }
        solve_level(level, first, output - 1, least_previous, best.previous);
        solve_level(level, output + 1, last, best.previous, most_previous);
    }

    std::vector<moments> prefix_sums_; ///< For each value, of all those below it.
    std::vector<partial_design> best_;
};

} // namespace detail

/// The quantizer with the least mean square error on these values. It meets Lloyd's and Max's
/// conditions: each output is the mean of its level, and each threshold midway between two.
template <std::size_t Levels>
table_quantizer<Levels> design_lloyd_max(const error_histogram& errors) {
    table_quantizer<Levels> table;
    detail::output_search{errors}.find(table.outputs);
    detail::place_thresholds(table);
    return table;
}

/// A Lloyd-Max quantizer designed for each picture. Its outputs go into the stream, 9 bits each.
template <std::size_t Levels>
struct lloyd_max {
    static constexpr bool lossy = true;

    static table_quantizer<Levels> train(const error_histogram& errors, bit_writer& out) {
        const table_quantizer<Levels> table = design_lloyd_max<Levels>(errors);
        for (const int output : table.outputs) {
            out.put(static_cast<unsigned>(output + max_error), output_bits);
        }
        return table;
    }

    static result<table_quantizer<Levels>> read(bit_reader& in) noexcept {
        table_quantizer<Levels> table;
        int below = -max_error - 1;
        for (int& output : table.outputs) {
            output = static_cast<int>(in.get(output_bits)) - max_error;
            if (output <= below || output > max_error) {
                return in.fault(errc::bad_table,
                                "the quantizer's outputs do not rise within -255 to 255");
            }
            below = output;
        }
        detail::place_thresholds(table);
        return table;
    }

private:
    static constexpr unsigned output_bits = 9; ///< Enough for the 511 values from -255 to 255.
};

} // namespace pelpipe
