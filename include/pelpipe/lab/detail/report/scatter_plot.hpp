#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/detail/heap_sort.hpp>
#include <pelpipe/core/detail/search.hpp>
#include <pelpipe/lab/detail/report/axis.hpp>
#include <pelpipe/lab/detail/report/labels.hpp>
#include <pelpipe/lab/detail/report/svg.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pelpipe::detail::report {

/// What an axis shows.
struct quantity {
    std::string_view title;
    bool more_is_better = false;
    bool may_be_logarithmic = false;

    [[nodiscard]] bool as_good(double a, double b) const noexcept {
        return more_is_better ? a >= b : a <= b;
    }
};

struct mark {
    point value; ///< Finite.
    std::string label;
    std::string tooltip;
    std::string family;
    std::string_view colour;
};

/// A titled plot of one or more labelled marks, with their Pareto front: those that no other mark
/// equals in one quantity and beats in the other, or beats in both.
template <compiled = compiled::on_use>
class scatter_plot {
public:
    static constexpr double width = 1100;

    scatter_plot(std::string title, quantity across, quantity up, std::vector<mark> marks)
        : title_(std::move(title)), across_(across), up_(up), marks_(std::move(marks)) {
        put_front_first();
        // Room for the labels grows with their number.
        const double inner = std::min(150 + (15 * static_cast<double>(marks_.size())), 700.0);
        const double top = draw_legend() + line_height;
        frame_ = {left_margin, top, width - 16, top + inner};
    }

    [[nodiscard]] double height() const noexcept { return frame_.bottom + 52; }

    /// An element for a page of HTML, or for another SVG. `place` is further attributes.
    [[nodiscard]] std::string svg(const std::string& place = {}) const {
        const axis x = axis_of(&point::x, across_, frame_.left, frame_.right);
        const axis y = axis_of(&point::y, up_, frame_.bottom, frame_.top);
        std::vector<point> places;
        places.reserve(marks_.size());
        for (const mark& one : marks_) {
            places.push_back({x.position(one.value.x), y.position(one.value.y)});
        }
        return "<svg role=\"img\"" + attribute("aria-label", title_) + place +
               view_box(width, height()) +
               R"( font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#444">)"
               "\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>" +
               svg_text({frame_.left, line_height}, title_,
                        R"( font-size="16" font-weight="bold" fill="#111")") +
               "\n" + legend_ + "\n" + svg_axes(x, y) + "\n" + svg_marks(places) + "</svg>\n";
    }

private:
    static constexpr double left_margin = 76;
    static constexpr double line_height = 20;
    static constexpr double dot_radius = 4;
    /// Beyond this many marks, only those of the front are labelled.
    static constexpr std::size_t most_labels = 100;
    static constexpr const char* front_style =
        R"( stroke="#222" stroke-width="1.2" stroke-dasharray="5 3")";

    [[nodiscard]] bool is_beaten(point value) const noexcept {
        return any_of(marks_, [&](const mark& other) {
            return across_.as_good(other.value.x, value.x) && up_.as_good(other.value.y, value.y) &&
                   (other.value.x != value.x || other.value.y != value.y);
        });
    }

    /// Orders the marks: the front from left to right, and then the others.
    void put_front_first() {
        std::vector<const mark*> front;
        std::vector<const mark*> others;
        for (const mark& one : marks_) {
            (is_beaten(one.value) ? others : front).push_back(&one);
        }
        heap_sort(front, [](const mark* a, const mark* b) { return a->value.x < b->value.x; });
        front_size_ = front.size();
        front.insert(front.end(), others.begin(), others.end());
        std::vector<mark> ordered;
        ordered.reserve(front.size());
        for (const mark* const one : front) {
            ordered.push_back(*one);
        }
        marks_ = std::move(ordered);
    }

