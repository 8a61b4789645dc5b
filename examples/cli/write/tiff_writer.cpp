#include "writer.hpp"

#include "base/c_libraries.hpp"
#include "base/failure.hpp"

#include <pelpipe/io/carrier_tag.hpp>
#include <pelpipe/io/libtiff.hpp>

#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

namespace pelpipe::cli {
namespace {

class tiff_page_writer : public page_writer {
public:
    explicit tiff_page_writer(const write_context& to)
        : to_(to), tiff_(TIFFFdOpen(dup(fileno(to.file.stream())), "TIFF", "wl")) {
        require(tiff_ != nullptr);
    }

    ordered_step prepare(page picture, const any_pipeline* chain) override {
        const resolution density = picture.resolution;
        if (chain == nullptr || !chain->format()) {
            return [this, density, gray = std::get<gray_image>(std::move(picture.image))] {
                write_page(density, [&] { return write_gray(gray); });
            };
        }
        std::string tag;
        if (!is_plain_fax(*chain)) {
            carried_picture carried = checked(chain->to_fax_page(view_of(picture.image)));
            tag = checked(write_carrier_tag(chain->name(), carried));
            picture.image = std::move(carried.page);
        }
        const bilevel_view pels = std::get<bilevel_image>(picture.image);
        fax_format format = with_flags(*chain->format(), to_.wanted.stream);
        // A strip of T.4 data has no RTC.
        format.end_of_block = format.end_of_block && format.k < 0;
        return [this, density, tag = std::move(tag),
                coded = checked(
                    encode_tiff_fax(pels, format, rows_per_strip(pels), std::ref(to_.pool)))] {
            write_page(density, [&] { return write_fax(coded, tag); });
        };
    }

    void finish() override {
        require(TIFFFlush(tiff_.get()) != 0);
        tiff_.reset();
    }

private:
    void require(bool done) const {
        if (!done) {
            const std::string reason = errno != 0 ? std::strerror(errno) : take_tiff_error();
            throw failure("cannot write " + to_.wanted.path + ": " + reason);
        }
    }

    /// Fax programs want one strip. A drawing is cut up so that all cores can code it.
    [[nodiscard]] std::size_t rows_per_strip(bilevel_view pels) const {
        constexpr std::size_t largest_single_strip = 16 << 20;
        constexpr std::size_t strip_bytes = 2 << 20;
        const std::size_t row_bytes = packed_size(pels.width());
        if (to_.wanted.rows_per_strip != 0 || row_bytes * pels.height() <= largest_single_strip) {
            return to_.wanted.rows_per_strip;
        }
        return (strip_bytes / row_bytes) + 1;
    }

    template <std::invocable WritePels>
    void write_page(const resolution& density, WritePels write_pels) {
        errno = 0;
        set_tiff_resolution(tiff_.get(), density);
        TIFFSetField(tiff_.get(), TIFFTAG_SUBFILETYPE, FILETYPE_PAGE);
        // A total of 0 says that it is not known yet.
        TIFFSetField(tiff_.get(), TIFFTAG_PAGENUMBER, std::min(pages_++, 0xFFFF), 0);
        require(write_pels() && TIFFWriteDirectory(tiff_.get()) != 0);
    }

    bool write_fax(const tiff_fax_page& coded, const std::string& tag) {
        if (!tag.empty()) {
            TIFFSetField(tiff_.get(), TIFFTAG_IMAGEDESCRIPTION, tag.c_str());
        }
        const status written = write_tiff_fax(tiff_.get(), coded);
        if (!written && written.error().code == errc::unsupported) {
            throw usage_error(written.error().message);
        }
        return written.has_value();
    }

    bool write_gray(const gray_image& gray) {
        TIFF* const tiff = tiff_.get();
        TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, static_cast<std::uint32_t>(gray.width()));
        TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, static_cast<std::uint32_t>(gray.height()));
        TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 8);
        TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, 1);
        TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
        TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
        TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
        TIFFSetField(tiff, TIFFTAG_PREDICTOR, PREDICTOR_HORIZONTAL);
        constexpr std::size_t strip_bytes = 256 << 10;
        TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP,
                     static_cast<std::uint32_t>((strip_bytes / gray.width()) + 1));
        // The predictor overwrites the row that it is given.
        std::vector<std::uint8_t> row;
        for (std::uint32_t y = 0; y < gray.height(); ++y) {
            row.assign(gray.row(y).begin(), gray.row(y).end());
            if (TIFFWriteScanline(tiff, row.data(), y, 0) < 0) {
                return false;
            }
        }
        return true;
    }

    write_context to_;
    tiff_handle tiff_;
    int pages_ = 0;
};

} // namespace

std::unique_ptr<page_writer> make_tiff_writer(const write_context& to) {
    return std::make_unique<tiff_page_writer>(to);
}

} // namespace pelpipe::cli
