#pragma once

#include <pelpipe/core/dither_matrix.hpp>
#include <pelpipe/orderers/detail/dither/interleaver.hpp>

#include <cassert>
#include <cstddef>

namespace pelpipe {

/// Judice's bit interleaving: the pels that one cell of `Matrix` decided are brought together, and
/// those of all the cells follow one another by rising level, within each line, each band or the
/// whole picture.
template <interleaving Reach, threshold_matrix auto Matrix>
struct interleaved {
    [[nodiscard]] detail::interleaver<> for_width(std::size_t width) const
        requires(Reach != interleaving::picture)
    {
        return plan(width);
    }

    void reorder(bilevel_view from, mutable_bilevel_view to) const {
        plan(from.width()).reorder(from, to);
    }
    void restore(bilevel_view from, mutable_bilevel_view to) const {
        plan(from.width()).restore(from, to);
    }

private:
    static detail::interleaver<> plan(std::size_t width) {
        assert(!Matrix.size().empty() && Matrix.levels().size() >= Matrix.size().area() &&
               "a threshold_matrix must have at least one cell, and a level for each");
        return {{Matrix.size(), Matrix.levels()}, Reach, width};
    }
};

} // namespace pelpipe
