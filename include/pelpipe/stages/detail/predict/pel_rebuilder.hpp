#pragma once

#include <pelpipe/bits/detail/pel_window.hpp>
#include <pelpipe/bits/detail/word_states.hpp>
#include <pelpipe/stages/detail/predict/error_sources.hpp>
#include <pelpipe/stages/detail/predict/state_label.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// The decoder's loop for any neighbourhood and any number of classes.
///
/// Near an edge it goes a pel at a time. Once a state comes twice running, as on blank paper, in
/// solid black or along a rule, the same pel repeats until the rows above change or an error comes,
/// and it takes all of those in one step.
template <pel_neighbourhood Pels>
class pel_rebuilder {
public:
    pel_rebuilder(std::span<const std::uint8_t> labels, std::size_t width)
        : labels_(labels_in_row_order<Pels>(labels)), changes_(block_room(width)) {}

    template <error_source Source>
    void rebuild_row(rows_for<Pels>& rows, Source& source) {
        find_changes_above(rows, std::make_index_sequence<Pels::offsets.size()>{});
        const std::size_t width = rows.width();
        for (std::size_t x = 0; x < width;) {
            const std::size_t most = std::min(width - x, chunk_pels);
            const stretch done = rebuild_stretch(rows, x, most, source);
            merge_pels(rows.row(), x, done.pels << (word_bits - done.length));
            x += done.length;

            // The state that came again lasts only if no other colour is within reach to the left.
            const unsigned label = labels_[done.state];
            const bool black = predicts_black(label);
            if (done.length < most && ((black ? ~done.pels : done.pels) & left_reach) == 0) {
                const std::size_t stop =
                    x + source.skip_zeros(label_class(label), next_change(x, width) - x);
                for (; black && x < stop; x += word_bits) {
                    merge_pels(rows.row(), x, leading_mask(stop - x));
                }
                x = stop;
            }
        }
    }

private:
    using ordered = in_row_order<Pels>;

    /// A bit for each pel to the left, as far as the furthest neighbour in the present row.
    static constexpr word left_reach = [] {
        word mask = 0;
        for (const pel_offset at : Pels::offsets) {
            mask |= at.dy == 0 ? (word{1} << -at.dx) - 1 : 0;
        }
        return mask;
    }();

    struct stretch {
        std::size_t length;
        word pels;  ///< They end with those of the stretch.
        word state; ///< The one that came again, if that is what ended the stretch.
    };

    /// Decodes `most` pels from `x` on, or fewer if a state comes twice running.
    template <error_source Source>
    stretch rebuild_stretch(const rows_for<Pels>& rows, std::size_t x, std::size_t most,
                            Source& source) const {
        const std::uint8_t* const labels = labels_.data();
        pel_window window{rows, x};
        word pels = bits_from(rows.row(0) - 1, x);
        word state = window.template state<ordered>();
        std::size_t left = most;
        const auto goes_on_after = [&](bool black) {
            pels = (pels << 1) | word{black};
            window = window.ahead(1, word{black} << (word_bits - 1));
            const word last_state = std::exchange(state, window.template state<ordered>());
            return --left != 0 && state != last_state;
        };
        unsigned label = 0;
        do {
            // Right predictions have a loop of their own, in which no state waits for the source.
            for (label = labels[state]; source.take_zero(label_class(label));
                 label = labels[state]) {
                if (!goes_on_after(predicts_black(label))) {
                    return {most - left, pels, state};
                }
            }
        } while (goes_on_after(source.take(label_class(label)) != predicts_black(label)));
        return {most - left, pels, state};
    }

    /// It writes the word after that of pel `x` too.
    static void merge_pels(word* row, std::size_t x, word pels) noexcept {
        word* const at = row + (x / word_bits);
        at[0] |= pels >> (x % word_bits);
        at[1] |= (pels << 1) << (word_bits - 1 - (x % word_bits));
    }

    template <pel_offset At>
    static word changes_at(const rows_for<Pels>& rows, std::size_t index) noexcept {
        return At.dy == 0 ? 0
                          : rows.neighbours(index, At) ^ rows.neighbours(index, {At.dx - 1, At.dy});
    }

    /// The inner loop writes to a local block, so that compilers turn it into vector code.
    template <std::size_t... N>
    void find_changes_above(const rows_for<Pels>& rows,
                            std::index_sequence<N...> /*pels*/) noexcept {
        for (std::size_t first = 0; first < changes_.size(); first += block_words) {
            std::array<word, block_words> block{};
            for (std::size_t i = 0; i < block_words; ++i) {
                block[i] = (word{0} | ... | changes_at<Pels::offsets[N]>(rows, first + i));
            }
            store_block(&changes_[first], [&](std::size_t i) { return block[i]; });
        }
    }

    /// The first change from `x` on, or `width`.
    [[nodiscard]] std::size_t next_change(std::size_t x, std::size_t width) const noexcept {
        std::size_t i = x / word_bits;
        word ahead = changes_[i] & (~word{0} >> (x % word_bits));
        while (ahead == 0 && i + 1 < words_for(width)) {
            ahead = changes_[++i];
        }
        return std::min(width, (i * word_bits) + static_cast<std::size_t>(std::countl_zero(ahead)));
    }

    state_labels labels_;
    /// The pels whose neighbours in the rows above are not those of the pel to their left.
    std::vector<word> changes_;
};

} // namespace pelpipe::detail
