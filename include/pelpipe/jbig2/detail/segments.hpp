#pragma once

#include <pelpipe/bits/detail/byte_fields.hpp>
#include <pelpipe/core/result.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

/// The segments that a JBIG2 file is made of: T.88 sections 7.2 and 7.3.
namespace pelpipe::detail::jb2 {

inline constexpr std::array<std::uint8_t, 8> magic{0x97, 'J', 'B', '2', '\r', '\n', 0x1A, '\n'};
inline constexpr unsigned sequential_flag = 0x01;
inline constexpr unsigned uncounted_pages_flag = 0x02;

inline constexpr unsigned long_page_number_flag = 0x40;
inline constexpr unsigned lossless_page_flag = 0x01;
inline constexpr unsigned black_page_flag = 0x04;
inline constexpr unsigned any_operator_flag = 0x40;
inline constexpr unsigned striped_flag = 0x8000;
inline constexpr unsigned colour_region_flag = 0x08;

/// In place of a segment's length or a page's height.
inline constexpr std::uint64_t unknown = 0xFFFFFFFF;
inline constexpr std::size_t region_information_bytes = 17;
inline constexpr double inches_a_metre = 1 / 0.0254;

enum class segment_type : std::uint8_t {
    generic_region = 38,
    lossless_generic_region = 39,
    page_information = 48,
    end_of_page = 49,
    end_of_stripe = 50,
    end_of_file = 51,
    profiles = 52,
    extension = 62,
};

struct segment {
    segment_type type{};
    std::uint64_t page = 0;
    std::uint64_t length = 0; ///< As the header states it.
    std::span<const std::uint8_t> data;
    std::size_t offset = 0; ///< Of the header, in bytes.

    [[nodiscard]] bool is_region() const noexcept {
        return type == segment_type::generic_region ||
               type == segment_type::lossless_generic_region;
    }
    [[nodiscard]] error fault(errc code, const char* message) const noexcept {
        return {code, message, 0, 8 * std::uint64_t{offset}};
    }
};

/// Why a segment that is not a `segment_type` is refused.
constexpr const char* refusal(segment_type type) noexcept {
    switch (static_cast<unsigned>(type)) {
    case 0:
        return "JBIG2 symbol dictionaries are not supported, only generic regions";
    case 4:
    case 6:
    case 7:
        return "JBIG2 text regions are not supported, only generic regions";
    case 16:
        return "JBIG2 pattern dictionaries are not supported, only generic regions";
    case 20:
    case 22:
    case 23:
        return "JBIG2 halftone regions are not supported, only generic regions";
    case 36:
        return "JBIG2 intermediate regions are not supported, only immediate generic regions";
    case 40:
    case 42:
    case 43:
        return "JBIG2 refinement regions are not supported, only generic regions";
    case 53:
        return "JBIG2 code tables are not supported, only generic regions";
    case 54:
        return "JBIG2 colour palettes are not supported";
    default:
        return "the JBIG2 segment is of a reserved type";
    }
}

inline error cut_short(std::size_t offset) noexcept {
    return {errc::truncated, "the JBIG2 data ends inside a segment", 0, 8 * std::uint64_t{offset}};
}

inline result<segment> read_header(field_reader& in) noexcept {
    segment found;
    found.offset = in.size();
    const std::uint64_t number = in.number(4);
    const std::uint64_t flags = in.number(1);
    found.type = static_cast<segment_type>(flags & 0x3F);

    // The segments that this one refers to, which no generic region needs.
    const std::uint64_t first = in.number(1);
    std::uint64_t referred = first >> 5;
    if (referred == 7) {
        referred = ((first & 0x1F) << 24) | in.number(3);
        in.take((referred + 8) / 8);
    } else if (referred > 4) {
        return found.fault(errc::bad_header, "a JBIG2 segment miscounts those that it refers to");
    }
    const unsigned short_number_bytes = number <= 256 ? 1 : 2;
    in.take(referred * (number <= 65536 ? short_number_bytes : 4));

    found.page = in.number((flags & long_page_number_flag) != 0 ? 4 : 1);
    found.length = in.number(4);
    if (in.cut_short()) {
        return cut_short(found.offset);
    }
    return found;
}

/// The length of the region that `data` starts with: up to its end mark, and a count of rows.
/// Beyond the data, if there is no mark.
inline std::uint64_t find_length(std::span<const std::uint8_t> data) noexcept {
    if (data.size() > region_information_bytes) {
        const unsigned flags = data[region_information_bytes];
        const bool is_mmr = (flags & 1) != 0;
        const std::size_t adaptive_bytes = (flags & 6) == 0 ? 8 : 2;
        const unsigned mark = is_mmr ? 0x0000 : 0xFFAC;
        for (std::size_t at = region_information_bytes + 1 + (is_mmr ? 0 : adaptive_bytes);
             at + 1 < data.size(); ++at) {
            if (((unsigned{data[at]} << 8) | data[at + 1]) == mark) {
                return std::uint64_t{at} + 6;
            }
        }
    }
    return std::uint64_t{data.size()} + 1;
}

/// Takes the data of the segment whose header is `found` from `in`, which reads `bytes`.
inline status read_data(field_reader& in, std::span<const std::uint8_t> bytes,
                        segment& found) noexcept {
    if (found.length == unknown && !found.is_region()) {
        return found.fault(errc::bad_header, "only a generic region may be of unknown length");
    }
    found.data =
        in.take(found.length == unknown ? find_length(bytes.subspan(in.size())) : found.length);
    return in.cut_short() ? status{cut_short(found.offset)} : status{};
}

} // namespace pelpipe::detail::jb2
