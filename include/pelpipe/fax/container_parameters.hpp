#pragma once

#include <pelpipe/core/extent.hpp>
#include <pelpipe/core/result.hpp>
#include <pelpipe/fax/format.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// The entries of PDF's CCITTFaxDecode dictionary, with PDF's defaults.
struct pdf_fax_parameters {
    int k = 0;
    bool end_of_line = false;
    bool encoded_byte_align = false;
    std::size_t columns = 1728;
    std::size_t rows = 0; ///< 0 if not known.
    bool end_of_block = true;
    bool black_is_1 = false;

    [[nodiscard]] constexpr extent size() const noexcept { return {columns, rows}; }
    [[nodiscard]] constexpr fax_format format() const noexcept {
        return {.k = k,
                .end_of_line = end_of_line,
                .end_of_block = end_of_block,
                .alignment = encoded_byte_align ? fax_alignment::byte : fax_alignment::none,
                .black_is_1 = black_is_1};
    }
};

/// The TIFF fields that describe a CCITT strip or tile, with TIFF's defaults.
struct tiff_fax_fields {
    std::uint16_t compression = 4; ///< 2, 3, 4 or 32771.
    std::uint32_t t4_options = 0;  ///< Bit 0: two-dimensional. Bit 2: EOLs end on a byte.
    std::uint16_t fill_order = 1;

    /// The format whose rows are the strip's samples, which PhotometricInterpretation explains.
    [[nodiscard]] constexpr result<fax_format> format() const noexcept {
        const bit_order order = fill_order == 2 ? bit_order::lsb_first : bit_order::msb_first;
        switch (compression) {
        case 2:
            return fax_format{
                .end_of_block = false, .alignment = fax_alignment::byte, .order = order};
        case 3:
            return fax_format{.k = (t4_options & 1U) != 0 ? 4 : 0,
                              .end_of_line = true,
                              .end_of_block = false,
                              .alignment = (t4_options & 4U) != 0 ? fax_alignment::byte
                                                                  : fax_alignment::none,
                              .order = order};
        case 4:
            return fax_format{.k = -1, .order = order};
        case 32771:
            return fax_format{
                .end_of_block = false, .alignment = fax_alignment::two_bytes, .order = order};
        default:
            return error{errc::unsupported, "the TIFF compression is not 2, 3, 4 or 32771"};
        }
    }
};

} // namespace pelpipe
