#pragma once

#include "base/c_libraries.hpp"
#include "base/page.hpp"
#include "base/text.hpp"

#include <cstdint>

namespace pelpipe::cli {

/// A TIFF in memory, which libtiff has open for reading. Each thread needs its own.
class memory_tiff {
public:
    explicit memory_tiff(byte_span bytes);
    memory_tiff(const memory_tiff&) = delete;
    memory_tiff& operator=(const memory_tiff&) = delete;
    ~memory_tiff() = default;

    [[nodiscard]] TIFF* get() const { return tiff_.get(); }

    /// A field of the current directory, or TIFF's default for it, or 0.
    template <std::regular Value>
    [[nodiscard]] Value field(std::uint32_t tag) const {
        Value value{};
        TIFFGetFieldDefaulted(get(), tag, &value);
        return value;
    }

    [[nodiscard]] extent size() const {
        return {field<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
                field<std::uint32_t>(TIFFTAG_IMAGELENGTH)};
    }

private:
    static tmsize_t read(thandle_t self, void* to, tmsize_t count);
    static toff_t seek(thandle_t self, toff_t offset, int from);

    byte_span bytes_;
    std::uint64_t position_ = 0;
    tiff_handle tiff_;
};

/// Has libtiff decode the current directory's page, which is not CCITT data. It is not yet upright.
page read_tiff_samples(const memory_tiff& tiff, const limits& allowed);

} // namespace pelpipe::cli
