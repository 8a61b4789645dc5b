#pragma once

#include "geometry.hpp"

#include <optional>

namespace pelpipe::cli::pdf {

/// PDF's text parameters (ISO 32000-1, 9.3), and the place of the next glyph.
struct text_state {
    object font;
    double size = 0;
    double character_spacing = 0;
    double word_spacing = 0;
    double scaling = 1;
    double leading = 0;
    double rise = 0;
    int mode = 0;
    QPDFMatrix line;    ///< The start of the line.
    double advance = 0; ///< From there, in text space.

    [[nodiscard]] bool fills() const { return mode % 4 == 0 || mode % 4 == 2; }
    [[nodiscard]] bool strokes() const { return mode % 4 == 1 || mode % 4 == 2; }
    [[nodiscard]] bool clips() const { return mode >= 4; }
    /// Whether the glyphs are drawings, of any size and colour.
    [[nodiscard]] bool has_drawn_glyphs() const { return font["/Subtype"].is("/Type3"); }

    void start_line(const QPDFMatrix& at);
    void next_line(double x, double y);

    /// Moves past a string, or an array as TJ takes. It returns an estimate of where the glyphs lie
    /// on the page, or nothing if they are all spaces. No font program is read.
    std::optional<box> show(const object& shown, const QPDFMatrix& to_points);
};

} // namespace pelpipe::cli::pdf
