#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/bits/detail/row_deinterleaver.hpp>
#include <pelpipe/core/bilevel.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// What a dithered picture tells about the matrix that made it.
namespace pelpipe::detail {

inline constexpr std::size_t longest_dither_period = 32;

/// How many pels differ from the pel each distance away, in one direction. Pels a period apart
/// share a threshold, so they differ only where the picture itself does.
class mismatches {
public:
    mismatches(bilevel_view picture, bool downwards)
        : reach_(std::min(longest_dither_period + 1,
                          (downwards ? picture.height() : picture.width()) * 2 / 3)) {
        const std::size_t width = picture.width() - (downwards ? 0 : reach_);
        const std::size_t height = picture.height() - (downwards ? reach_ : 0);
        dispatch_to_avx2(best_kernels(), [&](auto /*set*/) {
            // Steps of the golden section spread the sampled rows over the picture and its phases.
            for (std::uint64_t i = 0; i < sampled_rows; ++i) {
                const auto y = static_cast<std::size_t>((i * 40503 % 65536) * height / 65536);
                for (std::size_t distance = 1; distance <= reach_; ++distance) {
                    counts_[distance] +=
                        differ(picture.row(y), picture.row(downwards ? y + distance : y),
                               downwards ? 0 : distance, width);
                }
            }
        });
    }

    /// The distance of the deepest dip, or 1 if there is none of an eighth or more. Text beside
    /// the dither adds a smooth rise, which leaves the dips as they are. Beyond 8 a dip counts for
    /// less and less, so that chance does not favour a multiple of the period.
    [[nodiscard]] std::size_t period() const noexcept {
        std::size_t best = 1;
        std::uint64_t deepest = 0;
        for (std::size_t distance = 2; distance < reach_; ++distance) {
            const std::uint64_t rim = (counts_[distance - 1] + counts_[distance + 1]) / 2;
            const std::uint64_t depth = rim - std::min(rim, counts_[distance]);
            const std::uint64_t weight = depth * 8 / std::max<std::size_t>(distance, 8);
            if (depth > rim / 8 && weight > deepest) {
                best = distance;
                deepest = weight;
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
            if (whole % part == 0 && (best == whole || counts_[part] < counts_[best])) {
                best = part;
            }
        }
        return best;
    }

private:
    static constexpr std::uint64_t sampled_rows = 64;

    static std::uint64_t differ(std::span<const std::uint8_t> row,
                                std::span<const std::uint8_t> other, std::size_t shift,
                                std::size_t width) noexcept {
        std::uint64_t count = 0;
        for (std::size_t x = 0; x < width; x += word_bits) {
            const word unlike = load_word(row, x / 8) ^ load_bits(other, x + shift);
            count += static_cast<unsigned>(std::popcount(unlike & leading_mask(width - x)));
        }
        return count;
    }

    std::size_t reach_;
    std::array<std::uint64_t, longest_dither_period + 2> counts_{};
};

/// The black pels under each cell of a matrix, over the picture's whole blocks.
inline std::vector<std::uint64_t> black_under_cells(bilevel_view picture, extent block) {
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
inline std::vector<std::uint16_t> estimate_ranks(bilevel_view picture, extent block) {
    const std::vector<std::uint64_t> black = black_under_cells(picture, block);
    std::vector<std::uint16_t> ranks(black.size());
    for (std::size_t cell = 0; cell < black.size(); ++cell) {
        for (std::size_t earlier = 0; earlier < cell; ++earlier) {
            ++ranks[black[earlier] <= black[cell] ? cell : earlier];
        }
    }
    return ranks;
}

} // namespace pelpipe::detail
