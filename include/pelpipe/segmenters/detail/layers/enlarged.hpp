#pragma once

#include <pelpipe/segmenters/detail/ink/colours.hpp>

#include <algorithm>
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
            between_rows_[x] = down(packed(above[x]), packed(below[x]));
        }
        const packed_colour half = packed({1, 1, 1}) * (whole * whole / 2);
        ink::rgb* pel = row_.data();
        for (const blend& across : columns_) {
            const packed_colour mean =
                (across(between_rows_[across.before], between_rows_[across.after]) + half) /
                (whole * whole);
            *pel++ = {static_cast<std::uint8_t>(mean), static_cast<std::uint8_t>(mean >> lane),
                      static_cast<std::uint8_t>(mean >> (2 * lane))};
        }
        return {row_.data(), row_.size()};
    }

private:
    /// Three channels in a word, so that one product weights them all. A lane has room for a sample
    /// times `whole`, twice.
    using packed_colour = std::uint64_t;
    static constexpr unsigned lane = 21;
    static constexpr std::uint64_t whole = 64;

    static constexpr packed_colour packed(ink::rgb colour) noexcept {
        return colour[0] | (packed_colour{colour[1]} << lane) |
               (packed_colour{colour[2]} << (2 * lane));
    }

    /// Two neighbouring pels, and the second one's share of `whole`.
    struct blend {
        std::size_t before = 0;
        std::size_t after = 0;
        std::uint64_t share = 0;

        packed_colour operator()(packed_colour first, packed_colour second) const noexcept {
            return (first * (whole - share)) + (second * share);
        }
    };

    [[nodiscard]] blend blend_at(std::size_t place, std::size_t length) const noexcept {
        // In half pels, from the centre of a layer's pel that would come before its first.
        const std::size_t centre = (2 * place) + 1 + scale_;
        const std::size_t next = centre / (2 * scale_);
        return {std::min(next == 0 ? 0 : next - 1, length - 1), std::min(next, length - 1),
                centre % (2 * scale_) * whole / (2 * scale_)};
    }

    ink::colour_view layer_;
    std::size_t scale_;
    std::vector<blend> columns_;
    std::vector<packed_colour> between_rows_;
    std::vector<ink::rgb> row_;
};

} // namespace pelpipe::detail::layers
