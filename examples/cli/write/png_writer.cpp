#include "writer.hpp"

#include "base/c_libraries.hpp"
#include "base/failure.hpp"

#include <png.h>

#include <cmath>
#include <utility>

namespace pelpipe::cli {
namespace {

class png_encoder {
public:
    png_encoder() = default;
    png_encoder(const png_encoder&) = delete;
    png_encoder& operator=(const png_encoder&) = delete;
    ~png_encoder() { png_destroy_write_struct(&png_, &info_); }

    template <class View>
    std::vector<std::uint8_t> write(View picture, const resolution& density) {
        constexpr bool bits = std::same_as<View, bilevel_view>;
        if (info_ == nullptr) {
            throw std::bad_alloc{};
        }
        const bool done = completes(landing_, [&] {
            png_set_write_fn(png_, &bytes_, append, [](png_structp) {});
            png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
            png_set_IHDR(png_, info_, static_cast<png_uint_32>(picture.width()),
                         static_cast<png_uint_32>(picture.height()), bits ? 1 : 8,
                         PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                         PNG_FILTER_TYPE_DEFAULT);
            set_density(density);
            png_write_info(png_, info_);
            if (bits) {
                png_set_invert_mono(png_);
            }
            for (std::size_t y = 0; y < picture.height(); ++y) {
                png_write_row(png_, picture.row(y).data());
            }
            png_write_end(png_, nullptr);
        });
        if (!done) {
            throw failure("libpng cannot write the picture: " + message_);
        }
        return std::move(bytes_);
    }

private:
    static void append(png_structp png, png_bytep block, std::size_t size) {
        auto& bytes = *static_cast<std::vector<std::uint8_t>*>(png_get_io_ptr(png));
        bytes.insert(bytes.end(), block, block + size);
    }

    static void give_up(png_structp png, png_const_charp message) {
        auto* const self = static_cast<png_encoder*>(png_get_error_ptr(png));
        self->message_ = message;
        std::longjmp(self->landing_, 1);
    }

    void set_density(const resolution& density) {
        if (density.known()) {
            const double scale = density.per_inch ? 1 / 0.0254 : 100;
            png_set_pHYs(png_, info_, static_cast<png_uint_32>(std::lround(density.x * scale)),
                         static_cast<png_uint_32>(std::lround(density.y * scale)),
                         density.per_inch ? PNG_RESOLUTION_METER : PNG_RESOLUTION_UNKNOWN);
        }
    }

    std::vector<std::uint8_t> bytes_;
    std::string message_;
    std::jmp_buf landing_{};
    png_structp png_ = png_create_write_struct(PNG_LIBPNG_VER_STRING, this, give_up, nullptr);
    png_infop info_ = png_create_info_struct(png_);
};

class png_page_writer : public page_writer {
public:
    explicit png_page_writer(output_file& file) : file_(&file) {}

    ordered_step prepare(page picture, const any_pipeline* /*chain*/) override {
        return [this, bytes = png_bytes(view_of(picture.image), picture.resolution)] {
            (*file_)(bytes);
        };
    }

private:
    output_file* file_;
};

} // namespace

std::vector<std::uint8_t> png_bytes(const any_view& picture, const resolution& density) {
    return std::visit([&](auto pels) { return png_encoder{}.write(pels, density); }, picture);
}

std::unique_ptr<page_writer> make_png_writer(const write_context& to) {
    return std::make_unique<png_page_writer>(to.file);
}

} // namespace pelpipe::cli
