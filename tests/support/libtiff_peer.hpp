#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/fax/container_parameters.hpp>

#include <tiffio.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::support {

/// A TIFF of one strip in memory, through which libtiff's own CCITT codec is driven.
class libtiff_strip {
public:
    /// For `encode`. With two-dimensional T.4, libtiff's K is 4.
    libtiff_strip(extent size, const tiff_fax_fields& fields);
    /// For `decode`.
    libtiff_strip(extent size, const tiff_fax_fields& fields, std::span<const std::uint8_t> coded);
    libtiff_strip(const libtiff_strip&) = delete;
    libtiff_strip& operator=(const libtiff_strip&) = delete;
    ~libtiff_strip();

    /// TIFFWriteEncodedStrip. The bytes last until the next call.
    std::span<const std::uint8_t> encode(const bilevel_image& page);
    /// TIFFReadEncodedStrip. False if libtiff fails or warns.
    bool decode(bilevel_image& page);

private:
    void open(const char* mode);

    std::vector<std::uint8_t> file_;
    std::size_t position_ = 0;
    bool complained_ = false;
    TIFF* tiff_ = nullptr;
};

std::vector<std::uint8_t> libtiff_encode(const bilevel_image& page,
                                         const tiff_fax_fields& fields = {});
/// An empty image if libtiff fails or warns.
bilevel_image libtiff_decode(std::span<const std::uint8_t> coded, extent size,
                             const tiff_fax_fields& fields = {});

} // namespace pelpipe::support
