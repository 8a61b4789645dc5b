#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/detail/search.hpp>
#include <pelpipe/lab/comparison.hpp>
#include <pelpipe/lab/detail/report/scatter_plot.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pelpipe::detail::report {

/// Gives families their colours in the order in which they are met, so that each keeps its own
/// from plot to plot.
class family_colours {
public:
    std::string_view of(const std::string& family) {
        const std::size_t index =
            index_where(families_, [&](const std::string& known) { return known == family; });
        if (index == families_.size()) {
            families_.push_back(family);
        }
        return palette[index % palette.size()];
    }

    [[nodiscard]] bool all_differ() const noexcept { return families_.size() <= palette.size(); }

private:
    /// Each is dark enough for small text on white.
    static constexpr std::array<std::string_view, 12> palette{
        "#1560bd", "#c85200", "#12803c", "#8e3bb5", "#c2188f", "#7a5c00",
        "#00808c", "#333333", "#d01c1c", "#4a4ae0", "#5f7a00", "#7b4a3c"};

    std::vector<std::string> families_;
};

/// A score's place: on the plot of size against speed if it is exact, and otherwise on that of
/// rate against distortion.
inline point place_of(const pipeline_score& score) noexcept {
    const double seconds = score.encode_seconds + score.decode_seconds;
    return score.exact()
               ? point{static_cast<double>(score.pels) / seconds / 1e6, score.bits_per_pel()}
               : point{score.bits_per_pel(), score.psnr_db()};
}

/// The name without the family and the sign after it, if that leaves anything.
inline std::string name_within_family(const pipeline_score& score) {
    const std::size_t lead = score.family.size();
    const bool follows = score.name.size() > lead + 1 && score.name.starts_with(score.family) &&
                         (score.name[lead] == '/' || score.name[lead] == '-');
    return score.name.substr(follows ? lead + 1 : 0);
}

template <compiled = compiled::on_use>
std::vector<mark> marks_of(const std::vector<const pipeline_score*>& scores,
                           family_colours& colours) {
    std::vector<mark> marks;
    std::size_t letters = 0;
    for (const pipeline_score* const score : scores) {
        const point value = place_of(*score);
        const std::string tooltip =
            score->name + ": " + decimal(score->bits_per_pel(), 4) + " bits/pel, " +
            (score->exact() ? decimal(value.x, 1) + " Mpel/s" : decimal(value.y, 2) + " dB");
        marks.push_back({value, score->name, tooltip, score->family, colours.of(score->family)});
        letters += score->name.size();
    }
    // Where whole names would crowd a plot, the colour alone tells the family.
    constexpr std::size_t most_letters = 700;
    if (letters > most_letters && colours.all_differ()) {
        for (std::size_t i = 0; i < marks.size(); ++i) {
            marks[i].label = name_within_family(*scores[i]);
        }
    }
    return marks;
}

/// `scores` are exact, and there are some.
template <compiled = compiled::on_use>
scatter_plot<> size_speed_plot(std::string title, const std::vector<const pipeline_score*>& scores,
                               family_colours& colours) {
    return {std::move(title),
            {"Million pels a second, encoded and then decoded", true, true},
            {"Bits a pel", false, true},
            marks_of(scores, colours)};
}

/// `scores` are not exact, and there are some.
template <compiled = compiled::on_use>
scatter_plot<> rate_distortion_plot(std::string title,
                                    const std::vector<const pipeline_score*>& scores,
                                    family_colours& colours) {
    return {std::move(title),
            {"Bits a pel", false, true},
            {"PSNR in dB", true, false},
            marks_of(scores, colours)};
}

/// The plots of scores on the same pages, the fuller one first.
template <compiled = compiled::on_use>
std::string svg_plots(const std::vector<const pipeline_score*>& scores, const char* pages,
                      family_colours& colours) {
    std::vector<const pipeline_score*> exact;
    std::vector<const pipeline_score*> lossy;
    for (const pipeline_score* const score : scores) {
        if (const point value = place_of(*score); std::isfinite(value.x + value.y)) {
            (score->exact() ? exact : lossy).push_back(score);
        }
    }
    std::string sizes = "Exact pipelines: size against speed";
    std::string rates = "Lossy pipelines: rate against distortion";
    sizes = exact.empty() ? "" : size_speed_plot(sizes + pages, exact, colours).svg();
    rates = lossy.empty() ? "" : rate_distortion_plot(rates + pages, lossy, colours).svg();
    return exact.size() >= lossy.size() ? sizes + rates : rates + sizes;
}

/// Pipelines that took different pages are not rivals, and get plots of their own.
template <compiled = compiled::on_use>
std::string svg_plots(const comparison& compared, family_colours& colours) {
    std::vector<const pipeline_score*> on_all;
    std::vector<const pipeline_score*> on_bilevel;
    std::vector<const pipeline_score*> on_gray;
    for (const pipeline_score& score : compared.scores) {
        auto& on_some = score.input == picture_type::gray ? on_gray : on_bilevel;
        (score.pages == compared.pages ? on_all : on_some).push_back(&score);
    }
    std::string text = svg_plots(on_all, "", colours);
    text += svg_plots(on_bilevel, ", on the two-level pages", colours);
    return text + svg_plots(on_gray, ", on the gray pages", colours);
}

} // namespace pelpipe::detail::report
