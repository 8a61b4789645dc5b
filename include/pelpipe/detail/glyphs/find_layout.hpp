#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/detail/context/periods.hpp>
#include <pelpipe/detail/glyphs/classifier.hpp>
#include <pelpipe/detail/glyphs/connected_components.hpp>
#include <pelpipe/detail/glyphs/layout.hpp>
#include <pelpipe/detail/glyphs/reading_order.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

/// The encoder's search for glyphs that repeat. A decoder does not depend on how it is done.
///
///     page -> connected components -> those that could be glyphs -> classes
///          -> the classes that repay their cost -> reading order -> glyph_layout
///
/// The thresholds here come from the trials that presets/archive.hpp describes.
namespace pelpipe::detail {

/// A class's box is that of its first member, with a border this wide for the others to vary in.
inline constexpr int glyph_border = 1;

/// Counts the bits of `pels(x, y)`, which gives 64 at a time, over a component's box and border.
template <std::invocable<int, int> Pels>
int count_in_box(const component_geometry& component, Pels pels) noexcept {
    const int right = component.right + glyph_border;
    int count = 0;
    for (int y = component.top - glyph_border; y < component.bottom + glyph_border; ++y) {
        for (int x = component.left - glyph_border; x < right; x += int{word_bits}) {
            count += std::popcount(pels(x, y) & leading_mask(static_cast<std::size_t>(right - x)));
        }
    }
    return count;
}

inline bool has_glyph_size(const component_geometry& component) noexcept {
    // Less than this is cheaper to code than to point out.
    constexpr int min_width_plus_height = 18;
    return component.width() + component.height() >= min_width_plus_height &&
           std::max(component.width(), component.height()) + (2 * glyph_border) <= max_glyph_side;
}

/// Whether more than 3/5 of the black in a component's box is its own. In noise, it is not.
inline bool stands_alone(bilevel_view page, const component_geometry& component) noexcept {
    const int all_black =
        count_in_box(component, [&](int x, int y) { return pels_at(page, x, y); });
    return 5 * component.black_pels > 3 * all_black;
}

/// Whether a component comes again at either of the page's two best periods, with differences of
/// less than half its black pels.
inline bool is_halftone_dot(bilevel_view page, const component_geometry& component,
                            const std::vector<pel_offset>& periods) noexcept {
    const auto repeats_at = [&](pel_offset period) {
        const int differences = count_in_box(component, [&](int x, int y) {
            return pels_at(page, x, y) ^ pels_at(page, x + period.dx, y + period.dy);
        });
        return 2 * differences < component.black_pels;
    };
    return (!periods.empty() && repeats_at(periods[0])) ||
           (periods.size() > 1 && repeats_at(periods[1]));
}

template <compiled = compiled::on_use>
glyph_classifier<> classify_components(bilevel_view page) {
    // Eight a row, at full height.
    constexpr std::size_t max_runs = 8 * std::size_t{max_glyph_side};
    const std::vector<pel_offset> periods = find_periods(page);
    glyph_classifier classifier;
    // Boxes can nest, so the search needs a bound too. It gets twice what a layout may have.
    glyph_budget budget{2 * page.size().area()};
    component_finder{page}.each_component(max_runs, [&](std::span<const black_run> runs) {
        component_geometry component{runs};
        if (has_glyph_size(component)) {
            component.find_centroid(runs);
            if (budget.spend({component.width(), component.height()}, false) &&
                stands_alone(page, component) && !is_halftone_dot(page, component, periods)) {
                classifier.add(runs, component);
            }
        }
    });
    return classifier;
}

/// Each member but the first is predicted, and saves bits in proportion to its size.
inline bool repays_its_cost(const glyph_class& candidate) noexcept {
    constexpr int min_predicted_size = 30;
    const int size = candidate.first_member.width() + candidate.first_member.height();
    return (candidate.members - 1) * size >= min_predicted_size;
}

/// Numbers the classes as they first appear, and leaves out the glyphs that a decoder's budget
/// would refuse.
inline glyph_layout renumbered_within_budget(const glyph_layout& found, extent page) {
    const std::size_t unnumbered = found.class_boxes.size();
    std::vector<std::size_t> new_ids(found.class_boxes.size(), unnumbered);
    glyph_budget budget{page.area()};
    glyph_layout layout;
    for (const placed_glyph& glyph : found.glyphs) {
        const glyph_box box = found.class_boxes[glyph.class_id];
        std::size_t& new_id = new_ids[glyph.class_id];
        if (budget.spend(box, new_id == unnumbered)) {
            if (new_id == unnumbered) {
                new_id = layout.class_boxes.size();
                layout.class_boxes.push_back(box);
            }
            layout.glyphs.push_back({glyph.x, glyph.y, new_id});
        }
    }
    return layout;
}

template <compiled = compiled::on_use>
glyph_layout find_layout(bilevel_view page) {
    const glyph_classifier classifier = classify_components(page);
    glyph_layout found;
    for (const glyph_class& each : classifier.classes()) {
        found.class_boxes.push_back({each.first_member.width() + (2 * glyph_border),
                                     each.first_member.height() + (2 * glyph_border)});
    }
    for (const auto& member : classifier.members()) {
        const glyph_class& own_class = classifier.classes()[member.class_id];
        // The box lies about the centroid as it does for the first member.
        const component_geometry& first = own_class.first_member;
        const int x = member.centre_x - (first.centre_x - first.left) - glyph_border;
        const int y = member.centre_y - (first.centre_y - first.top) - glyph_border;
        if (repays_its_cost(own_class) &&
            overlaps_page(x, y, found.class_boxes[member.class_id], page.size())) {
            found.glyphs.push_back({x, y, member.class_id});
        }
    }
    put_in_reading_order(found.glyphs, found.class_boxes);
    return renumbered_within_budget(found, page.size());
}

} // namespace pelpipe::detail
