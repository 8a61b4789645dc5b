// expect: layout.is.no.permutation
// expect: in_lines
#include <pelpipe/orderers/tiled.hpp>

namespace layout_is_no_permutation {

using namespace pelpipe;

struct in_lines {
    static constexpr extent blocks(extent /*block*/) { return {1, 1}; }
    static constexpr block_pel pel_at(std::size_t x, std::size_t y, extent block) {
#ifdef MISUSE
        return {.rank = (y * block.width) + (x / 2)};
#else
        return {.rank = (y * block.width) + x};
#endif
    }
};

void move_pels(bilevel_view from, mutable_bilevel_view to) {
    tiled<in_lines, bayer<4>>{}.reorder(from, to);
}

} // namespace layout_is_no_permutation
