#pragma once

#include <pelpipe/bits/detail/byte_fields.hpp>
#include <pelpipe/core/result.hpp>
#include <pelpipe/detail/arithmetic/mq_states.hpp>
#include <pelpipe/jbig2/detail/region_flags.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

/// The segments that a JBIG2 file is made of: T.88 sections 7.2 and 7.3. Each is a header and
/// then data. The header's fields, with their sizes in bytes, are
///
///     number  flags and type  count of references  references  page    length of the data
///     4       1               1, or 4 and more     any         1 or 4  4
namespace pelpipe::detail::jb2 {

// The file's header: D.4.1 and D.4.2.
inline constexpr std::array<std::uint8_t, 8> magic{0x97, 'J', 'B', '2', '\r', '\n', 0x1A, '\n'};
inline constexpr unsigned sequential_flag = 0x01;
inline constexpr unsigned uncounted_pages_flag = 0x02;

// A segment's flags: 7.2.3.
inline constexpr unsigned segment_type_mask = 0x3F;
inline constexpr unsigned long_page_number_flag = 0x40;

// Page information: 7.4.8, with the flags of 7.4.8.5 and the striping of 7.4.8.6.
inline constexpr std::size_t page_information_bytes = 19;
inline constexpr unsigned lossless_page_flag = 0x01;
inline constexpr unsigned black_page_flag = 0x04;
inline constexpr unsigned any_operator_flag = 0x40;
inline constexpr unsigned striped_flag = 0x8000;
inline constexpr double inches_a_metre = 1 / 0.0254;

// Region information: 7.4.1, with the flags of 7.4.1.5.
inline constexpr std::size_t region_information_bytes = 17;
inline constexpr unsigned operator_mask = 0x07;
inline constexpr unsigned colour_region_flag = 0x08;

/// In the first byte of an extension: a decoder must understand it (7.4.14).
inline constexpr unsigned necessary_extension_flag = 0x80;

/// In place of a segment's length (7.2.7) or a page's height (7.4.8.2).
inline constexpr std::uint64_t unknown = 0xFFFFFFFF;
// A region of unknown length ends with a marker, and then a count of its rows (7.2.7).
inline constexpr unsigned mmr_end_marker = 0x0000;
inline constexpr unsigned end_marker_bytes = 2;
inline constexpr unsigned row_count_bytes = 4;

/// The types of 7.3. In that of a region, the two lowest bits say "immediate" and "lossless".
enum class segment_type : std::uint8_t {
    symbol_dictionary = 0,
    intermediate_text_region = 4,
    text_region = 6,
    lossless_text_region = 7,
    pattern_dictionary = 16,
    intermediate_halftone_region = 20,
    halftone_region = 22,
    lossless_halftone_region = 23,
    intermediate_generic_region = 36,
    generic_region = 38,
    lossless_generic_region = 39,
    intermediate_refinement_region = 40,
    refinement_region = 42,
    lossless_refinement_region = 43,
    page_information = 48,
    end_of_page = 49,
    end_of_stripe = 50,
    end_of_file = 51,
    profiles = 52,
    code_table = 53,
    colour_palette = 54,
    extension = 62,
};

struct segment {
    segment_type type{};
    std::uint64_t number = 0;
    std::span<const std::uint8_t> references; ///< Numbers, of `reference_bytes` each.
    std::uint64_t page = 0;
    std::uint64_t length = 0; ///< As the header states it.
    std::span<const std::uint8_t> data;
    std::size_t offset = 0; ///< Of the header, in bytes.

    /// 7.2.5: a reference is to a lower number, and is just wide enough for any of those.
    [[nodiscard]] unsigned reference_bytes() const noexcept {
        const unsigned short_bytes = number <= 256 ? 1 : 2;
        return number <= 65536 ? short_bytes : 4;
    }
    /// For a region, the intermediate type that is coded as it is.
    [[nodiscard]] segment_type region_kind() const noexcept {
        return static_cast<segment_type>(static_cast<unsigned>(type) & ~3U);
    }
    [[nodiscard]] bool is_immediate_region() const noexcept {
        return type < segment_type::page_information && type != region_kind();
    }
    [[nodiscard]] bool is_immediate_generic_region() const noexcept {
        return type == segment_type::generic_region ||
               type == segment_type::lossless_generic_region;
    }
    [[nodiscard]] error fault(errc code, const char* message) const noexcept {
        return {code, message, 0, 8 * std::uint64_t{offset}};
    }
};

inline error cut_short(std::size_t offset) noexcept {
    return {errc::truncated, "the JBIG2 data ends inside a segment", 0, 8 * std::uint64_t{offset}};
}

/// Takes the list of the segments that `found` refers to. False if its count is not valid.
inline bool read_references(field_reader& in, segment& found) noexcept {
    // 7.2.4: the top three bits are the count, or say that the next 29 are.
    constexpr std::uint64_t max_short_count = 4;
    constexpr std::uint64_t long_form = 7;
    const std::uint64_t first = in.number(1);
    std::uint64_t count = first >> 5;
    if (count == long_form) {
        count = ((first & 0x1F) << 24) | in.number(3);
        const std::uint64_t retention_bits = count + 1;
        in.take((retention_bits + 7) / 8);
    } else if (count > max_short_count) {
        return false;
    }
    found.references = in.take(count * found.reference_bytes());
    return true;
}

inline result<segment> read_header(field_reader& in) noexcept {
    segment found;
    found.offset = in.size();
    found.number = in.number(4);
    const std::uint64_t flags = in.number(1);
    found.type = static_cast<segment_type>(flags & segment_type_mask);
    if (!read_references(in, found)) {
        return found.fault(errc::bad_header, "a JBIG2 segment miscounts those that it refers to");
    }
    found.page = in.number((flags & long_page_number_flag) != 0 ? 4 : 1);
    found.length = in.number(4);
    if (in.cut_short()) {
        return cut_short(found.offset);
    }
    return found;
}

/// The length of the region that `data` starts with: up to its end marker and count of rows. If
/// there is no marker, it is longer than the data.
inline std::uint64_t find_length(std::span<const std::uint8_t> data) noexcept {
    if (data.size() > region_information_bytes) {
        const unsigned flags = data[region_information_bytes];
        const bool is_mmr = (flags & mmr_flag) != 0;
        // Two bytes for each adaptive pel: 4 or 12 in template 0, and one in the others.
        const std::size_t template_0_bytes = (flags & extended_template_flag) != 0 ? 24 : 8;
        const std::size_t adaptive_bytes = (flags & template_mask) == 0 ? template_0_bytes : 2;
        const unsigned marker = is_mmr ? mmr_end_marker : mq_end_marker;
        for (std::size_t at = region_information_bytes + 1 + (is_mmr ? 0 : adaptive_bytes);
             at + 1 < data.size(); ++at) {
            if (((unsigned{data[at]} << 8) | data[at + 1]) == marker) {
                return std::uint64_t{at} + end_marker_bytes + row_count_bytes;
            }
        }
    }
    return std::uint64_t{data.size()} + 1;
}

/// Takes the data of the segment whose header is `found` from `in`, which reads `bytes`.
inline status read_data(field_reader& in, std::span<const std::uint8_t> bytes,
                        segment& found) noexcept {
    if (found.length == unknown && !found.is_immediate_generic_region()) {
        return found.fault(errc::bad_header, "only a generic region may be of unknown length");
    }
    found.data =
        in.take(found.length == unknown ? find_length(bytes.subspan(in.size())) : found.length);
    return in.cut_short() ? status{cut_short(found.offset)} : status{};
}

} // namespace pelpipe::detail::jb2
