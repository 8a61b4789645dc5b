#pragma once

#include <pelpipe/lab/comparison.hpp>
#include <pelpipe/lab/detail/report/columns.hpp>
#include <pelpipe/lab/detail/report/text.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

namespace pelpipe {

/// A title line, and a line for each score with the columns lined up, for a terminal.
inline std::string text_table(const comparison& compared) {
    namespace report = detail::report;
    std::vector<std::string> names{"pipeline"};
    std::vector<report::figures> rows{report::figure_headings()};
    for (const pipeline_score& score : compared.scores) {
        names.push_back(report::without_controls(score.name));
        rows.push_back(report::figures_of(score));
    }
    std::size_t name_width = 0;
    std::array<std::size_t, report::figure_count> widths{};
    for (std::size_t y = 0; y < rows.size(); ++y) {
        name_width = std::max(name_width, report::character_count(names[y]));
        for (std::size_t x = 0; x < widths.size(); ++x) {
            widths[x] = std::max(widths[x], rows[y][x].size());
        }
    }
    std::string text =
        report::without_controls(compared.name) + ": " + report::pages_in_words(compared) + "\n";
    for (std::size_t y = 0; y < rows.size(); ++y) {
        text.append(names[y]).append(name_width - report::character_count(names[y]), ' ');
        for (std::size_t x = 0; x < widths.size(); ++x) {
            text.append(2 + widths[x] - rows[y][x].size(), ' ').append(rows[y][x]);
        }
        text += '\n';
    }
    return text;
}

/// The lines of `csv_table` without its heading, to follow those of another comparison.
inline std::string csv_rows(const comparison& compared) {
    namespace report = detail::report;
    std::string text;
    for (const pipeline_score& score : compared.scores) {
        text += report::csv_field(compared.name) + "," + report::csv_field(score.name);
        for (const std::string& figure : report::figures_of(score, 2)) {
            text.append(",").append(figure);
        }
        text += '\n';
    }
    return text;
}

/// A line of column names, and one for each score.
inline std::string csv_table(const comparison& compared) {
    return std::string{detail::report::csv_heading} + csv_rows(compared);
}

} // namespace pelpipe
