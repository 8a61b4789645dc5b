#pragma once

#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/core/dither_matrix.hpp>
#include <pelpipe/orderers/detail/dither/tile_mover.hpp>
#include <pelpipe/orderers/tile_layout.hpp>

#include <cstddef>

namespace pelpipe {

/// With this matrix, the layout puts every pel of a tile in exactly one place.
template <class Layout, auto Matrix>
concept permutes_tile = tile_layout<Layout> && detail::tile_of<Layout, Matrix>.is_permutation;

/// Johnsen and Netravali's local reordering: the pels of each tile move as `Layout` says, by their
/// levels in `Matrix`. Tiles that the picture's edges cut are reordered too.
template <tile_layout Layout, threshold_matrix auto Matrix>
struct tiled {
    [[nodiscard]] detail::tile_mover<> for_width(std::size_t width) const {
        if constexpr (!permutes_tile<Layout, Matrix>) {
            static_cast<void>(detail::layout_is_no_permutation<Layout>::value);
        }
        const auto& tile = detail::tile_of<Layout, Matrix>;
        return {{tile.size, tile.cells}, width};
    }

    void reorder(bilevel_view from, mutable_bilevel_view to) const {
        for_width(from.width()).reorder(from, to);
    }
    void restore(bilevel_view from, mutable_bilevel_view to) const {
        for_width(from.width()).restore(from, to);
    }
};

} // namespace pelpipe
