#pragma once

#include <pelpipe/core/extent.hpp>
#include <pelpipe/core/result.hpp>

#include <array>
#include <bit>
#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe {

/// The threshold levels of an ordered dither, which are repeated over the picture. As brightness
/// rises, the pel of level 0 turns white first. Levels may repeat.
template <class Matrix>
concept threshold_matrix = requires(const Matrix& matrix) {
    { matrix.size() } -> std::same_as<extent>;
    { matrix.levels() } -> std::same_as<std::span<const std::uint16_t>>;
};

/// A matrix known at compile time, row after row. It can be a template argument.
template <std::size_t Width, std::size_t Height = Width>
    requires(Width > 0 && Height > 0)
struct dither_matrix {
    std::array<std::uint16_t, Width * Height> cells{};

    constexpr dither_matrix() noexcept = default;
    template <std::integral... Levels>
        requires(sizeof...(Levels) == Width * Height)
    constexpr dither_matrix(Levels... all) noexcept : cells{static_cast<std::uint16_t>(all)...} {}

    [[nodiscard]] static constexpr extent size() noexcept { return {Width, Height}; }
    [[nodiscard]] constexpr std::span<const std::uint16_t> levels() const noexcept { return cells; }
};

namespace detail {

struct matrix_view {
    extent sides;
    std::span<const std::uint16_t> cells;

    [[nodiscard]] constexpr extent size() const noexcept { return sides; }
    [[nodiscard]] constexpr std::span<const std::uint16_t> levels() const noexcept { return cells; }
};

/// Each doubling of the side puts the pattern 0 2 / 3 1 in the next lower digit of base 4.
template <std::size_t Side>
constexpr dither_matrix<Side> make_bayer() noexcept {
    dither_matrix<Side> matrix;
    for (std::size_t i = 0; i < Side * Side; ++i) {
        std::size_t level = 0;
        for (std::size_t bit = 1; bit < Side; bit *= 2) {
            const bool right = (i & bit) != 0;
            const bool below = ((i / Side) & bit) != 0;
            level = (4 * level) + (right != below ? 2 : 0) + (below ? 1 : 0);
        }
        matrix.cells[i] = static_cast<std::uint16_t>(level);
    }
    return matrix;
}

} // namespace detail

/// Bayer's dispersed-dot matrix. `bayer<4>` is eq. (1) of Johnsen and Netravali.
template <std::size_t Side>
    requires(std::has_single_bit(Side) && Side <= 256)
inline constexpr dither_matrix<Side> bayer = detail::make_bayer<Side>();

/// A matrix chosen at run time.
class any_dither_matrix {
public:
    template <threshold_matrix Matrix>
    any_dither_matrix(const Matrix& matrix)
        : size_(matrix.size()), levels_(matrix.levels().begin(), matrix.levels().end()) {
        assert(levels_.size() >= size_.area() && "the matrix has fewer levels than cells");
    }

    [[nodiscard]] extent size() const noexcept { return size_; }
    [[nodiscard]] std::span<const std::uint16_t> levels() const noexcept { return levels_; }

private:
    extent size_;
    std::vector<std::uint16_t> levels_;
};

/// A matrix from levels given row after row.
inline result<any_dither_matrix> make_dither_matrix(extent size,
                                                    std::span<const std::uint16_t> levels) {
    if (size.empty()) {
        return error{errc::invalid_argument, "the dither matrix is empty"};
    }
    if (levels.size() % size.width != 0 || levels.size() / size.width != size.height) {
        return error{errc::invalid_argument, "the dither matrix needs one level for each cell"};
    }
    return any_dither_matrix{detail::matrix_view{size, levels}};
}

/// `bayer<side>` for a side of 2, 4, 8 or 16.
inline result<any_dither_matrix> bayer_matrix(std::size_t side) {
    switch (side) {
    case 2:
        return any_dither_matrix{bayer<2>};
    case 4:
        return any_dither_matrix{bayer<4>};
    case 8:
        return any_dither_matrix{bayer<8>};
    case 16:
        return any_dither_matrix{bayer<16>};
    default:
        return error{errc::invalid_argument, "the side of a Bayer matrix is 2, 4, 8 or 16"};
    }
}

} // namespace pelpipe
