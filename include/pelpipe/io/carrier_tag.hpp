#pragma once

#include <pelpipe/io/detail/crc32.hpp>
#include <pelpipe/io/detail/pipeline_name.hpp>
#include <pelpipe/pipeline/fax_carrier.hpp>

#include <charconv>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pelpipe {

/// What must travel beside a carried fax page for `from_fax_page` to restore the picture.
struct carrier_tag {
    std::string pipeline;
    extent size; ///< Of the original picture.
    std::vector<std::uint8_t> side_data;
    std::uint32_t page_checksum = 0;

    /// Whether `page` is still the one that the tag was written for.
    [[nodiscard]] bool matches(const bilevel_image& page) const noexcept {
        return detail::crc32_of(page.bytes()) == page_checksum;
    }
};

namespace detail {

inline constexpr std::string_view carrier_prefix = "pelpipe/";

inline std::uint32_t crc32_of_text(std::string_view text) noexcept {
    return crc32_of({reinterpret_cast<const std::uint8_t*>(text.data()), text.size()});
}

inline void append_hex(std::string& text, std::uint32_t value, unsigned digits) {
    while (digits-- != 0) {
        text += "0123456789abcdef"[(value >> (4 * digits)) & 15U];
    }
}

/// Whether all of `text` is one number.
template <std::unsigned_integral Number>
bool parse_whole(std::string_view text, Number& value, int base) noexcept {
    const char* const first = text.data();
    const auto [last, failure] = std::from_chars(first, first + text.size(), value, base);
    return failure == std::errc{} && last == first + text.size();
}

/// What stands between `key` and the next space.
constexpr std::string_view carrier_value(std::string_view text, std::string_view key) noexcept {
    const std::size_t at = text.find(key);
    text.remove_prefix(at == std::string_view::npos ? text.size() : at + key.size());
    return text.substr(0, text.find(' '));
}

} // namespace detail

/// The tag as one line of ASCII, such as a TIFF's ImageDescription can hold.
inline result<std::string> write_carrier_tag(std::string_view pipeline,
                                             const carried_picture& carried) {
    if (!detail::is_pipeline_name(pipeline)) {
        return detail::bad_pipeline_name;
    }
    if (carried.size.empty()) {
        return error{errc::invalid_argument, "the carried picture has no pels"};
    }
    std::string text{detail::carrier_prefix};
    text.append("1 pipeline=").append(pipeline);
    text.append(" width=").append(std::to_string(carried.size.width));
    text.append(" height=").append(std::to_string(carried.size.height)).append(" side=");
    for (const std::uint8_t byte : carried.side_data) {
        detail::append_hex(text, byte, 2);
    }
    detail::append_hex(text.append(" page="), detail::crc32_of(carried.page.bytes()), 8);
    const std::uint32_t checksum = detail::crc32_of_text(text);
    detail::append_hex(text.append(" crc="), checksum, 8);
    return text;
}

/// Whether `text` is meant as a carrier tag, and is not someone's description of the page.
constexpr bool is_carrier_tag(std::string_view text) noexcept {
    return text.starts_with(detail::carrier_prefix) &&
           text.find(" pipeline=") != std::string_view::npos;
}

inline result<carrier_tag> read_carrier_tag(std::string_view text) {
    using detail::carrier_value;
    using detail::parse_whole;
    if (carrier_value(text, detail::carrier_prefix) != "1") {
        return error{errc::unsupported, "the pipeline's tag has a format version other than 1"};
    }
    std::uint32_t checksum = 0;
    if (!parse_whole(carrier_value(text, " crc="), checksum, 16) ||
        checksum != detail::crc32_of_text(text.substr(0, text.find(" crc=")))) {
        return error{errc::bad_checksum, "the checksum of the pipeline's tag does not match"};
    }
    carrier_tag tag;
    tag.pipeline = carrier_value(text, " pipeline=");
    const std::string_view side = carrier_value(text, " side=");
    bool whole = side.size() % 2 == 0 &&
                 parse_whole(carrier_value(text, " width="), tag.size.width, 10) &&
                 parse_whole(carrier_value(text, " height="), tag.size.height, 10) &&
                 parse_whole(carrier_value(text, " page="), tag.page_checksum, 16);
    tag.side_data.resize(side.size() / 2);
    for (std::size_t i = 0; whole && i < tag.side_data.size(); ++i) {
        whole = parse_whole(side.substr(2 * i, 2), tag.side_data[i], 16);
    }
    if (!whole || tag.size.empty() || !detail::is_pipeline_name(tag.pipeline)) {
        return error{errc::bad_header, "a field of the pipeline's tag is missing or malformed"};
    }
    return tag;
}

} // namespace pelpipe
