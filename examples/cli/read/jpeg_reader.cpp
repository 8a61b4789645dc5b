#include "reader.hpp"

#include "base/c_libraries.hpp"
#include "base/failure.hpp"

#include <array>
#include <cstdio>

// jpeglib.h needs FILE and size_t before it, and jerror.h needs jpeglib.h.
#include <jpeglib.h>

#include <jerror.h>

namespace pelpipe::cli {
namespace {

class jpeg_decoder {
public:
    jpeg_decoder() {
        jpeg_.err = jpeg_std_error(&errors_);
        jpeg_.client_data = this;
        errors_.error_exit = give_up;
        errors_.emit_message = warn;
    }
    jpeg_decoder(const jpeg_decoder&) = delete;
    jpeg_decoder& operator=(const jpeg_decoder&) = delete;
    ~jpeg_decoder() { jpeg_destroy_decompress(&jpeg_); }

    stored_page read(byte_span bytes, const limits& allowed) {
        call([&] {
            jpeg_create_decompress(&jpeg_);
            jpeg_mem_src(&jpeg_, bytes.data(), bytes.size());
            jpeg_save_markers(&jpeg_, JPEG_APP0 + 1, 0xFFFF);
            jpeg_read_header(&jpeg_, TRUE);
        });
        const extent size{jpeg_.image_width, jpeg_.image_height};
        const auto channels = static_cast<unsigned>(jpeg_.num_components);
        if (channels != 1 && channels != 3 && channels != 4) {
            throw failure("the JPEG picture is not gray, RGB or CMYK");
        }
        // libjpeg holds all the coefficients of a picture that comes in several scans.
        check(allowed.check(size, jpeg_has_multiple_scans(&jpeg_) != 0 ? 16 * channels : 8));
        const orientation direction = stored_direction();
        page decoded = read_rows(size, channels);
        decoded.resolution = density();
        if (!first_warning_.empty()) {
            decoded.report(finding::damage, "damaged JPEG data: " + first_warning_);
        }
        turn_upright(decoded, direction, allowed);
        return already_decoded(channels == 1 ? "gray DCT" : "colour DCT", std::move(decoded));
    }

private:
    static void give_up(j_common_ptr jpeg) {
        std::longjmp(static_cast<jpeg_decoder*>(jpeg->client_data)->landing_, 1);
    }

    static void warn(j_common_ptr jpeg, int level) {
        auto* const self = static_cast<jpeg_decoder*>(jpeg->client_data);
        const int code = jpeg->err->msg_code;
        const bool harmless = code == JWRN_JFIF_MAJOR || code == JWRN_ADOBE_XFORM;
        if (level < 0 && !harmless && self->first_warning_.empty()) {
            self->first_warning_ = self->message();
        }
    }

    std::string message() {
        std::array<char, JMSG_LENGTH_MAX> text{};
        errors_.format_message(reinterpret_cast<j_common_ptr>(&jpeg_), text.data());
        return text.data();
    }

    template <std::invocable Calls>
    void call(Calls calls) {
        if (!completes(landing_, calls)) {
            throw failure("the JPEG file cannot be read: " + message());
        }
    }

    page read_rows(extent size, unsigned channels) {
        call([&] { jpeg_start_decompress(&jpeg_); });
        const unsigned colours = std::min(channels, 3U);
        gray_image image{size};
        gray_converter converter{colours, 255};
        std::vector<JSAMPLE> raw(size.width * channels);
        std::vector<std::uint16_t> samples(size.width * colours);
        for (std::size_t y = 0; y < size.height; ++y) {
            JSAMPROW row = raw.data();
            call([&] { jpeg_read_scanlines(&jpeg_, &row, 1); });
            if (channels == 4) {
                // Adobe's programs store the inks inverted, and all others have followed them.
                for (std::size_t i = 0; i < samples.size(); ++i) {
                    const JSAMPLE* const inks = &raw[4 * (i / 3)];
                    samples[i] = static_cast<std::uint16_t>(((inks[i % 3] * inks[3]) + 127) / 255);
                }
            } else {
                std::ranges::copy(raw, samples.begin());
            }
            converter.convert(samples, image.row(y));
        }
        return page_from(std::move(image), converter.dropped());
    }

    [[nodiscard]] resolution density() const {
        const double scale = jpeg_.density_unit == 2 ? 2.54 : 1;
        const resolution stated{scale * jpeg_.X_density, scale * jpeg_.Y_density,
                                jpeg_.density_unit != 0};
        return stated.per_inch || stated.x != stated.y ? stated : resolution{};
    }

    [[nodiscard]] orientation stored_direction() const {
        constexpr std::string_view signature{"Exif\0\0", 6};
        for (jpeg_saved_marker_ptr marker = jpeg_.marker_list; marker != nullptr;
             marker = marker->next) {
            const byte_span data{marker->data, marker->data_length};
            if (as_text(data).starts_with(signature)) {
                return exif_orientation(data.subspan(signature.size()));
            }
        }
        return orientation::top_left;
    }

    jpeg_decompress_struct jpeg_{};
    jpeg_error_mgr errors_{};
    std::jmp_buf landing_{};
    std::string first_warning_;
};

} // namespace

void read_jpeg_file(const read_context& file) {
    file.found(jpeg_decoder{}.read(file.bytes, file.wanted.limits));
}

} // namespace pelpipe::cli
