#pragma once

#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace pelpipe {

namespace detail {

/// Weights are sent in 256ths, from -4 up to 4.
inline constexpr int weight_fraction_bits = 8;
inline constexpr unsigned weight_bits = 11;
inline constexpr int weight_limit = 1 << (weight_bits - 1);

/// The normal equations of a least-squares fit: in each row, `Count` sums of products and then the
/// right side.
template <std::size_t Count>
using normal_equations = std::array<std::array<std::int64_t, Count + 1>, Count>;

/// Solves them by Gauss-Seidel iteration, in integers. That needs no pivot, and gives a usable
/// answer when the terms depend on each other.
template <std::size_t Count>
std::array<int, Count> solve_weights(normal_equations<Count> rows) {
    // The iteration keeps more bits than are sent, so that small corrections are not lost.
    constexpr int guard_bits = 8;
    constexpr std::int64_t limit = std::int64_t{weight_limit - 1} << guard_bits;
    // A weight then has 18 bits. Times a coefficient of 32, that leaves 13 for the sum of a row.
    constexpr int coefficient_bits = 32;
    // A fixed count in place of a test of convergence. The decoder is sent whatever results.
    constexpr int iterations = 200;

    for (auto& row : rows) {
        const std::int64_t largest = std::max(std::ranges::max(row), -std::ranges::min(row));
        const auto bits = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(largest)));
        for (std::int64_t& coefficient : row) {
            coefficient >>= std::max(bits - coefficient_bits, 0);
        }
    }
    std::array<std::int64_t, Count> solution{};
    for (int iteration = 0; iteration < iterations; ++iteration) {
        for (std::size_t i = 0; i < Count; ++i) {
            std::int64_t residual = rows[i][Count] << (weight_fraction_bits + guard_bits);
            for (std::size_t j = 0; j < Count; ++j) {
                residual -= rows[i][j] * solution[j];
            }
            if (rows[i][i] != 0) {
                solution[i] = std::clamp(solution[i] + (residual / rows[i][i]), -limit, limit);
            }
        }
    }
    constexpr int half = 1 << (guard_bits - 1);
    std::array<int, Count> weights{};
    for (std::size_t i = 0; i < Count; ++i) {
        weights[i] = static_cast<int>((solution[i] + half) >> guard_bits);
    }
    return weights;
}

} // namespace detail

/// A linear predictor from the previous sample and these others, with the weights that give the
/// least square error on the picture. They add up to one, and go into the stream, 11 bits each.
template <pel_offset... Pels>
    requires(sizeof...(Pels) > 0 && (detail::is_earlier(Pels) && ...))
class least_squares {
    static constexpr std::size_t count = sizeof...(Pels);

public:
    struct fitted {
        static constexpr int reach = std::max({1, Pels.dx..., -Pels.dx..., -Pels.dy...});

        std::array<int, count> weights{}; ///< In 256ths. The previous sample has the rest.

        constexpr int operator()(sample_window s) const noexcept {
            const int previous = s(-1, 0);
            int sum = 1 << (detail::weight_fraction_bits - 1); // Rounds the guess.
            std::size_t i = 0;
            ((sum += weights[i++] * (s(Pels.dx, Pels.dy) - previous)), ...);
            return previous + (sum >> detail::weight_fraction_bits);
        }
    };

    /// `flatten` lets the compiler see that its windows have no bounds to check.
    [[gnu::flatten]] static fitted train(gray_view picture, bit_writer& out) {
        constexpr std::size_t margin = fitted::reach;
        // A few weights need only a sample of the picture: evenly spaced rows, at most this many.
        constexpr std::size_t sampled_rows = 64;
        const std::size_t row_step = 1 + (picture.height() / sampled_rows);
        detail::normal_equations<count> products{};
        for (std::size_t y = margin; y < picture.height(); y += row_step) {
            for (std::size_t x = margin; x + margin < picture.width(); ++x) {
                const sample_window s{&picture(x, y), picture.stride(), x, y};
                // Fitting differences from the previous sample makes the weights add up to one.
                const std::array<int, count + 1> terms{s(Pels.dx, Pels.dy) - s(-1, 0)...,
                                                       picture(x, y) - s(-1, 0)};
                for (std::size_t i = 0; i < count; ++i) {
                    for (std::size_t j = 0; j <= count; ++j) {
                        products[i][j] += terms[i] * terms[j];
                    }
                }
            }
        }
        const fitted best{detail::solve_weights<count>(products)};
        for (const int weight : best.weights) {
            out.put(static_cast<unsigned>(weight + detail::weight_limit), detail::weight_bits);
        }
        return best;
    }

    static result<fitted> read(bit_reader& in) noexcept {
        fitted sent;
        for (int& weight : sent.weights) {
            weight = static_cast<int>(in.get(detail::weight_bits)) - detail::weight_limit;
        }
        return sent;
    }
};

} // namespace pelpipe
