#pragma once

#include <pelpipe/bits/detail/recent_rows.hpp>
#include <pelpipe/coders/counted_odds.hpp>
#include <pelpipe/detail/arithmetic/range_channel.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <span>
#include <vector>

namespace pelpipe::detail {

/// Finds where a row runs through an area of one colour, and codes it there a stretch at a time.
/// That is most of a page, and mixing would gain next to nothing on it.
class flat_areas {
public:
    /// A pel is in a flat area if all earlier pels within this many rows and columns are alike.
    static constexpr int reach = 4;

    explicit flat_areas(std::size_t width)
        : width_(width),
          unlike_{std::vector<word>(words_for(width)), std::vector<word>(words_for(width))} {}

    template <std::size_t Above>
        requires(Above >= reach)
    void begin_row(const recent_rows<Above>& rows) noexcept {
        for (const bool black : {false, true}) {
            const auto column = [&](std::ptrdiff_t index) {
                word unlike = 0;
                for (std::size_t up = 1; up <= reach; ++up) {
                    unlike |= rows.row(up)[index] ^ colour(black);
                }
                return unlike;
            };
            std::array<word, 3> columns{0, column(-1), column(0)};
            std::ptrdiff_t index = 0;
            for (word& unlike : unlike_[black ? 1 : 0]) {
                columns = {columns[1], columns[2], column(++index)};
                unlike = 0;
                for (int dx = -reach; dx <= reach; ++dx) {
                    unlike |= shifted_word(&columns[1], dx);
                }
            }
        }
    }

    /// The pels of this row that are not in a white area. A model adds those that it has news of.
    [[nodiscard]] std::span<word> not_white() noexcept { return unlike_[0]; }

    /// The length of the flat stretch from `x` to the end of its word at most; often 0. `left`
    /// holds the `reach` pels before `x`.
    [[nodiscard]] std::size_t length_at(std::size_t x, word left) const noexcept {
        if (left != 0 && left != (word{1} << reach) - 1) {
            return 0;
        }
        const word unlike = unlike_[left & 1][x / word_bits] << (x % word_bits);
        const auto flat = static_cast<std::size_t>(std::countl_zero(unlike));
        return std::min({flat, word_bits - (x % word_bits), width_ - x});
    }

    /// Codes how many `pels` of a stretch keep its colour, and returns that.
    std::size_t code(range_channel& channel, word pels, std::size_t length, bool black) {
        const auto same = static_cast<std::size_t>(std::countl_zero(pels ^ colour(black)));
        const auto size = static_cast<std::size_t>(std::bit_width(length));
        const auto calm =
            std::min<std::size_t>(static_cast<unsigned>(std::bit_width(since_break_)) / 2, 5);
        counted_odds<>& odds = breaks_[black ? 1 : 0][size][calm];
        const bool broken = channel.code(odds.chance(), same < length);
        odds.learn(broken);
        since_break_ = broken ? 0 : since_break_ + 1;
        if (!broken) {
            return length;
        }
        std::size_t place = 0;
        // Every place is as likely as the next.
        while (place + 1 < length &&
               !channel.code(certain / static_cast<std::uint32_t>(length - place), place == same)) {
            ++place;
        }
        return place;
    }

private:
    static constexpr word colour(bool black) noexcept { return black ? ~word{0} : 0; }

    std::size_t width_;
    std::array<std::vector<word>, 2> unlike_;
    std::array<std::array<std::array<counted_odds<>, 6>, 8>, 2> breaks_{};
    std::uint64_t since_break_ = 0; ///< In stretches.
};

} // namespace pelpipe::detail
