#pragma once

#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/bits/detail/pel_window.hpp>
#include <pelpipe/bits/detail/word_states.hpp>
#include <pelpipe/stages/detail/predict/error_sources.hpp>
#include <pelpipe/stages/detail/predict/state_label.hpp>
#include <pelpipe/stages/detail/predict/word_rebuilder.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe::detail {

/// The decoder's loop for any neighbourhood: a pel at a time, but over blank paper in one step.
template <pel_neighbourhood Pels, error_source Source>
void rebuild_row_by_pels(std::span<const std::uint8_t> labels, rows_for<Pels>& rows,
                         Source& source) {
    // State 0 is that of a pel whose neighbours are all white.
    const bool predicts_white = !predicts_black(labels[0]);
    const unsigned white_class = label_class(labels[0]);
    pel_window window{rows};
    for (std::size_t i = 0; i < words_for(rows.width()); ++i) {
        const std::size_t end = std::min(rows.width(), (i + 1) * word_bits);
        word pels = 0;
        // The pels that have a black neighbour. Those that this word decodes are added below.
        word near_black = any_of(neighbour_words<Pels>(rows, i));
        while (window.x() < end) {
            const std::size_t x = window.x();
            const word near_black_ahead = near_black << (x % word_bits);
            if (predicts_white && !first_bit(near_black_ahead)) {
                // All is white up to a black neighbour, an error, or a run that is not yet read.
                const coming_errors coming = source.peek(white_class);
                const word stops = near_black_ahead | coming.bits | coming.unknown;
                const std::size_t blank =
                    std::min(static_cast<std::size_t>(std::countl_zero(stops)), end - x);
                if (blank != 0) {
                    source.skip(white_class, static_cast<unsigned>(blank));
                    rows.row()[i] = pels;
                    window.seek(x + blank);
                    continue;
                }
            }
            const unsigned label = labels[static_cast<std::size_t>(window.template state<Pels>())];
            const bool black = source.take(label_class(label)) != predicts_black(label);
            const word pel = word{black} << (word_bits - 1 - (x % word_bits));
            pels |= pel;
            unrolled<Pels::offsets.size()>([&](auto n) {
                if constexpr (constexpr pel_offset at = Pels::offsets[n]; at.dy == 0) {
                    near_black |= pel >> -at.dx;
                }
            });
            window.advance(black);
        }
        rows.row()[i] = pels;
    }
}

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
                           mutable_bilevel_view picture, [[maybe_unused]] kernels set) {
    if constexpr (left_and_above<Pels> && TwoClassesAtMost) {
        word_rebuilder<Pels> by_words{labels, picture.width()};
        return rebuild_rows<Pels>(source, picture, [&](rows_for<Pels>& rows) {
            by_words.rebuild_row(rows, source, set);
        });
    } else {
        return rebuild_rows<Pels>(source, picture, [&](rows_for<Pels>& rows) {
            rebuild_row_by_pels<Pels>(labels, rows, source);
        });
    }
}

} // namespace pelpipe::detail