    static std::string svg_dot(point at, std::string_view colour, bool on_front) {
        return (on_front ? svg_circle(at, label_layout<>::mark_radius,
                                      R"( class="front" fill="none" stroke="#222")")
                         : "") +
               svg_circle(at, dot_radius, attribute("fill", colour) + R"( stroke="#fff")");
    }

    /// Returns how far down its last line is.
    double draw_legend() {
        point at{left_margin, 2.2 * line_height};
        legend_ = svg_line({at, {at.x + 36, at.y}}, front_style) +
                  svg_dot({at.x + 18, at.y}, "#888", true) +
                  svg_text({at.x + 42, at.y}, "Pareto front");
        at.x += 130;
        std::vector<const mark*> firsts;
        for (const mark& one : marks_) {
            if (!any_of(firsts, [&](const mark* first) { return first->family == one.family; })) {
                firsts.push_back(&one);
            }
        }
        heap_sort(firsts, [](const mark* a, const mark* b) { return a->family < b->family; });
        for (const mark* const first : firsts) {
            const std::string name = abridged(first->family);
            const double length = text_width(name) + 34;
            at = at.x + length > width ? point{left_margin, at.y + line_height} : at;
            legend_ += svg_dot({at.x + dot_radius, at.y}, first->colour, false) +
                       svg_text({at.x + 13, at.y}, name, attribute("fill", first->colour));
            at.x += length;
        }
        return at.y;
    }

    [[nodiscard]] axis axis_of(double point::* part, quantity shown, double start,
                               double end) const {
        double least = marks_.front().value.*part;
        double greatest = least;
        for (const mark& one : marks_) {
            least = std::min(least, one.value.*part);
            greatest = std::max(greatest, one.value.*part);
        }
        return {least, greatest, shown.may_be_logarithmic, start, end};
    }

    [[nodiscard]] std::string svg_axes(const axis& x, const axis& y) const {
        const auto [left, top, right, bottom] = frame_;
        const std::string rule = R"( stroke="#e6e6e6")";
        const std::string edge = R"( stroke="#888")";
        const std::string centred = R"( text-anchor="middle")";
        std::string text;
        for (const tick& one : x.ticks(60)) {
            text += svg_line({{one.position, top}, {one.position, bottom}}, rule) +
                    svg_text({one.position, bottom + 13}, one.text, centred);
        }
        for (const tick& one : y.ticks(28)) {
            text += svg_line({{left, one.position}, {right, one.position}}, rule) +
                    svg_text({left - 6, one.position}, one.text, R"( text-anchor="end")");
        }
        const std::string better = std::string{". Better is "} +
                                   (up_.more_is_better ? "up" : "down") + " and to the " +
                                   (across_.more_is_better ? "right." : "left.");
        return text + svg_line({{left, top}, {left, bottom}}, edge) +
               svg_line({{left, bottom}, {right, bottom}}, edge) +
               svg_text({(left + right) / 2, bottom + 34}, std::string{across_.title} + better,
                        centred) +
               svg_text({-(top + bottom) / 2, 14}, up_.title,
                        centred + attribute("transform", "rotate(-90)"));
    }

    static std::string svg_label(const mark& of, const label& placed, bool on_front) {
        const rectangle& text = placed.text;
        // A white outline keeps the letters clear of the lines behind them.
        return svg_line(placed.leader, attribute("stroke", of.colour) + R"( opacity=".75")") +
               svg_text({text.left + 1, (text.top + text.bottom) / 2}, abridged(of.label),
                        attribute("textLength", text.right - text.left - 2) +
                            R"( lengthAdjust="spacingAndGlyphs" stroke="#fff" stroke-width="2")"
                            R"( paint-order="stroke")" +
                            attribute("fill", of.colour) +
                            (on_front ? R"( font-weight="bold")" : ""));
    }

    [[nodiscard]] std::string svg_marks(const std::vector<point>& places) const {
        std::string text;
        std::vector<segment> front;
        for (std::size_t i = 1; i < front_size_; ++i) {
            front.push_back({places[i - 1], places[i]});
            text += svg_line(front.back(), front_style);
        }
        constexpr double bold_factor = 1.08;
        std::vector<double> widths(
            marks_.size() <= most_labels ? marks_.size() : std::min(front_size_, most_labels));
        for (std::size_t i = 0; i < widths.size(); ++i) {
            widths[i] =
                2 + (text_width(abridged(marks_[i].label)) * (i < front_size_ ? bold_factor : 1));
        }
        label_layout labels{frame_.grown(-2, -2), places, front};
        labels.place(widths);
        // The front goes last, and so on top.
        for (std::size_t i = marks_.size(); i-- > 0;) {
            const mark& one = marks_[i];
            const std::optional<label>& placed = labels.of(i);
            text += "<g class=\"mark\"><title>" + escaped(one.tooltip) + "</title>" +
                    (placed ? svg_label(one, *placed, i < front_size_) : "") +
                    svg_dot(places[i], one.colour, i < front_size_) + "</g>\n";
        }
        return text;
    }

    std::string title_;
    quantity across_;
    quantity up_;
    std::vector<mark> marks_;
    std::size_t front_size_ = 0;
    std::string legend_;
    rectangle frame_;
};

} // namespace pelpipe::detail::report
