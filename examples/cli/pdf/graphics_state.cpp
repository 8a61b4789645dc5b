#include "graphics_state.hpp"

#include <cmath>

namespace pelpipe::cli::pdf {
namespace {

blend blend_named(const std::string& name) {
    if (is_one_of(name, "/Normal /Compatible")) {
        return blend::normal;
    }
    return is_one_of(name, "/Multiply /Darken") ? blend::darkening : blend::other;
}

void set_effects(effects& to, const object& parameters, const char* alpha_key) {
    to.alpha = std::clamp(parameters[alpha_key].number(to.alpha), 0.0, 1.0);
    if (const object mode = parameters["/BM"]; mode.exists()) {
        to.mode = blend_named(mode.item(0).name());
    }
    if (const object mask = parameters["/SMask"]; mask.exists()) {
        to.soft_mask = mask.is_dictionary();
    }
    for (const char* const key : {"/TR", "/TR2"}) {
        // Identity and Default are names, and anything else is a function.
        if (const object given = parameters[key]; given.exists()) {
            to.transfer = false;
            for (int colorant = 0; colorant < 4 && given.item(colorant).exists(); ++colorant) {
                to.transfer = to.transfer || given.item(colorant).name().empty();
            }
        }
    }
}

} // namespace

void paint::set_space(std::shared_ptr<const colour_space> to) {
    space = std::move(to);
    colour = space->colour ? std::optional{space->colour(space->initial)} : std::nullopt;
}

void paint::set_colour(const std::vector<object>& operands) {
    std::vector<double> values;
    for (const object& operand : operands) {
        if (operand.is_number()) {
            values.push_back(operand.number());
        }
    }
    const bool known = space->colour && values.size() == space->components;
    colour = known ? std::optional{space->colour(values)} : std::nullopt;
}

void clip_region::cut_to(const path& outline, bool even_odd) {
    // Every picture and fill is tried against the shapes, so they are few and small.
    constexpr std::size_t most_shapes = 4;
    constexpr std::size_t most_points = 256;
    const std::optional<box> extent = outline.bounds();
    if (!extent) {
        return;
    }
    bounds_ = bounds_ & *extent;
    if (outline.is_rectangle()) {
        return;
    }
    if (shapes_.size() < most_shapes && outline.point_count() <= most_points) {
        shapes_.push_back({std::make_shared<path>(outline), even_odd});
    } else {
        intricate_ = true;
    }
}

bool clip_region::spares(const box& area) const {
    return !intricate_ && std::all_of(shapes_.begin(), shapes_.end(), [&](const shape& one) {
        return one.outline->encloses(area & bounds_.grown(-hair), one.even_odd);
    });
}

void graphics_state::set(const object& parameters) {
    set_effects(fill.own, parameters, "/ca");
    set_effects(stroke.own, parameters, "/CA");
    line_width = parameters["/LW"].number(line_width);
    miter_limit = parameters["/ML"].number(miter_limit);
}

void graphics_state::begin_group(const object& attributes) {
    if (!attributes["/S"].is("/Transparency")) {
        return;
    }
    in_knockout_group = in_knockout_group || attributes["/K"].flag();
    group = fill.own.within(group);
    fill.own = {};
    stroke.own = {};
}

double graphics_state::stroke_reach() const {
    const double scale = std::max(std::hypot(matrix.a, matrix.b), std::hypot(matrix.c, matrix.d));
    return std::max(std::abs(line_width) * scale / 2, hair);
}

} // namespace pelpipe::cli::pdf
