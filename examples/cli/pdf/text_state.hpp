#pragma once

#include "geometry.hpp"

#include <array>
#include <memory>
#include <optional>

namespace pelpipe::cli::pdf {

/// What a font's dictionary tells of where its glyphs lie. No font program is read.
struct font_metrics {
    static constexpr int codes = 256;

    font_metrics() = default;
    explicit font_metrics(const object& font);

    /// Of each byte, in ems. A composite font is taken to have codes of two bytes, an em wide.
    std::array<double, codes> widths{};
    bool composite = false;
    bool drawn_glyphs = false; ///< They are drawings, of any size and colour.
    bool downwards = false;
    bool plain_space = false; ///< The code 32 is sure to paint nothing.
};

/// PDF's text parameters (ISO 32000-1, 9.3), and the place of the next glyph.
struct text_state {
    std::shared_ptr<const font_metrics> font = std::make_shared<font_metrics>();
    double size = 0;
    double character_spacing = 0;
    double word_spacing = 0;
    double scaling = 1;
    double leading = 0;
    double rise = 0;
    int mode = 0;
    QPDFMatrix line;    ///< The start of the line.
    double advance = 0; ///< From there, in text space.

    /// No mode but 3 is sure to hide glyphs that are drawings (ISO 32000-1, 9.3.6).
    [[nodiscard]] bool fills() const {
        return mode % 4 == 0 || mode % 4 == 2 || (mode != 3 && font->drawn_glyphs);
    }
    [[nodiscard]] bool strokes() const { return mode % 4 == 1 || mode % 4 == 2; }
    [[nodiscard]] bool clips() const { return mode >= 4; }

    void start_line(const QPDFMatrix& at);
    void next_line(double x, double y);

    /// Moves past a string, or an array as TJ takes. It returns an estimate of where the glyphs lie
    /// on the page, or nothing if they are all spaces.
    std::optional<box> show(const object& shown, const QPDFMatrix& to_points);
};

} // namespace pelpipe::cli::pdf
