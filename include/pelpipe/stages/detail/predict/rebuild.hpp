#pragma once

#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/bits/detail/word_states.hpp>
#include <pelpipe/stages/detail/predict/error_sources.hpp>
#include <pelpipe/stages/detail/predict/pel_rebuilder.hpp>
#include <pelpipe/stages/detail/predict/word_rebuilder.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe::detail {

template <pel_neighbourhood Pels, error_source Source, std::invocable<rows_for<Pels>&> Rebuild>
status rebuild_rows(Source& source, mutable_bilevel_view picture, Rebuild rebuild_row) {
    rows_for<Pels> rows{picture.width()};
    for (std::size_t y = 0; y < picture.height(); ++y) {
        source.start_line(y);
        rows.next_row();
        rebuild_row(rows);
        if (const status done = source.end_line(); !done) {
            return done;
        }
        rows.store(picture.row(y));
    }
    return {};
}

/// Rebuilds a picture from its prediction errors. Row y is written after the source has started on
/// line y, so the two may share their memory.
template <pel_neighbourhood Pels, bool TwoClassesAtMost, error_source Source>
status rebuild_from_errors(std::span<const std::uint8_t> labels, Source source,
                           mutable_bilevel_view picture, kernels set) {
    if constexpr (left_and_above<Pels> && TwoClassesAtMost) {
        word_rebuilder<Pels> by_words{labels, picture.width()};
        return rebuild_rows<Pels>(source, picture, [&](rows_for<Pels>& rows) {
            by_words.rebuild_row(rows, source, set);
        });
    } else {
        pel_rebuilder<Pels> by_pels{labels, picture.width()};
        return rebuild_rows<Pels>(source, picture, [&](rows_for<Pels>& rows) {
            dispatch_to_avx2(set, [&](auto /*tag*/) { by_pels.rebuild_row(rows, source); });
        });
    }
}

} // namespace pelpipe::detail
