#pragma once

#include "colour_space.hpp"
#include "geometry.hpp"
#include "text_state.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

namespace pelpipe::cli::pdf {

/// In order of how much they change what is painted on white paper.
enum class blend : std::uint8_t { normal, darkening, other };

/// What alters paint on its way to the page.
struct effects {
    double alpha = 1;
    blend mode = blend::normal;
    bool soft_mask = false;
    bool transfer = false; ///< A function maps its tones.

    /// Whether white stays white, or at least lightens.
    [[nodiscard]] bool keeps_white() const { return mode != blend::other && !transfer; }
    /// Whether it hides what is beneath, in its own colour.
    [[nodiscard]] bool plain() const {
        return alpha >= 1 && mode == blend::normal && !soft_mask && !transfer;
    }
    [[nodiscard]] effects within(const effects& group) const {
        return {alpha * group.alpha, std::max(mode, group.mode), soft_mask || group.soft_mask,
                transfer || group.transfer};
    }
};

/// What is filled with, or stroked with.
struct paint {
    std::shared_ptr<const colour_space> space = std::make_shared<colour_space>(device_space(1));
    std::optional<pdf_rgb> colour = pdf_black; ///< Nothing for a pattern, or a space not read.
    effects own;

    void set_space(std::shared_ptr<const colour_space> to);
    void set_colour(const std::vector<object>& operands);
};

/// The area that may be painted.
class clip_region {
public:
    explicit clip_region(const box& page) : bounds_(page) {}

    void cut_to(const path& outline, bool even_odd);
    void cut_to_glyphs() { intricate_ = true; }

    [[nodiscard]] const box& bounds() const { return bounds_; }
    /// Whether it is sure that nothing but the bounds cuts into `area`.
    [[nodiscard]] bool spares(const box& area) const;

private:
    struct shape {
        std::shared_ptr<const path> outline;
        bool even_odd = false;
    };

    box bounds_;
    std::vector<shape> shapes_; ///< Those that are no upright rectangles.
    bool intricate_ = false;    ///< There are others, which are not kept.
};

/// As much of PDF's graphics state as decides where paint lands, and whether it shows.
struct graphics_state {
    graphics_state(const QPDFMatrix& to_points, const box& page) : matrix(to_points), clip(page) {}

    QPDFMatrix matrix;
    clip_region clip;
    paint fill;
    paint stroke;
    effects group; ///< Of the transparency groups that it is inside.
    bool in_knockout_group = false;
    double line_width = 1;
    double miter_limit = 10;
    text_state text;

    /// The operator gs, but for its font.
    void set(const object& parameters);
    /// If `attributes` are a transparency group's, the present effects are from here on applied to
    /// the whole, and cannot be switched off.
    void begin_group(const object& attributes);
    /// Whether the paint changes nothing. In a knockout group, even clear paint erases.
    [[nodiscard]] bool is_transparent(const paint& with) const {
        return group.alpha == 0 || (with.own.alpha == 0 && !in_knockout_group);
    }
    /// How far a stroke reaches from its path, in points.
    [[nodiscard]] double stroke_reach() const;
};

} // namespace pelpipe::cli::pdf
