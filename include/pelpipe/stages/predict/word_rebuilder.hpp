#pragma once

#include <pelpipe/bits/compress_bits.hpp>
#include <pelpipe/bits/sliced_function.hpp>
#include <pelpipe/stages/predict/error_sources.hpp>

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

    template <kernel_tag Tag, error_source Source>
    void rebuild_row(Tag tag, rows_for<Pels>& rows, Source& source) {
        const std::size_t width = rows.width();
        const std::size_t room = block_room(width);
        const std::array<word*, 4> of{outlooks_.data(), &outlooks_[room], &outlooks_[2 * room],
                                      &outlooks_[3 * room]};
        function_.apply(rows, of);
        word* const row = rows.row();
        word black = 0;
        // Up to this word, the pels are good and predicted white as long as white goes on.
        std::size_t calm_end = 0;
        for (std::size_t i = 0; i < words_for(width); ++i) {
            if (black == 0 && (of[0][i] | of[1][i]) == 0) {
                calm_end = std::max(calm_end, i);
                while (calm_end < width / word_bits && (of[0][calm_end] | of[1][calm_end]) == 0) {
                    ++calm_end;
                }
                i += source.skip_zero_words(calm_end - i);
                if (i * word_bits == width) {
                    return;
                }
            }
            const word inside = leading_mask(width - (i * word_bits));
            const word pels =
                rebuild_word(tag, {of[0][i], of[1][i], of[2][i], of[3][i]}, inside, black, source);
            row[i] = pels & inside;
            black = word{0} - (pels & 1);
        }
    }

private:
    /// `outlook` has, after a white pel and then after a black one, the pels at which a change of
    /// colour is predicted and the pels that are bad.
    template <kernel_tag Tag, error_source Source>
    static word rebuild_word(Tag tag, const std::array<word, 4>& outlook, word rest, word black,
                             Source& source) {
        word pels = black;
        word changes = black != 0 ? outlook[2] : outlook[0];
        word bad_states = black != 0 ? outlook[3] : outlook[1];
        std::array<coming_errors, 2> coming{source.peek(0), source.peek(1)};
        for (;;) {
            const word bad = bad_states & rest;
            const word good = rest ^ bad;
            const auto spread = [&](word of_good, word of_bad) {
                return expand_bits(tag, of_good, good) | expand_bits(tag, of_bad, bad);
            };
            const auto pass = [&](word passed) {
                unrolled<2>([&](auto k) {
                    const unsigned count = count_ones((k == 0 ? good : bad) & passed);
                    source.skip(k, count);
                    // After all 64, nothing is left to use these on.
                    coming[k] = {coming[k].bits << (count % word_bits),
                                 Source::pulls ? source.peek(k).unknown : 0};
                });
                rest &= ~passed;
            };
            const word unknown = Source::pulls ? spread(coming[0].unknown, coming[1].unknown) : 0;
            const word stops =
                (spread(coming[0].bits, coming[1].bits) ^ (changes & rest)) | unknown;
            if (stops == 0) {
                pass(rest);
                return pels;
            }
            const word onwards = ~word{0} >> std::countl_zero(stops);
            const word stop = onwards ^ (onwards >> 1);
            if ((unknown & stop) != 0) {
                pass(~onwards);
                source.pull((bad & stop) != 0 ? 1 : 0);
                coming = {source.peek(0), source.peek(1)};
            } else {
                pass(~(onwards >> 1));
                pels ^= onwards;
                changes ^= outlook[0] ^ outlook[2];
                bad_states ^= outlook[1] ^ outlook[3];
            }
        }
    }

    sliced_function<Pels, 1, 4> function_;
    std::vector<word> outlooks_;
};

} // namespace pelpipe::detail
