#pragma once

#include <pelpipe/lab/detail/report/labels.hpp>
#include <pelpipe/lab/detail/report/text.hpp>

#include <cstddef>
#include <string>
#include <string_view>

// The elements of SVG that a plot is drawn with. `style` is further attributes.
namespace pelpipe::detail::report {

inline std::string attribute(std::string_view name, std::string_view value) {
    return std::string{" "}.append(name).append("=\"").append(escaped(value)).append("\"");
}
inline std::string attribute(std::string_view name, double value) {
    return attribute(name, decimal(value, 1));
}

inline std::string view_box(double width, double height) {
    return attribute("viewBox", "0 0 " + decimal(width, 0) + " " + decimal(height, 0));
}

inline std::string svg_line(const segment& line, const std::string& style) {
    return "<line" + attribute("x1", line.from.x) + attribute("y1", line.from.y) +
           attribute("x2", line.to.x) + attribute("y2", line.to.y) + style + "/>";
}

inline std::string svg_circle(point centre, double radius, const std::string& style) {
    return "<circle" + attribute("cx", centre.x) + attribute("cy", centre.y) +
           attribute("r", radius) + style + "/>";
}

/// `at` is half way up the letters.
inline std::string svg_text(point at, std::string_view text, const std::string& style = {}) {
    constexpr double to_baseline = 4;
    return "<text" + attribute("x", at.x) + attribute("y", at.y + to_baseline) + style + ">" +
           escaped(text) + "</text>";
}

/// A guess at the width of `text` in Helvetica of 12 pixels. The attribute `textLength` then makes
/// it true in any font.
inline double text_width(std::string_view text) noexcept {
    constexpr std::string_view narrow = "fijlrtI -/.,:;'!|()";
    double width = 0;
    for (const char c : text) {
        if (narrow.find(c) != std::string_view::npos) {
            width += 3.4;
        } else if (c == 'm' || c == 'w' || (c >= 'A' && c <= 'Z')) {
            width += 9;
        } else {
            // A character of three or four bytes is mostly twice as wide.
            const double letter = static_cast<unsigned char>(c) >= 0xE0 ? 12 : 6.5;
            width += begins_character(c) ? letter : 0;
        }
    }
    return width;
}

/// Cuts a text that would take much of a plot's width.
inline std::string abridged(std::string_view text) {
    constexpr std::size_t most_bytes = 72;
    if (text.size() <= most_bytes) {
        return std::string{text};
    }
    std::size_t end = most_bytes;
    while (end > 0 && !begins_character(text[end])) {
        --end;
    }
    return std::string{text.substr(0, end)} + "...";
}

} // namespace pelpipe::detail::report
