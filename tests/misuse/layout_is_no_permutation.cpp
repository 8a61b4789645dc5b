// expect: permutation
#include <pelpipe/orderers/tiled.hpp>
#include <pelpipe/presets/ccitt.hpp>
#include <pelpipe/stages/reorder.hpp>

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

std::vector<std::uint8_t> code(bilevel_view page) {
    return encode<pipeline<reorder<tiled<in_lines, bayer<4>>>, mh>>(page);
}

} // namespace layout_is_no_permutation
