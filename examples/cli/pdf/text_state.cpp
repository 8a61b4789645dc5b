#include "text_state.hpp"

namespace pelpipe::cli::pdf {
namespace {

// In ems. The standard fonts need not state their widths; their ordinary text is narrower than
// this.
constexpr double usual_width = 2.0 / 3;
constexpr double most_ascent = 1;
constexpr double most_descent = 0.3;

bool runs_downwards(const object& font) {
    const std::string encoding = font["/Encoding"].name();
    return (!encoding.empty() && encoding.back() == 'V') ||
           font["/Encoding"]["/WMode"].integer() == 1;
}

/// A font that is a subset, or has an encoding of its own, may give the code 32 to any glyph.
bool has_plain_space(const object& font) {
    constexpr std::size_t subset_tag_end = 7; // As in /ABCDEF+Times.
    return !font["/Encoding"]["/Differences"].exists() &&
           (font["/Encoding"].exists() || font["/BaseFont"].name().find('+') != subset_tag_end) &&
           !is_one_of(font["/Subtype"].name(), "/Type0 /Type3");
}

} // namespace

font_metrics::font_metrics(const object& font)
    : composite(font["/Subtype"].is("/Type0")), drawn_glyphs(font["/Subtype"].is("/Type3")),
      downwards(runs_downwards(font)), plain_space(has_plain_space(font)) {
    widths.fill(composite ? 0.5 : usual_width);
    const object stated = font["/Widths"];
    if (composite || !stated.exists()) {
        return;
    }
    const int first = font["/FirstChar"].integer();
    for (int code = first; code >= 0 && code < codes; ++code) {
        if (const double width = stated.item(code - first).number(); width > 0) {
            widths[static_cast<std::size_t>(code)] = width / 1000;
        }
    }
}

void text_state::start_line(const QPDFMatrix& at) {
    line = at;
    advance = 0;
}

void text_state::next_line(double x, double y) { start_line(compose(line, {1, 0, 0, 1, x, y})); }

std::optional<box> text_state::show(const object& shown, const QPDFMatrix& to_points) {
    std::optional<box> inked;
    for (const object& part : shown.items()) {
        advance -= part.number() / 1000 * size * scaling;
        for (const char code : part.text()) {
            const double start = advance;
            advance += font->widths[static_cast<unsigned char>(code)] * size * scaling;
            if (code != ' ' || !font->plain_space) {
                const box glyph{std::min(start, advance), -most_descent, std::max(start, advance),
                                most_ascent};
                inked = inked.value_or(box{}) | glyph;
            }
            advance +=
                scaling * (font->composite ? character_spacing / 2
                                           : character_spacing + (code == ' ' ? word_spacing : 0));
        }
    }
    if (!inked) {
        return std::nullopt;
    }
    if (font->drawn_glyphs || font->downwards) {
        return everywhere;
    }
    return transformed(*inked, compose(compose(to_points, line), {1, 0, 0, size, 0, rise}));
}

} // namespace pelpipe::cli::pdf
