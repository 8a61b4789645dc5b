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

/// The decoder's loop for such a neighbourhood and up to two classes. While the colour stays the
/// same, the state of each pel follows from the rows above. So it works out 64 pels as if that were
/// so, keeps them up to the first that changes colour, and goes on from there.
template <left_and_above Pels>
class word_rebuilder {
public:
    word_rebuilder(std::span<const std::uint8_t> labels, std::size_t width)
        : function_([&](std::size_t above) -> unsigned {
              return labels[2 * above] | ((labels[(2 * above) + 1] ^ 1U) << 2);
          }),
          outlooks_(4 * block_room(width)) {}

    template <error_source Source>
    void rebuild_row(rows_for<Pels>& rows, Source& source, kernels set) {
        const std::size_t room = block_room(rows.width());
        const std::array<word*, 4> outlooks{outlooks_.data(), &outlooks_[room],
                                            &outlooks_[2 * room], &outlooks_[3 * room]};
        look_ahead(rows, outlooks, set);
        dispatch_to_avx2(
            set, [&](auto tag) { rebuild_words(tag, outlooks, rows.row(), rows.width(), source); });
    }

private:
    /// An outlook is four masks: after a white pel and then after a black one, the pels at which a
    /// change of colour is predicted and the pels that are bad.
    void look_ahead(const rows_for<Pels>& rows, const std::array<word*, 4>& outlooks,
                    kernels set) const noexcept {
        dispatch(set, [&](auto /*tag*/) { function_.apply(rows, outlooks); });
    }

    template <kernel_tag Tag, error_source Source>
    static void rebuild_words(Tag tag, const std::array<word*, 4> outlooks, word* row,
                              std::size_t width, Source& source) {
        word black = 0;
        // In a calm word, the pels are good and predicted white as long as white goes on.
        const auto calm = [&](std::size_t i) { return (outlooks[0][i] | outlooks[1][i]) == 0; };
        std::size_t calm_end = 0;
        for (std::size_t i = 0; i < words_for(width); ++i) {
            if (black == 0 && calm(i)) {
                calm_end = std::max(calm_end, i);
                while (calm_end < width / word_bits && calm(calm_end)) {
                    ++calm_end;
                }
                i += source.skip_zero_words(calm_end - i);
                if (i * word_bits == width) {
                    return;
                }
            }
            const word inside = leading_mask(width - (i * word_bits));
            const word pels =
                rebuild_word(tag, {outlooks[0][i], outlooks[1][i], outlooks[2][i], outlooks[3][i]},
                             inside, black, source);
            row[i] = pels & inside;
            black = word{0} - (pels & 1);
        }
    }

    /// `rest` has the pels still to be settled, and `black` is all ones if the pel before is black.
    template <kernel_tag Tag, error_source Source>
    static word rebuild_word(Tag tag, const std::array<word, 4>& outlook, word rest, word black,
                             Source& source) {
        const word other_changes = outlook[0] ^ outlook[2];
        const word other_classes = (outlook[1] ^ outlook[3]) & rest;
        word changes = outlook[0] ^ (black & other_changes);
        word bad = (outlook[1] & rest) ^ (black & other_classes);
        word good = rest ^ bad;
        word pels = black;
        const auto spread = [&](word of_good, word of_bad) {
            return expand_bits(tag, of_good, good) | expand_bits(tag, of_bad, bad);
        };
        const auto pass = [&](word passed) {
            source.skip(0, count_ones(good & passed));
            source.skip(1, count_ones(bad & passed));
            good &= ~passed;
            bad &= ~passed;
        };
        std::array<coming_errors, 2> coming{source.peek(0), source.peek(1)};
        for (;;) {
            const word unknown = Source::pulls ? spread(coming[0].unknown, coming[1].unknown) : 0;
            const word stops =
                ((spread(coming[0].bits, coming[1].bits) ^ changes) & rest) | unknown;
            if (stops == 0) {
                pass(~word{0});
                return pels;
            }
            const int stop = std::countl_zero(stops);
            const word onwards = ~word{0} >> stop;
            if ((unknown << stop) >> 63 != 0) {
                pass(~onwards);
                rest &= onwards;
                source.pull(static_cast<unsigned>((bad << stop) >> 63));
                coming = {source.peek(0), source.peek(1)};
            } else {
                const word after = (~word{0} >> 1) >> stop;
                pels ^= onwards;
                rest &= after;
                changes ^= other_changes;
                good ^= other_classes & after;
                bad ^= other_classes & after;
            }
        }
    }

    sliced_function<Pels, 1, 4> function_;
    std::vector<word> outlooks_;
};

} // namespace pelpipe::detail
