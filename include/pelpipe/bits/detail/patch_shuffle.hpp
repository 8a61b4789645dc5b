#pragma once

#include <pelpipe/bits/detail/benes_network.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/detail/pel_place.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// Cuts a picture into a grid of equal rectangles, or patches, and permutes the pels of each in the
/// same way. A patch's rows, each padded to a power of two of words, make one string of bits. A
/// batch of patches is copied into `word_lanes`, one to a lane, sent through a Benes network, and
/// copied back; so each vector instruction serves several patches.
template <compiled = compiled::on_use>
class patch_shuffle {
public:
    patch_shuffle() = default;

    /// `sources` says, row after row, where each pel of a patch comes from.
    patch_shuffle(extent patch, std::span<const pel_place> sources, kernels set)
        : patch_(patch), row_words_(std::bit_ceil((patch.width + word_bits - 1) / word_bits)) {
        std::vector<std::uint32_t> bits = unmoved_bits(row_words_ * patch.height);
        for (std::uint32_t y = 0; y < patch.height; ++y) {
            for (std::uint32_t x = 0; x < patch.width; ++x) {
                bits[bit_of({x, y})] = bit_of(sources[(y * patch.width) + x]);
            }
        }
        words_ = bits.size() / word_bits;
        network_ = {benes_swaps(std::move(bits)), set};
    }

    /// The views are one view or do not overlap, and whole patches fill them. Patches side by side
    /// are whole bytes wide. Spare bits are copied as they are.
    void apply(permuting way, bilevel_view from, mutable_bilevel_view to) const {
        const std::size_t across = from.width() / patch_.width;
        const std::size_t total = across * (from.height() / patch_.height);
        const std::size_t batch =
            std::min(total, std::max(word_lanes::group, cached_words / words_));
        word_lanes strings{words_, batch};
        for (std::size_t first = 0; first < total; first += batch) {
            const std::size_t count = std::min(batch, total - first);
            for_each_word(from, first, count, strings,
                          [](const std::uint8_t* pels, word* lanes, std::size_t bytes) {
                              std::memcpy(lanes, pels, bytes);
                          });
            network_.apply(way, strings, count);
            for_each_word(to, first, count, strings,
                          [](std::uint8_t* pels, const word* lanes, std::size_t bytes) {
                              std::memcpy(pels, lanes, bytes);
                          });
        }
    }

private:
    /// 16 KiB, so that a batch of patches stays in the first-level cache.
    static constexpr std::size_t cached_words = 2048;

    /// The number that the network knows a pel by. It counts bits from the least significant, and
    /// words are loaded in the machine's own byte order. So pels run backwards within each
    /// byte on a little-endian machine, and within each word on a big-endian one.
    [[nodiscard]] std::uint32_t bit_of(pel_place pel) const noexcept {
        constexpr std::uint32_t backwards =
            (std::endian::native == std::endian::little ? 8 : word_bits) - 1;
        return static_cast<std::uint32_t>(pel.y * row_words_ * word_bits) + (pel.x ^ backwards);
    }

    /// Calls `copy(pels, words, bytes)` for each piece of `count` patches, from the `first` on in
    /// raster order, with the words of `strings` that stand for it.
    template <class Byte, std::invocable<Byte*, word*, std::size_t> Copy>
    void for_each_word(basic_bilevel_view<Byte> picture, std::size_t first, std::size_t count,
                       word_lanes& strings, Copy copy) const {
        const std::size_t across = picture.width() / patch_.width;
        const std::size_t bytes = packed_size(patch_.width);
        const std::size_t height = patch_.height;
        const std::size_t row_words = row_words_;
        std::size_t top = (first / across) * height;
        std::size_t left = first % across;
        for (std::size_t lane = 0; lane < count; top += height, left = 0) {
            const std::size_t side_by_side = std::min(count - lane, across - left);
            for (std::size_t y = 0; y < height; ++y) {
                Byte* const pels = picture.row(top + y).data() + (left * bytes);
                if (bytes == sizeof(word)) {
                    // Patches one word wide lie in a row just as they do in the lanes.
                    copy(pels, strings[y] + lane, side_by_side * sizeof(word));
                    continue;
                }
                for (std::size_t done = 0; done < bytes; done += sizeof(word)) {
                    word* const lanes = strings[(y * row_words) + (done / sizeof(word))] + lane;
                    copy_strided(pels + done, bytes, std::min(bytes - done, sizeof(word)), lanes,
                                 side_by_side, copy);
                }
            }
            lane += side_by_side;
        }
    }

    /// One word of each of `count` patches. The first loop lets a whole word be a single move.
    template <class Byte, std::invocable<Byte*, word*, std::size_t> Copy>
    static void copy_strided(Byte* pels, std::size_t stride, std::size_t bytes, word* lanes,
                             std::size_t count, Copy copy) {
        if (bytes == sizeof(word)) {
            for (std::size_t i = 0; i < count; ++i) {
                copy(pels + (i * stride), lanes + i, sizeof(word));
            }
        } else {
            for (std::size_t i = 0; i < count; ++i) {
                copy(pels + (i * stride), lanes + i, bytes);
            }
        }
    }

    extent patch_;
    std::size_t row_words_ = 0;
    std::size_t words_ = 0;
    swap_network network_;
};

} // namespace pelpipe::detail
