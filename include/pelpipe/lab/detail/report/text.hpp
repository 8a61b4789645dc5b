#pragma once

#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>

// Numbers as text that no locale changes, and users' text as text that nothing runs.
namespace pelpipe::detail::report {

/// With exactly `decimals` digits after the point, of which there are few; "inf" if it is infinite.
inline std::string decimal(double value, int decimals) {
    std::array<char, 2 * std::size_t{std::numeric_limits<double>::max_exponent10}> text{};
    char* const first = text.data();
    return {
        first,
        std::to_chars(first, first + text.size(), value, std::chars_format::fixed, decimals).ptr};
}

/// Whether a byte of UTF-8 begins a character.
constexpr bool begins_character(char byte) noexcept {
    return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U;
}

inline std::size_t character_count(std::string_view text) noexcept {
    std::size_t count = 0;
    for (const char byte : text) {
        count += begins_character(byte) ? 1U : 0U;
    }
    return count;
}

/// With a question mark for each control character, so that a terminal only shows it.
inline std::string without_controls(std::string_view text) {
    std::string shown{text};
    for (char& c : shown) {
        c = static_cast<unsigned char>(c) < ' ' || c == '\x7F' ? '?' : c;
    }
    return shown;
}

/// For HTML and SVG: between tags, or in an attribute in double quotes.
inline std::string escaped(std::string_view text) {
    constexpr std::string_view special = "&<>\"";
    constexpr std::array entities{"&amp;", "&lt;", "&gt;", "&quot;"};
    std::string safe;
    for (const char c : without_controls(text)) {
        const std::size_t found = special.find(c);
        safe += found < entities.size() ? entities[found] : std::string_view{&c, 1};
    }
    return safe;
}

inline std::string csv_field(std::string_view text) {
    // A spreadsheet runs a cell that begins so as a formula, quoted or not.
    constexpr std::string_view formula_starts = "=+-@\t\r\n";
    constexpr std::size_t none = std::string_view::npos;
    const std::size_t first = text.find_first_not_of(' ');
    const bool formula = text != "-" && first != none && formula_starts.find(text[first]) != none;
    if (!formula && text.find_first_of(",;\"\t\r\n") == none) {
        return std::string{text};
    }
    std::string quoted = formula ? "\"'" : "\"";
    for (const char c : text) {
        quoted.append(c == '"' ? 2 : 1, c);
    }
    return quoted + '"';
}

/// RFC 4648.
inline std::string base64(std::span<const std::uint8_t> bytes) {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    for (std::size_t i = 0; i < bytes.size(); i += 3) {
        std::uint32_t group = 0;
        for (std::size_t at = i; at < i + 3; ++at) {
            group = (group << 8) | (at < bytes.size() ? bytes[at] : 0U);
        }
        for (std::size_t digit = 0; digit < 4; ++digit) {
            text += i + digit <= bytes.size() ? digits[(group >> (18 - (6 * digit))) & 63U] : '=';
        }
    }
    return text;
}

} // namespace pelpipe::detail::report
