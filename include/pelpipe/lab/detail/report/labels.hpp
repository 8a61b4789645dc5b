#pragma once

#include <pelpipe/core/detail/compiled.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

// Finds places for the labels of a scatter plot. Lengths are in the plot's pixels.
namespace pelpipe::detail::report {

struct point {
    double x = 0;
    double y = 0;
};

struct segment {
    point from;
    point to;

    /// Positive on one side of the line, and negative on the other.
    [[nodiscard]] double side_of(point p) const noexcept {
        return ((to.x - from.x) * (p.y - from.y)) - ((to.y - from.y) * (p.x - from.x));
    }
    [[nodiscard]] bool crosses(const segment& other) const noexcept {
        return side_of(other.from) * side_of(other.to) < 0 &&
               other.side_of(from) * other.side_of(to) < 0;
    }
};

struct rectangle {
    double left = 0;
    double top = 0;
    double right = 0;
    double bottom = 0;

    [[nodiscard]] rectangle grown(double across, double down) const noexcept {
        return {left - across, top - down, right + across, bottom + down};
    }
    [[nodiscard]] bool holds(point p) const noexcept {
        return p.x > left && p.x < right && p.y > top && p.y < bottom;
    }
    [[nodiscard]] bool meets(const rectangle& other) const noexcept {
        return left < other.right && other.left < right && top < other.bottom && other.top < bottom;
    }
    [[nodiscard]] bool meets(const segment& line) const noexcept {
        return holds(line.from) || holds(line.to) || line.crosses({{left, top}, {right, bottom}}) ||
               line.crosses({{left, bottom}, {right, top}});
    }
};

struct label {
    rectangle text;
    segment leader; ///< From the mark to the text.
};

/// No label covers another or a mark, or leaves the frame. Within that, each takes the place where
/// its leader is shortest and least is crossed.
template <compiled = compiled::on_use>
class label_layout {
public:
    static constexpr double text_height = 14;
    static constexpr double mark_radius = 7;

    label_layout(rectangle frame, std::vector<point> marks, std::vector<segment> lines)
        : frame_(frame), marks_(std::move(marks)), lines_(std::move(lines)),
          labels_(marks_.size()) {}

    /// Labels the first marks, with texts of these widths. Earlier ones choose first. Then each
    /// chooses again a few times, as it now sees all the others.
    void place(const std::vector<double>& widths) {
        constexpr int rounds = 4;
        for (int round = 0; round < rounds; ++round) {
            for (std::size_t i = 0; i < widths.size(); ++i) {
                labels_[i].reset();
                labels_[i] = best_place(i, widths[i]);
            }
        }
    }

    /// Empty if the mark has no label, or there was no room for it.
    [[nodiscard]] const std::optional<label>& of(std::size_t mark) const { return labels_[mark]; }

private:
    static constexpr double never = std::numeric_limits<double>::infinity();
    // What a fault costs, as a length of leader. Chosen by eye, on plots of the catalogue.
    static constexpr double struck_text = 150;
    static constexpr double crossed_leader = 30;
    static constexpr double crossed_mark = 25;
    static constexpr double covered_line = 60;
    static constexpr double nearby_mark = 8;
    static constexpr double slant = 3;

    /// Tries ever wider rings about the mark.
    [[nodiscard]] std::optional<label> best_place(std::size_t mark, double width) const {
        constexpr int rings = 45;
        constexpr double ring_step = 7;
        constexpr int directions = 32;
        const point at = marks_[mark];
        std::optional<label> best;
        double least = never;
        for (int ring = 0; ring < rings && ring * ring_step < least; ++ring) {
            const double radius = mark_radius + 4 + (ring * ring_step);
            for (int direction = 0; direction < directions; ++direction) {
                const double angle = 2 * std::numbers::pi * direction / directions;
                const point way{std::cos(angle), std::sin(angle)};
                const point end{at.x + (radius * way.x), at.y + (radius * way.y)};
                const label tried{text_beyond(end, way, width), {at, end}};
                const double cost =
                    (ring * ring_step) + (slant * std::abs(way.y)) + faults_of(tried, mark);
                if (cost < least) {
                    least = cost;
                    best = tried;
                }
            }
        }
        return best;
    }

    /// The text begins or ends at its leader, or is centred on one that is upright.
    static rectangle text_beyond(point end, point way, double width) noexcept {
        const bool upright = std::abs(way.x) < 0.1;
        const double x = end.x + (upright ? 0 : std::copysign(width / 2, way.x));
        const double y = end.y + (way.y * text_height / (upright ? 2 : 3));
        return rectangle{x, y, x, y}.grown(width / 2, text_height / 2);
    }

    [[nodiscard]] double faults_of(const label& tried, std::size_t mark) const noexcept {
        const rectangle& text = tried.text;
        if (!frame_.holds({text.left, text.top}) || !frame_.holds({text.right, text.bottom})) {
            return never;
        }
        double cost = 0;
        for (std::size_t i = 0; i < marks_.size(); ++i) {
            const std::optional<label>& other = labels_[i];
            if (text.grown(mark_radius, mark_radius - 2).holds(marks_[i]) ||
                (other && other->text.meets(text.grown(mark_radius, 0)))) {
                return never;
            }
            const rectangle spot{marks_[i].x, marks_[i].y, marks_[i].x, marks_[i].y};
            if (i != mark) {
                cost += spot.grown(4, 4).meets(tried.leader) ? crossed_mark : 0;
                cost += text.grown(12, 11).holds(marks_[i]) ? nearby_mark : 0;
            }
            if (other) {
                cost += other->text.meets(tried.leader) ? struck_text : 0;
                cost += text.meets(other->leader) ? struck_text : 0;
                cost += other->leader.crosses(tried.leader) ? crossed_leader : 0;
            }
        }
        for (const segment& line : lines_) {
            cost += text.meets(line) ? covered_line : 0;
        }
        return cost;
    }

    rectangle frame_;
    std::vector<point> marks_;
    std::vector<segment> lines_;
    std::vector<std::optional<label>> labels_;
};

} // namespace pelpipe::detail::report
