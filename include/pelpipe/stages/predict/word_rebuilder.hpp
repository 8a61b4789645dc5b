#pragma once

#include <pelpipe/bits/compress_bits.hpp>
#include <pelpipe/bits/word_states.hpp>
#include <pelpipe/stages/predict/error_sources.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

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
    explicit word_rebuilder(std::span<const std::uint8_t> labels) noexcept
        : among_white_(labels[0]), outlook_([&](std::size_t above) -> unsigned {
              return labels[2 * above] | ((labels[(2 * above) + 1] ^ 1U) << 2);
          }) {}

    template <kernel_tag Tag, error_source Source>
    void rebuild_row(Tag tag, rows_for<Pels>& rows, Source& source) const {
        const std::size_t width = rows.width();
        word* const row = rows.row();
        word black = 0;
        for (std::size_t i = 0; i < words_for(width); ++i) {
            const auto near = neighbour_words<Pels, 1>(rows, i);
            const word inside = leading_mask(width - (i * word_bits));
            const coming_errors good = source.peek(0);
            if ((any_of(near) | black | among_white_ | good.bits | good.unknown) == 0) {
                source.skip(0, count_ones(inside));
            } else {
                row[i] = rebuild_word(tag, outlook_(near), inside, black, source) & inside;
                black = word{0} - (row[i] & 1);
            }
        }
    }

private:
    static constexpr std::size_t pels_above = Pels::offsets.size() - 1;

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

    word among_white_; ///< The label of the all-white state: 0 if it is good and predicts white.
    sliced_function<pels_above, 4> outlook_;
};

} // namespace pelpipe::detail
