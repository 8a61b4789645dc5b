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

/// Solves the normal equations, a row of `Count` products and its right side each, by relaxation.
/// That needs no pivot, and gives a usable answer when the terms depend on each other.
template <std::size_t Count>
std::array<int, Count> solve_weights(std::array<std::array<std::int64_t, Count + 1>, Count> rows) {
    constexpr int spare_bits = 8;
    constexpr std::int64_t limit = std::int64_t{weight_limit - 1} << spare_bits;
    for (auto& row : rows) {
        const std::int64_t largest = std::max(std::ranges::max(row), -std::ranges::min(row));
        const int excess = 32 - std::countl_zero(static_cast<std::uint64_t>(largest));
        for (std::int64_t& product : row) {
            product >>= std::max(excess, 0);
        }
    }
    std::array<std::int64_t, Count> fine{};
    for (int sweep = 0; sweep < 200; ++sweep) {
        for (std::size_t i = 0; i < Count; ++i) {
            std::int64_t left_over = rows[i][Count] << (weight_fraction_bits + spare_bits);
            for (std::size_t j = 0; j < Count; ++j) {
                left_over -= rows[i][j] * fine[j];
            }
            if (rows[i][i] != 0) {
                fine[i] = std::clamp(fine[i] + (left_over / rows[i][i]), -limit, limit);
            }
        }
    }
    std::array<int, Count> weights{};
    for (std::size_t i = 0; i < Count; ++i) {
        weights[i] = static_cast<int>((fine[i] + (1 << (spare_bits - 1))) >> spare_bits);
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
            int sum = 1 << (detail::weight_fraction_bits - 1);
            std::size_t i = 0;
            ((sum += weights[i++] * (s(Pels.dx, Pels.dy) - previous)), ...);
            return previous + (sum >> detail::weight_fraction_bits);
        }
    };

    [[gnu::flatten]] static fitted train(gray_view picture, bit_writer& out) {
        constexpr std::size_t margin = fitted::reach;
        // Some 64 rows settle a few weights as well as all of them would.
        const std::size_t row_step = 1 + (picture.height() / 64);
        std::array<std::array<std::int64_t, count + 1>, count> products{};
        for (std::size_t y = margin; y < picture.height(); y += row_step) {
            for (std::size_t x = margin; x + margin < picture.width(); ++x) {
                const sample_window s{&picture(x, y), picture.stride(), x, y};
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
