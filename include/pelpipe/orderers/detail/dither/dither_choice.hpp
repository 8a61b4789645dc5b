#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/orderers/detail/dither/estimate.hpp>
#include <pelpipe/orderers/detail/dither/interleaver.hpp>
#include <pelpipe/orderers/detail/dither/tile_mover.hpp>
#include <pelpipe/orderers/level_strips.hpp>
#include <pelpipe/orderers/snake.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// A matrix and a way to reorder by it, both chosen at run time. By default, nothing moves.
/// In the stream it is the width and the height, each less one, a bit for `strips`, and the ranks.
struct dither_choice {
    static constexpr unsigned side_bits = std::bit_width(longest_dither_period - 1);

    extent block{1, 1};
    std::vector<std::uint16_t> ranks{0};
    bool strips = false; ///< `snake<level_strips<1>>`, rather than `interleaving::picture`.

    [[nodiscard]] unsigned rank_bits() const noexcept {
        return static_cast<unsigned>(std::bit_width(ranks.size() - 1));
    }

    void write(bit_writer& out) const {
        out.put(block.width - 1, side_bits);
        out.put(block.height - 1, side_bits);
        out.put(strips ? 1 : 0, 1);
        for (const std::uint16_t rank : ranks) {
            out.put(rank, rank_bits());
        }
    }

    template <compiled = compiled::on_use>
    void reorder(bilevel_view from, mutable_bilevel_view to) const {
        with_mover(from.width(), [=](const auto& mover) { mover.reorder(from, to); });
    }
    template <compiled = compiled::on_use>
    void restore(bilevel_view from, mutable_bilevel_view to) const {
        with_mover(from.width(), [=](const auto& mover) { mover.restore(from, to); });
    }

private:
    template <std::invocable<const tile_mover<>&> Use>
    void with_mover(std::size_t width, Use use) const {
        if (!strips) {
            use(interleaver{{block, ranks}, interleaving::picture, width});
            return;
        }
        using layout = snake<level_strips<1>>;
        const extent size = tile_size<layout>(block);
        std::vector<std::uint32_t> by_level(ranks.size());
        list_by_level(by_level, ranks);
        std::vector<tile_cell> cells(size.width * size.height);
        lay_out<layout>(block, by_level, cells);
        use(tile_mover{{size, cells}, width});
    }
};

template <compiled = compiled::on_use>
result<dither_choice> read_dither_choice(bit_reader& in, extent picture) {
    dither_choice choice;
    choice.block.width = in.get(dither_choice::side_bits) + 1;
    choice.block.height = in.get(dither_choice::side_bits) + 1;
    choice.strips = in.get(1) != 0;
    if (choice.block.width > picture.width || choice.block.height > picture.height) {
        return in.fault(errc::bad_table, "the dither matrix is larger than the picture");
    }
    choice.ranks.resize(choice.block.width * choice.block.height);
    std::vector<bool> taken(choice.ranks.size());
    for (std::uint16_t& rank : choice.ranks) {
        rank = static_cast<std::uint16_t>(in.get(choice.rank_bits()));
        if (in.overrun() || rank >= taken.size() || taken[rank]) {
            return in.fault(errc::bad_table, "the dither matrix does not hold each rank once");
        }
        taken[rank] = true;
    }
    return choice;
}

} // namespace pelpipe::detail
