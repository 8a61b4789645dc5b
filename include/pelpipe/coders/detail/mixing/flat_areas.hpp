#pragma once

#include <pelpipe/bits/detail/recent_rows.hpp>
#include <pelpipe/coders/counted_odds.hpp>
#include <pelpipe/detail/arithmetic/range_channel.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::detail {

/// The run mode of the mixing coder. A pel `?` is in a flat area if all the pels `o` have one
/// colour:
///
///     o o o o o o o o o
///     o o o o o o o o o
///     o o o o o o o o o
///     o o o o o o o o o
///     o o o o ?
///
/// That is most of a page, and mixing would gain next to nothing there. The rows above show how far
/// the area goes on, and one decision says whether the present row keeps its colour for that whole
/// run. If not, the run is interrupted, and the place of the first other pel follows.
class flat_areas {
public:
    /// In rows and columns. Tuned in the trials that presets/archive.hpp describes.
    static constexpr int radius = 4;

    explicit flat_areas(std::size_t width)
        : width_(width),
          not_flat_{std::vector<word>(words_for(width)), std::vector<word>(words_for(width))} {}

    /// For each colour, marks the pels that have the other colour within the radius above them.
    template <std::size_t Above>
        requires(Above >= radius)
    void begin_row(const recent_rows<Above>& rows) noexcept {
        for (const bool black : {false, true}) {
            const auto other_colour_above = [&](std::ptrdiff_t index) {
                word columns = 0;
#pragma GCC unroll 4
                for (std::size_t up = 1; up <= radius; ++up) {
                    columns |= rows.row(up)[index] ^ colour(black);
                }
                return columns;
            };
            // The words before, at and after the one being marked.
            std::array<word, 3> around{0, other_colour_above(-1), other_colour_above(0)};
            std::ptrdiff_t index = 0;
            for (word& marks : not_flat_[black ? 1 : 0]) {
                around = {around[1], around[2], other_colour_above(++index)};
                word nearby = 0;
#pragma GCC unroll 9
                for (int dx = -radius; dx <= radius; ++dx) {
                    nearby |= shifted_word(&around[1], dx);
                }
                marks = nearby;
            }
        }
    }

    /// The pels of this row that are not in a white area. A model adds those where it expects ink.
    [[nodiscard]] std::span<word> not_white() noexcept { return not_flat_[0]; }

    /// Whether the pel at `x` is in a flat area. `left` ends with the pels before it.
    [[nodiscard]] bool has(std::size_t x, word left) const noexcept {
        // Adding 1 to pels of one colour leaves no bit but the last.
        constexpr word all_but_last = (word{1} << radius) - 2;
        return (((left + 1) & all_but_last) |
                (marks_from(x, (left & 1) != 0) >> (word_bits - 1))) == 0;
    }

    /// The length of the run that starts at such a pel. It ends with its word at the latest.
    [[nodiscard]] std::size_t run_length_at(std::size_t x, bool black) const noexcept {
        const word marks = marks_from(x, black);
        const auto flat = static_cast<std::size_t>(std::countl_zero(marks));
        return std::min({flat, word_bits - (x % word_bits), width_ - x});
    }

    /// Codes how many of a run's leading `pels` keep its colour, and returns that.
    std::size_t code_run(range_channel& channel, word pels, std::size_t length, bool black) {
        const auto kept = static_cast<std::size_t>(std::countl_zero(pels ^ colour(black)));
        counted_odds<>& model = interruption_model(length, black);
        const bool interrupted = channel.code(model.chance(), kept < length);
        model.learn(interrupted);
        whole_runs_ = interrupted ? 0 : whole_runs_ + 1;
        if (!interrupted) {
            return length;
        }
        // The place is in unary, with probabilities that make all places equally likely.
        std::size_t place = 0;
        for (; place + 1 < length; ++place) {
            const auto places_left = static_cast<std::uint32_t>(length - place);
            if (channel.code(probability_one / places_left, place == kept)) {
                break;
            }
        }
        return place;
    }

private:
    /// A length, up to 64, has at most seven binary digits.
    static constexpr std::size_t length_levels = 8;
    /// The levels of `whole_runs_` begin at 0, 2, 8, 32, 128 and 512. From the same trials.
    static constexpr std::size_t history_levels = 6;

    static constexpr word colour(bool black) noexcept { return black ? ~word{0} : 0; }

    [[nodiscard]] word marks_from(std::size_t x, bool black) const noexcept {
        return not_flat_[black ? 1 : 0][x / word_bits] << (x % word_bits);
    }

    counted_odds<>& interruption_model(std::size_t length, bool black) noexcept {
        const auto length_level = static_cast<std::size_t>(std::bit_width(length));
        const auto history_digits = static_cast<unsigned>(std::bit_width(whole_runs_));
        const auto history_level = std::min<std::size_t>(history_digits / 2, history_levels - 1);
        return interruptions_[black ? 1 : 0][length_level][history_level];
    }

    std::size_t width_;
    std::array<std::vector<word>, 2> not_flat_; ///< For white, then black: a bit for each pel.
    std::array<std::array<std::array<counted_odds<>, history_levels>, length_levels>, 2>
        interruptions_{};
    std::uint64_t whole_runs_ = 0; ///< Since the last interruption.
};

} // namespace pelpipe::detail
