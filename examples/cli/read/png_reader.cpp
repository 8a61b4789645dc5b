#include "png_chunks.hpp"
#include "reader.hpp"
#include "trailing_bytes.hpp"

#include "base/c_libraries.hpp"
#include "base/failure.hpp"

#include <png.h>

#include <cstring>

namespace pelpipe::cli {
namespace {

class png_decoder {
public:
    explicit png_decoder(byte_span bytes) : rest_(bytes) {
        if (info_ == nullptr) {
            png_destroy_read_struct(&png_, nullptr, nullptr);
            throw std::bad_alloc{};
        }
    }
    png_decoder(const png_decoder&) = delete;
    png_decoder& operator=(const png_decoder&) = delete;
    ~png_decoder() { png_destroy_read_struct(&png_, &info_, nullptr); }

    /// libpng gives up on a wrong Adler-32 that it reads along with the last row. If it is given
    /// the data a byte at a time, it has that row first.
    void read_bytewise() { png_set_compression_buffer_size(png_, 1); }
    [[nodiscard]] bool failed_at_checksum() const {
        return message_.ends_with("incorrect data check");
    }

    stored_page read(const limits& allowed) {
        call([&] {
            png_set_crc_action(png_, PNG_CRC_WARN_USE, PNG_CRC_WARN_DISCARD);
            png_set_read_fn(png_, this, supply);
            png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
            png_read_info(png_, info_);
        });
        size_ = {png_get_image_width(png_, info_), png_get_image_height(png_, info_)};
        const int type = png_get_color_type(png_, info_);
        const int depth = png_get_bit_depth(png_, info_);
        const char* const colour = (type & PNG_COLOR_MASK_COLOR) != 0 ? "colour" : "gray";
        const std::string coding = std::to_string(depth) + "-bit " +
                                   (type == PNG_COLOR_TYPE_PALETTE ? "palette" : colour) +
                                   ((type & PNG_COLOR_MASK_ALPHA) != 0 ? " with alpha" : "");
        const bool keyed = png_get_valid(png_, info_, PNG_INFO_tRNS) != 0;
        if (keyed) {
            chunks_.take("tRNS");
        }
        const bool bits = depth == 1 && type == PNG_COLOR_TYPE_GRAY && !keyed;
        check(allowed.check(size_, bits ? 1 : 8));
        page decoded = bits ? read_bits() : read_samples(allowed);
        if (!completes(landing_, [&] { png_read_end(png_, info_); })) {
            decoded.report(finding::damage,
                           "the PNG file is damaged after its last row: " + message_);
        } else if (const std::optional<finding> found = trailing_bytes(rest_)) {
            decoded.findings.push_back(*found);
        }
        chunks_.apply(png_, info_, decoded, allowed);
        return already_decoded(coding, std::move(decoded));
    }

private:
    static void supply(png_structp png, png_bytep to, std::size_t count) {
        auto* const self = static_cast<png_decoder*>(png_get_io_ptr(png));
        byte_span& rest = self->rest_;
        if (count > rest.size()) {
            png_error(png, "it is cut short");
        }
        std::memcpy(to, rest.data(), count);
        self->chunks_.see(png, rest.first(count));
        rest = rest.subspan(count);
    }

    static void warn(png_structp png, png_const_charp message) {
        static_cast<png_decoder*>(png_get_error_ptr(png))->chunks_.warn(png, message);
    }

    static void give_up(png_structp png, png_const_charp message) {
        auto* const self = static_cast<png_decoder*>(png_get_error_ptr(png));
        self->message_ = message;
        std::longjmp(self->landing_, 1);
    }

    template <std::invocable Calls>
    void call(Calls calls) {
        if (!completes(landing_, calls)) {
            throw failure("the PNG file cannot be read: " + message_);
        }
    }

    int start_rows() {
        int passes = 1;
        call([&] {
            passes = png_set_interlace_handling(png_);
            png_read_update_info(png_, info_);
        });
        return passes;
    }

    page read_bits() {
        png_set_invert_mono(png_);
        bilevel_image image{size_};
        for (int pass = start_rows(); pass > 0; --pass) {
            for (std::size_t y = 0; y < size_.height; ++y) {
                call([&] { png_read_row(png_, image.row(y).data(), nullptr); });
                image.row(y).back() &= last_byte_mask(size_.width);
            }
        }
        return page_from(std::move(image));
    }

    page read_samples(const limits& allowed) {
        png_set_expand(png_);
        const int passes = start_rows();
        const unsigned channels = png_get_channels(png_, info_);
        const bool deep = png_get_bit_depth(png_, info_) == 16;
        // An interlaced picture is held whole until its last pass.
        const extent held{size_.width, passes > 1 ? size_.height : 1};
        check(allowed.check(held, channels * (deep ? 16 : 8)));
        gray_image raw{{png_get_rowbytes(png_, info_), held.height}};
        gray_image image{size_};
        gray_converter converter{channels, static_cast<std::uint16_t>(deep ? 65535 : 255)};
        std::vector<std::uint16_t> samples(size_.width * channels);
        for (int pass = passes; pass > 0; --pass) {
            for (std::size_t y = 0; y < size_.height; ++y) {
                std::uint8_t* const row = raw.row(y % held.height).data();
                call([&] { png_read_row(png_, row, nullptr); });
                if (pass == 1) {
                    for (std::size_t i = 0; i < samples.size(); ++i) {
                        samples[i] = static_cast<std::uint16_t>(
                            deep ? png_get_uint_16(row + (2 * i)) : row[i]);
                    }
                    converter.convert(samples, image.row(y));
                }
            }
        }
        return page_from(std::move(image), converter.dropped(), converter.saw_transparency());
    }

    byte_span rest_;
    extent size_;
    png_chunks chunks_;
    std::string message_;
    std::jmp_buf landing_{};
    png_structp png_ = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, give_up, warn);
    png_infop info_ = png_create_info_struct(png_);
};

stored_page read_png(byte_span bytes, const limits& allowed) {
    png_decoder decoder{bytes};
    try {
        return decoder.read(allowed);
    } catch (const failure&) {
        if (!decoder.failed_at_checksum()) {
            throw;
        }
    }
    png_decoder again{bytes};
    again.read_bytewise();
    return again.read(allowed);
}

} // namespace

void read_png_file(const read_context& file) {
    file.found(read_png(file.bytes, file.wanted.limits));
}

} // namespace pelpipe::cli
