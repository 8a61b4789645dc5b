#pragma once

#include "memory_tiff.hpp"

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace pelpipe::cli {

/// The part of a page that one strip or tile covers.
struct tiff_piece {
    std::size_t left;
    std::size_t top;
    extent size;
};

/// Has libtiff decode a page's strips or tiles one by one, so that damage spoils only its own.
class tiff_pieces {
public:
    /// `bits_per_pel` is what the caller holds of each piece.
    tiff_pieces(const memory_tiff& tiff, unsigned bits_per_pel, const limits& allowed);

    /// Of a whole strip or tile. The last may reach beyond the page.
    [[nodiscard]] extent size() const { return size_; }

    template <std::invocable<const tiff_piece&> Take>
    void for_each(Take take) const {
        for (std::size_t top = 0; top < page_.height; top += size_.height) {
            for (std::size_t left = 0; left < page_.width; left += size_.width) {
                take(tiff_piece{left,
                                top,
                                {std::min(size_.width, page_.width - left),
                                 std::min(size_.height, page_.height - top)}});
            }
        }
    }

    /// Decodes one plane of a piece into `rows`, which has a row of bytes for each of `size()`.
    /// Returns how many of the piece's rows it got. The others hold anything.
    std::size_t decode(const tiff_piece& piece, unsigned plane, gray_image& rows);

    /// The same through libtiff's general reader, which gives all the piece's pels or none.
    std::size_t decode(const tiff_piece& piece, TIFFRGBAImage& reader, std::uint32_t* pels);

    /// Reports the first damage. Throws a `failure` if no row at all could be decoded.
    void report_to(page& decoded) const;

private:
    [[nodiscard]] std::uint32_t index_of(const tiff_piece& piece, unsigned plane) const;
    [[nodiscard]] std::vector<std::uint8_t> coded_bytes(std::uint32_t index) const;
    std::vector<std::uint8_t> check_deflate(const tiff_piece& piece, std::uint32_t index);
    std::size_t salvage(std::uint32_t index, std::vector<std::uint8_t> coded,
                        const tiff_piece& piece, gray_image& rows) const;
    void complain(const tiff_piece& piece, const std::string& cause);

    const memory_tiff* tiff_;
    bool tiled_;
    bool deflated_;
    extent page_;
    extent size_;
    std::uint64_t inflation_left_; ///< Bounds the work of checking streams that are too long.
    std::string complaint_;
    bool any_row_ = false;
};

} // namespace pelpipe::cli
