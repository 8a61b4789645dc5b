#include "libtiff_peer.hpp"

#include <algorithm>
#include <cstdarg>
#include <stdexcept>

namespace pelpipe::support {

libtiff_strip::libtiff_strip(extent size, const tiff_fax_fields& fields) {
    open("w");
    TIFFSetField(tiff_, TIFFTAG_IMAGEWIDTH, static_cast<std::uint32_t>(size.width));
    TIFFSetField(tiff_, TIFFTAG_IMAGELENGTH, static_cast<std::uint32_t>(size.height));
    TIFFSetField(tiff_, TIFFTAG_ROWSPERSTRIP, static_cast<std::uint32_t>(size.height));
    TIFFSetField(tiff_, TIFFTAG_BITSPERSAMPLE, 1);
    TIFFSetField(tiff_, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISWHITE);
    TIFFSetField(tiff_, TIFFTAG_COMPRESSION, fields.compression);
    TIFFSetField(tiff_, TIFFTAG_FILLORDER, fields.fill_order);
    TIFFSetField(tiff_, TIFFTAG_XRESOLUTION, 204.0);
    TIFFSetField(tiff_, TIFFTAG_YRESOLUTION, 196.0);
    if (fields.compression == COMPRESSION_CCITTFAX3) {
        TIFFSetField(tiff_, TIFFTAG_GROUP3OPTIONS, fields.t4_options);
    }
}

libtiff_strip::libtiff_strip(extent size, const tiff_fax_fields& fields,
                             std::span<const std::uint8_t> coded)
    : libtiff_strip(size, fields) {
    std::vector<std::uint8_t> strip{coded.begin(), coded.end()};
    TIFFWriteRawStrip(tiff_, 0, strip.data(), std::ssize(strip));
    TIFFClose(tiff_);
    open("r");
}

libtiff_strip::~libtiff_strip() {
    if (tiff_ != nullptr) {
        TIFFClose(tiff_);
    }
}

std::span<const std::uint8_t> libtiff_strip::encode(const bilevel_image& page) {
    // libtiff changes its input only to swap the bytes of wider samples.
    auto* pels = const_cast<std::uint8_t*>(page.data());
    if (TIFFWriteEncodedStrip(tiff_, 0, pels, std::ssize(page.bytes())) < 0) {
        throw std::runtime_error("libtiff cannot encode the page");
    }
    return std::span{file_}.subspan(TIFFGetStrileOffset(tiff_, 0),
                                    TIFFGetStrileByteCount(tiff_, 0));
}

bool libtiff_strip::decode(bilevel_image& page) {
    const tmsize_t size = std::ssize(page.bytes());
    return TIFFReadEncodedStrip(tiff_, 0, page.data(), size) == size && !complained_;
}

void libtiff_strip::open(const char* mode) {
    static constexpr auto self = [](void* handle) { return static_cast<libtiff_strip*>(handle); };
    const auto read = [](thandle_t handle, void* to, tmsize_t wanted) {
        libtiff_strip& strip = *self(handle);
        const std::size_t start = std::min(strip.position_, strip.file_.size());
        const std::size_t count =
            std::min(static_cast<std::size_t>(wanted), strip.file_.size() - start);
        std::copy_n(strip.file_.data() + start, count, static_cast<std::uint8_t*>(to));
        strip.position_ += count;
        return static_cast<tmsize_t>(count);
    };
    const auto write = [](thandle_t handle, void* from, tmsize_t count) {
        libtiff_strip& strip = *self(handle);
        const std::size_t end = strip.position_ + static_cast<std::size_t>(count);
        strip.file_.resize(std::max(strip.file_.size(), end));
        std::copy_n(static_cast<std::uint8_t*>(from), count, strip.file_.data() + strip.position_);
        strip.position_ = end;
        return count;
    };
    const auto seek = [](thandle_t handle, toff_t offset, int whence) -> toff_t {
        libtiff_strip& strip = *self(handle);
        const std::size_t base = whence == SEEK_CUR ? strip.position_ : strip.file_.size();
        return strip.position_ = (whence == SEEK_SET ? 0 : base) + offset;
    };
    const auto size = [](thandle_t handle) -> toff_t { return self(handle)->file_.size(); };
    const auto map = [](thandle_t handle, void** base, toff_t* length) {
        *base = self(handle)->file_.data();
        *length = self(handle)->file_.size();
        return 1;
    };
    const auto complain = [](TIFF*, void* handle, const char*, const char*, va_list) {
        self(handle)->complained_ = true;
        return 1;
    };
    TIFFOpenOptions* options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetErrorHandlerExtR(options, complain, this);
    TIFFOpenOptionsSetWarningHandlerExtR(options, complain, this);
    position_ = 0;
    tiff_ = TIFFClientOpenExt(
        "memory", mode, this, read, write, seek, [](thandle_t) { return 0; }, size, map,
        [](thandle_t, void*, toff_t) {}, options);
    TIFFOpenOptionsFree(options);
    if (tiff_ == nullptr) {
        throw std::runtime_error("libtiff cannot open the strip");
    }
}

std::vector<std::uint8_t> libtiff_encode(const bilevel_image& page, const tiff_fax_fields& fields) {
    libtiff_strip strip{page.size(), fields};
    const std::span<const std::uint8_t> coded = strip.encode(page);
    return {coded.begin(), coded.end()};
}

bilevel_image libtiff_decode(std::span<const std::uint8_t> coded, extent size,
                             const tiff_fax_fields& fields) {
    bilevel_image page{size};
    return libtiff_strip{size, fields, coded}.decode(page) ? page : bilevel_image{};
}

} // namespace pelpipe::support
