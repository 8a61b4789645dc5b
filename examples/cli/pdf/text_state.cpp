#include "text_state.hpp"

namespace pelpipe::cli::pdf {
namespace {

// In ems. The standard fonts need not state their widths; their ordinary text is narrower than
// this.
constexpr double usual_width = 2.0 / 3;
constexpr double most_ascent = 1;
constexpr double most_descent = 0.3;

/// The widths of a font's glyphs, in ems.
class glyph_widths {
public:
    explicit glyph_widths(const object& font)
        : widths_(font["/Widths"]), first_(font["/FirstChar"].integer()),
          composite_(font["/Subtype"].is("/Type0")) {}

    /// A composite font is taken to have codes of two bytes, for glyphs that are an em wide.
    [[nodiscard]] double of_byte(unsigned char code) const {
        if (composite_) {
            return 0.5;
        }
        const object stated = first_ >= 0 ? widths_.item(code - first_) : object{};
        return stated.number() > 0 ? stated.number() / 1000 : usual_width;
    }

    [[nodiscard]] bool composite() const { return composite_; }

private:
    object widths_;
    int first_;
    bool composite_;
};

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

void text_state::start_line(const QPDFMatrix& at) {
    line = at;
    advance = 0;
}

void text_state::next_line(double x, double y) { start_line(compose(line, {1, 0, 0, 1, x, y})); }

std::optional<box> text_state::show(const object& shown, const QPDFMatrix& to_points) {
    const glyph_widths widths{font};
    const bool plain_space = has_plain_space(font);
    std::optional<box> inked;
    for (const object& part : shown.items()) {
        advance -= part.number() / 1000 * size * scaling;
        for (const char code : part.text()) {
            const double start = advance;
            advance += widths.of_byte(static_cast<unsigned char>(code)) * size * scaling;
            if (code != ' ' || !plain_space) {
                const box glyph{std::min(start, advance), -most_descent, std::max(start, advance),
                                most_ascent};
                inked = inked.value_or(box{}) | glyph;
            }
            advance += scaling * (widths.composite()
                                      ? character_spacing / 2
                                      : character_spacing + (code == ' ' ? word_spacing : 0));
        }
    }
    if (!inked) {
        return std::nullopt;
    }
    if (has_drawn_glyphs() || runs_downwards(font)) {
        return everywhere;
    }
    return transformed(*inked, compose(compose(to_points, line), {1, 0, 0, size, 0, rise}));
}

} // namespace pelpipe::cli::pdf
