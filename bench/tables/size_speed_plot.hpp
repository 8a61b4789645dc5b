#pragma once

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string>
#include <utility>
#include <vector>

/// A scatter plot of size against speed, both on logarithmic scales, as SVG.
namespace pelpipe::bench {

struct plotted {
    std::string name; ///< Letters, digits, spaces and hyphens.
    double kilobytes = 0;
    double mpel_s = 0;
    const char* colour = "";
};

class plot_panel {
public:
    static constexpr double width = 1000;
    static constexpr double height = 620;

    plot_panel(std::FILE* svg, double top, std::vector<plotted> points)
        : svg_(svg), frame_{64, top + 34, width - 16, top + height - 46},
          points_(std::move(points)) {
        const auto [slow, fast] = std::ranges::minmax(points_, {}, &plotted::mpel_s);
        const auto [small, large] = std::ranges::minmax(points_, {}, &plotted::kilobytes);
        speeds_ = {slow.mpel_s / 1.3, fast.mpel_s * 1.8};
        sizes_ = {small.kilobytes / 1.08, large.kilobytes * 1.08};
    }

    void draw(const char* title) {
        text(frame_.left, frame_.top - 12, "start", "#000", title);
        draw_axes();
        for (const plotted& point : points_) {
            const double x = x_of(point.mpel_s);
            const double y = y_of(point.kilobytes);
            std::fprintf(svg_, "<circle cx='%.1f' cy='%.1f' r='3.5' fill='%s'/>\n", x, y,
                         point.colour);
            taken_.push_back({x - 4, y - 4, x + 4, y + 4});
        }
        for (const plotted& point : points_) {
            label(point);
        }
    }

private:
    struct area {
        double left, top, right, bottom;
    };
    using range = std::pair<double, double>;

    static double share(double value, range all) {
        return std::log(value / all.first) / std::log(all.second / all.first);
    }
    [[nodiscard]] double x_of(double speed) const {
        return std::lerp(frame_.left, frame_.right, share(speed, speeds_));
    }
    [[nodiscard]] double y_of(double size) const {
        return std::lerp(frame_.bottom, frame_.top, share(size, sizes_));
    }

    void line(area ends, const char* colour) const {
        std::fprintf(svg_, "<path d='M%.1f %.1fL%.1f %.1f' stroke='%s' stroke-width='.6'/>\n",
                     ends.left, ends.top, ends.right, ends.bottom, colour);
    }
    void text(double x, double y, const char* anchor, const char* colour,
              const std::string& words) const {
        std::fprintf(svg_, "<text x='%.1f' y='%.1f' text-anchor='%s' fill='%s'>%s</text>\n", x, y,
                     anchor, colour, words.c_str());
    }

    void draw_axes() const {
        for (int decade = 1; decade <= 100'000; decade *= 10) {
            for (const int tick : {decade, 2 * decade, 3 * decade, 5 * decade, 7 * decade}) {
                if (const double x = x_of(tick); x > frame_.left && x < frame_.right) {
                    line({x, frame_.top, x, frame_.bottom}, "#ddd");
                    text(x, frame_.bottom + 15, "middle", "#555", std::to_string(tick));
                }
                if (const double y = y_of(tick); y > frame_.top && y < frame_.bottom) {
                    line({frame_.left, y, frame_.right, y}, "#ddd");
                    text(frame_.left - 6, y + 4, "end", "#555", std::to_string(tick) + " kB");
                }
            }
        }
        text(width / 2, frame_.bottom + 33, "middle", "#555",
             "Million pels a second, encoded and then decoded. Lower and further right is better.");
    }

    [[nodiscard]] bool is_free(area wanted) const {
        return wanted.left > frame_.left && wanted.right < frame_.right &&
               wanted.top > frame_.top && wanted.bottom < frame_.bottom &&
               std::ranges::none_of(
                   taken_,
                   [&](area used) {
                       return wanted.left < used.right && used.left < wanted.right &&
                              wanted.top < used.bottom && used.top < wanted.bottom;
                   });
    }

    /// Tries ever wider rings about the mark, and joins a distant label to it with a line.
    void label(const plotted& point) {
        const double x = x_of(point.mpel_s);
        const double y = y_of(point.kilobytes);
        const double length = 6.2 * static_cast<double>(point.name.size());
        for (int radius = 7; radius < 300; radius += 7) {
            for (const double angle :
                 {0.0, 0.3, -0.3, 0.6, -0.6, 0.9, -0.9, 1.2, -1.2, 1.5, -1.5}) {
                for (const double side : {1.0, -1.0}) {
                    const double at_x = x + (side * radius * std::cos(angle));
                    const double at_y = y + (radius * std::sin(angle));
                    const double left = side > 0 ? at_x : at_x - length;
                    if (const area wanted{left, at_y - 6, left + length, at_y + 6};
                        is_free(wanted)) {
                        taken_.push_back(wanted);
                        line({x, y, at_x, at_y}, point.colour);
                        text(at_x + side, at_y + 4, side > 0 ? "start" : "end", point.colour,
                             point.name);
                        return;
                    }
                }
            }
        }
    }

    std::FILE* svg_;
    area frame_;
    std::vector<plotted> points_;
    range speeds_;
    range sizes_;
    std::vector<area> taken_;
};

} // namespace pelpipe::bench
