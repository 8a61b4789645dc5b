#pragma once

#include <pelpipe/bits/detail/patch_shuffle.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/orderers/detail/dither/tile.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace pelpipe::detail {

/// Reorders bands of one width, tile by tile. The tile's cells must outlive it.
///
/// Tiles side by side are grouped into patches of whole bytes that fill words as well as they can.
/// All patches of a band's body move their pels alike, so one `patch_shuffle` serves them. What is
/// left at the right is the edge: one more patch, which may end in a cut tile.
///
///     |  patch  |  patch  |  patch  |
///     |<---------- body ----------->|
///                         |<overlap>|<- edge ->|
template <compiled = compiled::on_use>
class tile_mover {
public:
    tile_mover(tile_view tile, std::size_t width, kernels set = best_kernels())
        : tile_(tile), width_(width), patch_width_(patch_width(tile.size.width)), kernels_(set),
          whole_bands_(plan(tile.size.height)) {}

    [[nodiscard]] std::size_t band_height() const noexcept { return tile_.size.height; }

    void reorder(bilevel_view from, mutable_bilevel_view to) const {
        move(permuting::forward, from, to);
    }
    void restore(bilevel_view from, mutable_bilevel_view to) const {
        move(permuting::inverse, from, to);
    }

private:
    /// The shuffles for bands of one height.
    struct band_plan {
        patch_shuffle<> body;
        patch_shuffle<> edge;
    };

    static std::size_t patch_width(std::size_t tile_width) noexcept {
        const std::size_t whole_bytes = std::lcm(tile_width, std::size_t{8});
        const std::size_t room = std::bit_ceil(std::max<std::size_t>(whole_bytes, word_bits));
        return room / whole_bytes * whole_bytes;
    }

    /// Whole words move fastest, so the patch at the right edge reaches back over this many pels of
    /// its neighbour, and leaves them where they are.
    [[nodiscard]] std::size_t overlap() const noexcept {
        const std::size_t edge = width_ % patch_width_;
        const std::size_t in_last_word = 8 * packed_size(edge) % word_bits;
        const std::size_t to_fill_word = (word_bits - in_last_word) % word_bits;
        return to_fill_word <= width_ - edge ? to_fill_word : 0;
    }

    [[nodiscard]] band_plan plan(std::size_t lines) const {
        const std::size_t edge = width_ % patch_width_;
        return {width_ < patch_width_ ? patch_shuffle{} : shuffle_for(0, {patch_width_, lines}),
                edge == 0 ? patch_shuffle{} : shuffle_for(overlap(), {overlap() + edge, lines})};
    }

    /// For a patch whose first tile starts at column `first`. The pels before that do not move.
    [[nodiscard]] patch_shuffle<> shuffle_for(std::size_t first, extent patch) const {
        std::vector<pel_place> sources(patch.width * patch.height);
        for (std::uint32_t y = 0; y < patch.height; ++y) {
            for (std::uint32_t x = 0; x < first; ++x) {
                sources[(y * patch.width) + x] = {x, y};
            }
        }
        std::vector<tile_cell> cells;
        for (std::size_t left = first; left < patch.width; left += tile_.size.width) {
            const std::size_t width = std::min(tile_.size.width, patch.width - left);
            if (cells.size() != width * patch.height) {
                cells = cut_tile(tile_, {width, patch.height});
            }
            for (std::size_t y = 0; y < patch.height; ++y) {
                for (std::size_t x = 0; x < width; ++x) {
                    const pel_place source = cells[(y * width) + x].source;
                    sources[(y * patch.width) + left + x] = {
                        static_cast<std::uint32_t>(left) + source.x, source.y};
                }
            }
        }
        return {patch, sources, kernels_};
    }

    void move(permuting way, bilevel_view from, mutable_bilevel_view to) const {
        const std::size_t short_band = from.height() % band_height();
        const std::size_t whole = from.height() - short_band;
        if (whole != 0) {
            move(way, whole_bands_, from.rows(0, whole), to.rows(0, whole));
        }
        if (short_band != 0) {
            move(way, plan(short_band), from.rows(whole, short_band), to.rows(whole, short_band));
        }
    }

    void move(permuting way, const band_plan& bands, bilevel_view from,
              mutable_bilevel_view to) const {
        const extent body{width_ - (width_ % patch_width_), from.height()};
        // The edge goes first: it copies the overlap unmoved, and the body overwrites that.
        if (body.width != width_) {
            const std::size_t left = body.width - overlap();
            const extent edge{width_ - left, from.height()};
            bands.edge.apply(way, {from.data() + (left / 8), edge, from.stride()},
                             {to.data() + (left / 8), edge, to.stride()});
        }
        if (body.width != 0) {
            bands.body.apply(way, {from.data(), body, from.stride()},
                             {to.data(), body, to.stride()});
        }
        for (std::size_t y = 0; width_ % 8 != 0 && y < to.height(); ++y) {
            to.row(y).back() &= last_byte_mask(width_);
        }
    }

    tile_view tile_;
    std::size_t width_;
    std::size_t patch_width_;
    kernels kernels_;
    band_plan whole_bands_;
};

} // namespace pelpipe::detail
