#pragma once

#include <pelpipe/segmenters/detail/ink/colours.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::detail::layers {

/// The rows of a layer at `scale` times its size, interpolated between the centres of its pels.
class enlarged {
public:
    /// The layer is not empty, and outlives this.
    enlarged(ink::colour_view layer, std::size_t scale, std::size_t width)
        : layer_(layer), scale_(scale), columns_(width), between_rows_(layer.width()), row_(width) {
        for (std::size_t x = 0; x < width; ++x) {
            columns_[x] = blend_at(x, layer.width());
        }
    }

    /// Valid until the next call.
    std::span<const ink::rgb> row(std::size_t y) noexcept {
        const blend down = blend_at(y, layer_.height());
        const std::span<const ink::rgb> above = layer_.row(down.before);
        const std::span<const ink::rgb> below = layer_.row(down.after);
        for (std::size_t x = 0; x < between_rows_.size(); ++x) {
            between_rows_[x] = {down(above[x][0], below[x][0]), down(above[x][1], below[x][1]),
                                down(above[x][2], below[x][2])};
        }
        for (std::size_t x = 0; x < row_.size(); ++x) {
            const blend across = columns_[x];
            const auto tone = [&](std::size_t c) {
                const std::uint32_t sum =
                    across(between_rows_[across.before][c], between_rows_[across.after][c]);
                return static_cast<std::uint8_t>((sum + (whole * whole / 2)) / (whole * whole));
            };
            row_[x] = {tone(0), tone(1), tone(2)};
        }
        return row_;
    }

private:
    static constexpr std::uint32_t whole = 256;

    /// Two neighbouring pels, and the second one's share of `whole`.
    struct blend {
        std::size_t before = 0;
        std::size_t after = 0;
        std::uint32_t share = 0;

        std::uint32_t operator()(std::uint32_t first, std::uint32_t second) const noexcept {
            return (first * (whole - share)) + (second * share);
        }
    };

    [[nodiscard]] blend blend_at(std::size_t place, std::size_t length) const noexcept {
        // In half pels, from the centre of a layer's pel that would come before its first.
        const std::size_t centre = (2 * place) + 1 + scale_;
        const std::size_t next = centre / (2 * scale_);
        return {std::min(next == 0 ? 0 : next - 1, length - 1), std::min(next, length - 1),
                static_cast<std::uint32_t>(centre % (2 * scale_) * whole / (2 * scale_))};
    }

    ink::colour_view layer_;
    std::size_t scale_;
    std::vector<blend> columns_;
    std::vector<std::array<std::uint32_t, 3>> between_rows_;
    std::vector<ink::rgb> row_;
};

} // namespace pelpipe::detail::layers
