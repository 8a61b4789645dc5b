#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/lab/comparison.hpp>
#include <pelpipe/lab/detail/report/columns.hpp>
#include <pelpipe/lab/detail/report/html_page.hpp>
#include <pelpipe/lab/detail/report/score_plots.hpp>
#include <pelpipe/lab/detail/report/text.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace pelpipe {

namespace detail::report {

inline std::string html_table(const std::vector<pipeline_score>& scores) {
    std::string html = "<table>\n<thead><tr><th><button>pipeline</button></th>";
    for (const std::string& heading : figure_headings()) {
        html += "<th><button>" + heading + "</button></th>";
    }
    html += "</tr></thead>\n<tbody>\n";
    for (const pipeline_score& score : scores) {
        html += "<tr" + attribute("title", score.source) + "><td>" + escaped(score.name) + "</td>";
        for (const std::string& figure : figures_of(score)) {
            html += "<td>" + figure + "</td>";
        }
        html += "</tr>\n";
    }
    return html + "</tbody>\n</table>";
}

template <compiled = compiled::on_use>
std::string html_scores(const comparison& compared, const std::string& id,
                        family_colours& colours) {
    std::string html = "<section" + attribute("id", id) + ">\n<h2>" + escaped(compared.name) +
                       "</h2>\n<p>" + pages_in_words(compared) + "</p>\n";
    for (const std::string& failure : compared.failures) {
        html += "<p class=\"failure\">" + escaped(failure) + "</p>\n";
    }
    if (!compared.scores.empty()) {
        html += "<div class=\"scroll\">\n" + svg_plots(compared, colours) + "</div>\n";
        html += table_note;
        html += "<div class=\"scroll\">" + html_table(compared.scores) + "</div>\n";
    }
    return html + "</section>\n";
}

inline std::string html_figure(const std::string& kind, std::span<const std::uint8_t> png,
                               const std::string& caption) {
    return "<figure" + attribute("class", kind) + "><figcaption>" + caption + "</figcaption><img" +
           attribute("alt", kind + " picture") + " src=\"data:image/png;base64," + base64(png) +
           "\"></figure>\n";
}

/// Pipelines that differ only in their coders give the same picture, which is shown once.
inline std::string html_decoded(const std::vector<pipeline_score>& scores) {
    std::string html;
    for (auto first = scores.begin(); first != scores.end(); ++first) {
        const auto same = [&](const pipeline_score& other) { return other.png == first->png; };
        if (first->png.empty() || std::any_of(scores.begin(), first, same)) {
            continue;
        }
        std::string caption;
        for (const pipeline_score& score : scores) {
            if (same(score)) {
                caption += (caption.empty() ? "<b>" : "<br><b>") + escaped(score.name) + "</b>, " +
                           decimal(score.bits_per_pel(), 3) + " bits/pel, " +
                           decimal(score.psnr_db(), 1) + " dB";
            }
        }
        html += html_figure("decoded", first->png, caption);
    }
    return html;
}

/// The original stays in view while the decoded pictures scroll past it.
inline std::string html_pictures(const comparison& compared) {
    if (compared.png.empty()) {
        return {};
    }
    std::string exact;
    for (const pipeline_score& score : compared.scores) {
        if (score.exact()) {
            exact += (exact.empty() ? "<b>" : ", <b>") + escaped(score.name) + "</b>";
            // Where pages are of both kinds, it may not have had the one that is shown.
            if (score.pages < compared.pages) {
                exact += score.input == picture_type::gray ? " (the gray pages)"
                                                           : " (the two-level pages)";
            }
        }
    }
    std::string decoded = html_decoded(compared.scores);
    if (!exact.empty()) {
        decoded += html_figure("decoded", compared.png, "<b>decoded exactly</b>") + "<p>By " +
                   exact + ".</p>\n";
    }
    return "<section>\n<h3>Pictures of " + escaped(compared.name) +
           "</h3>\n<div class=\"pictures\">\n" +
           html_figure("original", compared.png,
                       compared.pages > 1 ? "<b>original</b>, first page" : "<b>original</b>") +
           "<div>\n" + decoded + "</div>\n</div>\n</section>\n";
}

} // namespace detail::report

/// One page that needs no other file: the plots and the table of each comparison, and then the
/// pictures.
template <detail::compiled = detail::compiled::on_use>
std::string html_report(std::span<const comparison> comparisons) {
    namespace report = detail::report;
    report::family_colours colours;
    std::string links;
    std::string scores;
    std::string pictures;
    for (std::size_t i = 0; i < comparisons.size(); ++i) {
        const std::string id = "input-" + std::to_string(i + 1);
        links += "<a href=\"#" + id + "\">" + report::escaped(comparisons[i].name) + "</a>\n";
        scores += report::html_scores(comparisons[i], id, colours);
        pictures += report::html_pictures(comparisons[i]);
    }
    std::string html{report::page_head};
    html += comparisons.size() > 1 ? "<nav>" + links + "</nav>\n" : "";
    return html.append(scores).append(pictures).append(report::page_foot);
}

template <detail::compiled = detail::compiled::on_use>
std::string html_report(const comparison& compared) {
    return html_report(std::span<const comparison>{&compared, 1});
}

} // namespace pelpipe
