#pragma once

#include <pelpipe/bits/detail/compress_bits.hpp>
#include <pelpipe/bits/detail/sliced_function.hpp>
#include <pelpipe/stages/detail/predict/error_sources.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::detail {

/// A small neighbourhood whose first pel is the one to the left, with no other in that row.
template <class Pels>
concept left_and_above = pel_neighbourhood<Pels> && Pels::offsets.size() <= most_sliced_pels &&
                         Pels::offsets[0] == pel_offset{-1, 0} &&
                         std::ranges::count(Pels::offsets, 0, &pel_offset::dy) == 1;

/// The decoder's loop for such a neighbourhood and up to two classes, good and bad.
///
/// A pel's state is the rows above, which are known, and the pel to its left, which is not. So the
/// predictions and classes of a whole row are worked out twice beforehand: as if each pel followed
/// a white one, and as if it followed a black one. The loop then assumes that the present colour
/// goes on for 64 pels, keeps those before the first change of colour, switches to the other set of
/// masks, and goes on from there. Its time goes by the changes of colour, not by the pels.
template <left_and_above Pels>
class word_rebuilder {
public:
    word_rebuilder(std::span<const std::uint8_t> labels, std::size_t width)
        : mask_logic_([&](std::size_t above) -> unsigned {
              // The left pel is bit 0 of a state. After black, predicting white is the change.
              const unsigned after_white = labels[2 * above];
              const unsigned after_black = labels[(2 * above) + 1] ^ 1U;
              return (after_white << change_after_white) | (after_black << change_after_black);
          }),
          masks_(mask_count * block_room(width)) {}

    template <error_source Source>
    void rebuild_row(rows_for<Pels>& rows, Source& source, kernels set) {
        const std::size_t room = block_room(rows.width());
        const row_masks masks{masks_.data(), &masks_[room], &masks_[2 * room], &masks_[3 * room]};
        fill_masks(rows, masks, set);
        dispatch_to_pext(
            set, [&](auto tag) { rebuild_words(tag, masks, rows.row(), rows.width(), source); });
    }

private:
    /// For each colour of the left pel: the pels at which a change of colour is predicted, and the
    /// pels whose state is bad.
    enum mask_index : std::uint8_t {
        change_after_white,
        bad_after_white,
        change_after_black,
        bad_after_black
    };
    static constexpr std::size_t mask_count = 4;
    using row_masks = std::array<word*, mask_count>;

    void fill_masks(const rows_for<Pels>& rows, const row_masks& masks,
                    kernels set) const noexcept {
        dispatch(set, [&](auto /*tag*/) { mask_logic_.apply(rows, masks); });
    }

    template <kernel_tag Tag, error_source Source>
    static void rebuild_words(Tag tag, const row_masks masks, word* row, std::size_t width,
                              Source& source) {
        word black = 0;
        // Such a word, after a white pel and with no errors, is white, as `row` is already.
        const auto predicted_blank = [&](std::size_t i) {
            return (masks[change_after_white][i] | masks[bad_after_white][i]) == 0;
        };
        std::size_t blank_end = 0;
        for (std::size_t i = 0; i < words_for(width); ++i) {
            if (black == 0 && predicted_blank(i)) {
                blank_end = std::max(blank_end, i);
                while (blank_end < width / word_bits && predicted_blank(blank_end)) {
                    ++blank_end;
                }
                i += source.skip_zero_words(blank_end - i);
                if (i * word_bits == width) {
                    return;
                }
            }
            const word inside = leading_mask(width - (i * word_bits));
            const word pels = rebuild_word(
                tag, {masks[0][i], masks[1][i], masks[2][i], masks[3][i]}, inside, black, source);
            row[i] = pels & inside;
            black = word{0} - (pels & 1);
        }
    }

    /// `rest` has the pels still to be decoded, and `black` is all ones if the pel before is black.
    template <kernel_tag Tag, error_source Source>
    static word rebuild_word(Tag tag, const std::array<word, mask_count>& masks, word rest,
                             word black, Source& source) {
        // An XOR with these switches from the masks of one colour to those of the other.
        const word switch_changes = masks[change_after_white] ^ masks[change_after_black];
        const word switch_classes = (masks[bad_after_white] ^ masks[bad_after_black]) & rest;
        word predicted_changes = masks[change_after_white] ^ (black & switch_changes);
        word bad = (masks[bad_after_white] & rest) ^ (black & switch_classes);
        word good = rest ^ bad;
        word pels = black;
        // Moves the bits of each class to the pels of that class.
        const auto scatter = [&](word of_good, word of_bad) {
            return expand_bits(tag, of_good, good) | expand_bits(tag, of_bad, bad);
        };
        const auto consume = [&](word decoded) {
            source.skip(0, count_ones(good & decoded));
            source.skip(1, count_ones(bad & decoded));
            good &= ~decoded;
            bad &= ~decoded;
        };
        std::array<coming_errors, 2> coming{source.peek(0), source.peek(1)};
        for (;;) {
            const word unknown = Source::pulls ? scatter(coming[0].unknown, coming[1].unknown) : 0;
            const word errors = scatter(coming[0].bits, coming[1].bits);
            const word changes = (errors ^ predicted_changes) & rest;
            const word stops = changes | unknown;
            if (stops == 0) {
                consume(~word{0});
                return pels;
            }
            const int stop = std::countl_zero(stops);
            const word from_stop = ~word{0} >> stop;
            if (first_bit(unknown << stop)) {
                // This pel's error is in a run that has not been read.
                consume(~from_stop);
                rest &= from_stop;
                source.pull(static_cast<unsigned>((bad << stop) >> (word_bits - 1))); // Its class.
                coming = {source.peek(0), source.peek(1)};
            } else {
                // The colour changes here, and with it the states of the pels that follow.
                const word after_stop = (~word{0} >> 1) >> stop;
                pels ^= from_stop;
                rest &= after_stop;
                predicted_changes ^= switch_changes;
                good ^= switch_classes & after_stop;
                bad ^= switch_classes & after_stop;
            }
        }
    }

    sliced_function<Pels, 1, mask_count> mask_logic_; ///< Of every neighbour but the left one.
    std::vector<word> masks_;
};

} // namespace pelpipe::detail
