#include "comparison.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <cmath>

namespace pelpipe::cli {
namespace {

constexpr double plot_width = 980;
constexpr double plot_left = 60;
constexpr double plot_right = plot_width - 20;
constexpr double line_height = 13;
constexpr double letter_width = 6.1;

struct box {
    double left, top, right, bottom;

    [[nodiscard]] bool meets(const box& other) const {
        return left < other.right && other.left < right && top < other.bottom && other.top < bottom;
    }
};

struct mark {
    const score* of;
    double x, y;
};

std::string attribute(const char* name, double value) {
    return std::string{" "} + name + "=\"" + fixed(value, 1) + "\"";
}

std::string svg_line(const char* kind, double x1, double y1, double x2, double y2) {
    return std::string{"<line class=\""} + kind + "\"" + attribute("x1", x1) + attribute("y1", y1) +
           attribute("x2", x2) + attribute("y2", y2) + "/>";
}

std::string svg_text(const char* kind, double x, double y, std::string_view text) {
    return std::string{"<text class=\""} + kind + "\"" + attribute("x", x) + attribute("y", y) +
           ">" + std::string{text} + "</text>\n";
}

/// Puts the name in the nearest free place beside its mark. With none, the tooltip is enough.
std::string svg_label(const mark& at, const box& frame, std::vector<box>& taken) {
    const std::string_view name = at.of->chain->name();
    const double width = letter_width * static_cast<double>(name.size());
    for (int step = 0; step < 26; ++step) {
        const int lines = ((step / 2) + 1) / 2 * ((step / 2) % 2 == 0 ? 1 : -1);
        const bool to_right = step % 2 == 0;
        const double gap = lines == 0 ? 7 : 14;
        const double left = to_right ? at.x + gap : at.x - gap - width;
        const double y = at.y + (lines * line_height);
        const box place{left, y - 6, left + width, y + 6};
        if (place.left >= frame.left && place.right <= frame.right && place.top >= frame.top &&
            place.bottom <= frame.bottom &&
            std::ranges::none_of(taken, [&](const box& other) { return other.meets(place); })) {
            taken.push_back(place);
            return (lines == 0
                        ? ""
                        : svg_line("leader", at.x, at.y, to_right ? place.left : place.right, y)) +
                   svg_text("name", left, y + 3.5, name);
        }
    }
    return {};
}

std::string svg_marks(const std::vector<mark>& marks, const box& frame) {
    std::string svg;
    std::vector<box> taken;
    taken.reserve(2 * marks.size());
    for (const mark& at : marks) {
        taken.push_back({at.x - 4, at.y - 4, at.x + 4, at.y + 4});
    }
    for (const mark& at : marks) {
        svg += svg_label(at, frame, taken);
        svg += "<circle r=\"3.5\"" + attribute("cx", at.x) + attribute("cy", at.y) + "><title>" +
               std::string{at.of->chain->name()} + ": " + fixed(at.of->bits_per_pel(), 4) +
               " bits/pel, " + fixed(at.of->psnr_db(), 2) + " dB</title></circle>\n";
    }
    return svg;
}

/// A logarithmic axis of bits a pel.
struct rate_axis {
    double low;
    double high;

    [[nodiscard]] double x(double rate) const {
        return plot_left + ((plot_right - plot_left) * std::log(rate / low) / std::log(high / low));
    }

    [[nodiscard]] std::string svg(double top, double bottom) const {
        std::string text;
        double last_x = 0;
        for (auto decade = static_cast<int>(std::floor(std::log10(low)));
             decade <= std::log10(high); ++decade) {
            for (const double step : {1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0}) {
                const double rate = step * std::pow(10, decade);
                if (rate >= low && rate <= high && x(rate) > last_x + 45) {
                    last_x = x(rate);
                    text += svg_line("grid", last_x, top, last_x, bottom);
                    text += svg_text("middle", last_x, bottom + 16, brief(rate));
                }
            }
        }
        return text + svg_text("middle", (plot_left + plot_right) / 2, bottom + 34, "bits/pel");
    }
};

} // namespace

std::string rate_distortion_plot(std::span<const score> scores) {
    std::vector<const score*> exact;
    std::vector<const score*> lossy;
    rate_axis rates{HUGE_VAL, 0};
    const auto rate_of = [](const score* one) { return std::max(one->bits_per_pel(), 1e-9); };
    for (const score& one : scores) {
        (std::isinf(one.psnr_db()) ? exact : lossy).push_back(&one);
        rates = {std::min(rates.low, rate_of(&one) / 1.25),
                 std::max(rates.high, rate_of(&one) * 1.25)};
    }
    if (scores.empty()) {
        return {};
    }
    std::string svg;
    std::vector<mark> marks;
    const double top = 10;
    double bottom = top;
    // An exact picture has no PSNR to plot, so each has a line of its own above the scale.
    if (!exact.empty()) {
        std::ranges::sort(exact, {}, rate_of);
        for (const score* const one : exact) {
            bottom += line_height + 2;
            marks.push_back({one, rates.x(rate_of(one)), bottom});
        }
        bottom += line_height + 2;
        svg += svg_text("end", plot_left - 6, ((top + bottom) / 2) + 4, "exact");
        svg += svg_line("axis", plot_left, bottom, plot_right, bottom);
    }
    if (!lossy.empty()) {
        const auto [worst, best] = std::ranges::minmax(lossy, {}, &score::psnr_db);
        const auto low = 5 * static_cast<int>(std::floor((worst->psnr_db() - 1) / 5));
        const auto high = 5 * static_cast<int>(std::ceil((best->psnr_db() + 1) / 5));
        constexpr double height = 520;
        bottom += height;
        const auto y = [&](double db) { return bottom - (height * (db - low) / (high - low)); };
        for (int db = low; db < high; db += 5) {
            svg += svg_line(db == low ? "axis" : "grid", plot_left, y(db), plot_right, y(db));
            svg += svg_text("end", plot_left - 6, y(db) + 4, std::to_string(db) + " dB");
        }
        for (const score* const one : lossy) {
            marks.push_back({one, rates.x(rate_of(one)), y(one->psnr_db())});
        }
    }
    return R"(<svg role="img" aria-label="PSNR against bits a pel" viewBox="0 0 )" +
           fixed(plot_width, 0) + " " + fixed(bottom + 44, 0) + "\">\n" + rates.svg(top, bottom) +
           svg + svg_marks(marks, {plot_left, top, plot_width, bottom}) + "</svg>\n";
}

} // namespace pelpipe::cli
