#include "tiff_pieces.hpp"

#include "zlib_stream.hpp"

#include "base/failure.hpp"

#include <algorithm>
#include <utility>

namespace pelpipe::cli {
namespace {

/// libtiff takes the bits of any coded data in the reverse order if FillOrder says so.
std::string verify_deflated_piece(const memory_tiff& tiff, std::vector<std::uint8_t>& coded,
                                  std::uint64_t& bytes_left) {
    const bool reversed = tiff.field<std::uint16_t>(TIFFTAG_FILLORDER) == FILLORDER_LSB2MSB;
    TIFFReverseBits(coded.data(), reversed ? std::ssize(coded) : 0);
    std::string fault = verify_zlib_stream(coded, bytes_left);
    TIFFReverseBits(coded.data(), reversed ? std::ssize(coded) : 0);
    return fault;
}

bool is_deflated(const memory_tiff& tiff) {
    const auto compression = tiff.field<std::uint16_t>(TIFFTAG_COMPRESSION);
    return compression == COMPRESSION_ADOBE_DEFLATE || compression == COMPRESSION_DEFLATE;
}

} // namespace

tiff_pieces::tiff_pieces(const memory_tiff& tiff, unsigned bits_per_pel, const limits& allowed)
    : tiff_(&tiff), tiled_(TIFFIsTiled(tiff.get()) != 0), deflated_(is_deflated(tiff)),
      page_(tiff.size()), inflation_left_(limits{}.max_page_bytes) {
    const std::size_t strip_rows = tiff.field<std::uint32_t>(TIFFTAG_ROWSPERSTRIP);
    size_ = tiled_ ? extent{tiff.field<std::uint32_t>(TIFFTAG_TILEWIDTH),
                            tiff.field<std::uint32_t>(TIFFTAG_TILELENGTH)}
                   : extent{page_.width, std::min(strip_rows, page_.height)};
    if (size_.empty()) {
        throw failure("the TIFF page's strips or tiles have no pels");
    }
    check(allowed.check({size_.width, std::max(size_.height, page_.height)}, 1));
    check(allowed.check(size_, bits_per_pel));
}

std::size_t tiff_pieces::decode(const tiff_piece& piece, unsigned plane, gray_image& rows) {
    const std::uint32_t index = index_of(piece, plane);
    if (TIFFGetStrileOffset(tiff_->get(), index) == 0 &&
        tiff_->field<std::uint16_t>(TIFFTAG_COMPRESSION) != COMPRESSION_OJPEG) {
        complain(piece, "a strip or tile is missing");
        return 0;
    }
    // A JPEG picture that is too small for its strip leaves the rest as it is.
    std::ranges::fill(rows.pels(), 255);
    std::vector<std::uint8_t> coded = check_deflate(piece, index);
    const auto read = tiled_ ? TIFFReadEncodedTile : TIFFReadEncodedStrip;
    const bool whole = read(tiff_->get(), index, rows.data(), std::ssize(rows.pels())) >= 0;
    const std::string cause = take_tiff_error();
    complain(piece, whole || !cause.empty() ? cause : "libtiff gives no reason");
    const std::size_t good =
        whole ? piece.size.height
              : salvage(index, deflated_ ? std::move(coded) : coded_bytes(index), piece, rows);
    any_row_ = any_row_ || good != 0;
    return good;
}

std::size_t tiff_pieces::decode(const tiff_piece& piece, TIFFRGBAImage& reader,
                                std::uint32_t* pels) {
    const unsigned planes = reader.isContig != 0 ? 1 : reader.samplesperpixel;
    for (unsigned plane = 0; plane < planes; ++plane) {
        check_deflate(piece, index_of(piece, plane));
    }
    reader.col_offset = static_cast<int>(piece.left);
    reader.row_offset = static_cast<int>(piece.top);
    const bool whole = TIFFRGBAImageGet(&reader, pels, static_cast<std::uint32_t>(piece.size.width),
                                        static_cast<std::uint32_t>(piece.size.height)) != 0;
    const std::string cause = take_tiff_error();
    complain(piece, whole || !cause.empty() ? cause : "libtiff gives no reason");
    any_row_ = any_row_ || whole;
    return whole ? piece.size.height : 0;
}

void tiff_pieces::report_to(page& decoded) const {
    if (!any_row_) {
        throw failure("the TIFF page cannot be decoded: " + complaint_);
    }
    if (!complaint_.empty()) {
        decoded.report(finding::damage, "damaged TIFF data: " + complaint_);
    }
}

std::uint32_t tiff_pieces::index_of(const tiff_piece& piece, unsigned plane) const {
    const auto left = static_cast<std::uint32_t>(piece.left);
    const auto top = static_cast<std::uint32_t>(piece.top);
    const auto sample = static_cast<std::uint16_t>(plane);
    return tiled_ ? TIFFComputeTile(tiff_->get(), left, top, 0, sample)
                  : TIFFComputeStrip(tiff_->get(), top, sample);
}

/// As much of them as the file has.
std::vector<std::uint8_t> tiff_pieces::coded_bytes(std::uint32_t index) const {
    const byte_span file = tiff_->bytes();
    const std::uint64_t start =
        std::min<std::uint64_t>(TIFFGetStrileOffset(tiff_->get(), index), file.size());
    const std::uint64_t size =
        std::min(TIFFGetStrileByteCount(tiff_->get(), index), file.size() - start);
    const byte_span coded =
        file.subspan(static_cast<std::size_t>(start), static_cast<std::size_t>(size));
    return {coded.begin(), coded.end()};
}

/// libtiff stops once it has the rows, so it misses the checksum of a stream that damage has made
/// longer. Returns the piece's coded bytes, if they are Deflate data.
std::vector<std::uint8_t> tiff_pieces::check_deflate(const tiff_piece& piece, std::uint32_t index) {
    if (!deflated_) {
        return {};
    }
    inflation_left_ += tiled_ ? TIFFTileSize64(tiff_->get()) : TIFFStripSize64(tiff_->get());
    std::vector<std::uint8_t> coded = coded_bytes(index);
    complain(piece, verify_deflated_piece(*tiff_, coded, inflation_left_));
    return coded;
}

/// After a failure the rows cannot be trusted: libtiff has not undone the predictor, and from
/// version 4.7 it fills them with zeros. So this finds the most rows that decode with no complaint.
std::size_t tiff_pieces::salvage(std::uint32_t index, std::vector<std::uint8_t> coded,
                                 const tiff_piece& piece, gray_image& rows) const {
    const auto decodes = [&](std::size_t count) {
        const int done =
            TIFFReadFromUserBuffer(tiff_->get(), index, coded.data(), std::ssize(coded),
                                   rows.data(), static_cast<tmsize_t>(count * rows.width()));
        return take_tiff_error().empty() && done != 0;
    };
    std::size_t good = 0;
    for (std::size_t bad = piece.size.height + 1; !coded.empty() && bad - good > 1;) {
        const std::size_t middle = good + ((bad - good) / 2);
        (decodes(middle) ? good : bad) = middle;
    }
    return good != 0 && decodes(good) ? good : 0;
}

void tiff_pieces::complain(const tiff_piece& piece, const std::string& cause) {
    if (complaint_.empty() && !cause.empty()) {
        complaint_ = "from row " + std::to_string(piece.top) + ", " + cause;
    }
}

} // namespace pelpipe::cli
