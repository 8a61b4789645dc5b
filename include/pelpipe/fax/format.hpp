#pragma once

#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/extent.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// The boundary on which each row starts, in bits.
enum class fax_alignment : std::uint8_t { none = 1, byte = 8, two_bytes = 16 };

/// Where the padding of an aligned stream with EOLs goes.
enum class fax_padding : std::uint8_t {
    before_eol, ///< Fill, EOL, data: each EOL ends on the boundary, as TIFF and PDF say.
    after_eol,  ///< EOL, padding, data. The 1-D/2-D tag bit counts as data.
    after_tag,  ///< EOL, tag bit, padding, data.
};

/// Everything that decides the bits of a CCITT stream. It can be a template argument.
struct fax_format {
    /// As PDF's K. Negative: T.6 (MMR). Zero: T.4 one-dimensional (MH). Positive: T.4
    /// two-dimensional (MR), in which every K-th row is one-dimensional.
    int k = 0;
    /// An EOL stands before each row. A decoder takes EOLs and fill wherever they come anyway.
    bool end_of_line = false;
    /// RTC, or for T.6 EOFB, follows the last row. A decoder never insists on it.
    bool end_of_block = true;
    fax_alignment alignment = fax_alignment::none;
    fax_padding padding = fax_padding::before_eol;
    /// With K above 0 and no EOLs, whether each row still begins with its 1-D/2-D tag bit.
    /// PDFium and Poppler expect the bit; Ghostscript leaves it out.
    bool tag_without_eol = true;
    /// With EOLs: fill makes each row and its EOL at least this long (T.4's minimum line time).
    std::uint32_t min_row_bits = 0;
    bit_order order = bit_order::msb_first;
    /// Whether a 1 in the caller's rows is coded as black. If not, a 0 is.
    bool black_is_1 = true;

    friend constexpr bool operator==(const fax_format&, const fax_format&) noexcept = default;
};

/// No picture of this size, with sides up to `max_side`, takes more bytes in this format.
///
/// A vertical mode takes at most 7 bits and advances by a pel or more, and every other mode takes
/// less for each pel. 64 bits a row cover empty first and last runs, the EOL and the padding.
constexpr std::uint64_t max_fax_size(extent size, const fax_format& format = {}) noexcept {
    const std::uint64_t row_bits = (7 * std::uint64_t{size.width}) + 64 + format.min_row_bits;
    const std::uint64_t trailer_bytes = 14;
    return (((row_bits + 7) / 8) * size.height) + trailer_bytes;
}

} // namespace pelpipe
