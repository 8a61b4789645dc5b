#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/bits/detail/row_deinterleaver.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/detail/compiled.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// What a dithered picture tells about the matrix that made it. Its size comes from the picture's
/// autocorrelation across and down, and the order of its thresholds from how often each cell is
/// black. Only the encoder estimates, and it sends what it finds.
namespace pelpipe::detail {

/// The stream has five bits for each side of a matrix.
inline constexpr std::size_t longest_dither_period = 32;

/// How many pels differ from the pel each distance away, in one direction. Pels a period apart
/// share a threshold, so they differ only where the picture itself does: the count dips there.
class autocorrelation {
public:
    autocorrelation(bilevel_view picture, bool downwards)
        : farthest_(farthest_distance(downwards ? picture.height() : picture.width())) {
        const std::size_t width = picture.width() - (downwards ? 0 : farthest_);
        const std::size_t height = picture.height() - (downwards ? farthest_ : 0);
        dispatch_to_avx2(best_kernels(), [&](auto /*set*/) {
            for (std::uint64_t i = 0; i < sampled_rows; ++i) {
                const std::size_t y = sampled_row(i, height);
                for (std::size_t distance = 1; distance <= farthest_; ++distance) {
                    mismatches_[distance] +=
                        count_mismatches(picture.row(y), picture.row(downwards ? y + distance : y),
                                         downwards ? 0 : distance, width);
                }
            }
        });
    }

    /// The distance of the deepest dip, or 1 if there is none. Text beside the dither adds a smooth
    /// rise, which leaves the dips as they are.
    [[nodiscard]] std::size_t period() const noexcept {
        std::size_t best = 1;
        std::uint64_t best_score = 0;
        for (std::size_t distance = 2; distance < farthest_; ++distance) {
            const std::uint64_t beside =
                (mismatches_[distance - 1] + mismatches_[distance + 1]) / 2;
            const std::uint64_t depth = beside - std::min(beside, mismatches_[distance]);
            const std::uint64_t score =
                depth * longest_favoured / std::max(distance, longest_favoured);
            if (depth > beside / least_dip_divisor && score > best_score) {
                best = distance;
                best_score = score;
            }
        }
        return best;
    }

    /// The divisor of the period at which the picture most nearly repeats, as a Bayer matrix does
    /// at half its side. It is the period itself if that has no divisor but 1.
    [[nodiscard]] std::size_t subperiod() const noexcept {
        const std::size_t whole = period();
        std::size_t best = whole;
        for (std::size_t part = 2; part < whole; ++part) {
            if (whole % part == 0 && (best == whole || mismatches_[part] < mismatches_[best])) {
                best = part;
            }
        }
        return best;
    }

private:
    // These three were chosen by trial.
    static constexpr std::uint64_t sampled_rows = 64;
    /// A dip is deeper than the mean of the counts beside it, divided by this.
    static constexpr std::uint64_t least_dip_divisor = 8;
    /// Beyond this a dip counts for less and less, so that chance does not favour a multiple of the
    /// period.
    static constexpr std::size_t longest_favoured = 8;

    /// A dip needs a count on each side of it. A third of a short side is kept to compare.
    static constexpr std::size_t farthest_distance(std::size_t side) noexcept {
        return std::min(longest_dither_period + 1, side * 2 / 3);
    }

    /// Steps of the golden section spread the rows over the picture and over the matrix's rows.
    static constexpr std::size_t sampled_row(std::uint64_t number, std::size_t height) noexcept {
        constexpr std::uint64_t one = 65536;
        constexpr std::uint64_t golden_section = 40503; // 0.618 of `one`.
        return static_cast<std::size_t>((number * golden_section % one) * height / one);
    }

    static std::uint64_t count_mismatches(std::span<const std::uint8_t> row,
                                          std::span<const std::uint8_t> other, std::size_t shift,
                                          std::size_t width) noexcept {
        std::uint64_t count = 0;
        for (std::size_t x = 0; x < width; x += word_bits) {
            const word unlike = load_word(row, x / 8) ^ load_bits(other, x + shift);
            count += static_cast<unsigned>(std::popcount(unlike & leading_mask(width - x)));
        }
        return count;
    }

    std::size_t farthest_;
    std::array<std::uint64_t, longest_dither_period + 2> mismatches_{}; ///< By distance.
};

/// The black pels under each cell of a matrix, over the picture's whole blocks.
template <compiled = compiled::on_use>
std::vector<std::uint64_t> black_under_cells(bilevel_view picture, extent block) {
    const std::size_t blocks = picture.width() / block.width;
    const row_deinterleaver deinterleaver{block.width, picture.width(), best_kernels()};
    word_lanes table = deinterleaver.table(block.height);
    std::vector<std::uint64_t> black(block.width * block.height);
    for (std::size_t top = 0; top + block.height <= picture.height(); top += block.height) {
        deinterleaver.deinterleave(picture.rows(top, block.height), table);
        dispatch_to_avx2(best_kernels(), [&](auto /*set*/) {
            for (std::size_t y = 0; y < block.height; ++y) {
                for (std::size_t x = 0; x < block.width; ++x) {
                    const std::span<const word> pels = deinterleaver.phase(table, x, y);
                    for (std::size_t i = 0; i < blocks; i += word_bits) {
                        black[(y * block.width) + x] += static_cast<unsigned>(
                            std::popcount(pels[i / word_bits] & leading_mask(blocks - i)));
                    }
                }
            }
        });
    }
    return black;
}

/// Each cell's rank in a matrix of this size: the higher its threshold, the more often it is black.
template <compiled = compiled::on_use>
std::vector<std::uint16_t> estimate_ranks(bilevel_view picture, extent block) {
    const std::vector<std::uint64_t> black = black_under_cells(picture, block);
    std::vector<std::uint16_t> ranks(black.size());
    // Of each pair of cells, the blacker goes up one rank; in a tie, the later.
    for (std::size_t cell = 0; cell < black.size(); ++cell) {
        for (std::size_t earlier = 0; earlier < cell; ++earlier) {
            ++ranks[black[earlier] <= black[cell] ? cell : earlier];
        }
    }
    return ranks;
}

} // namespace pelpipe::detail
