#include "adjuster.hpp"
#include "failure.hpp"
#include "files.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <vector>

namespace pelpipe::cli {
namespace {

constexpr std::size_t largest_matrix_side = 1024;

/// The file's text with plain line ends and spaces, from UTF-8 or from marked UTF-16.
std::string matrix_text(byte_span bytes) {
    const std::string_view raw = as_text(bytes);
    std::string text;
    if (raw.starts_with("\xFF\xFE") || raw.starts_with("\xFE\xFF")) {
        const std::size_t low = raw.starts_with("\xFF") ? 0 : 1;
        for (std::size_t i = 2; i + 1 < raw.size(); i += 2) {
            text += raw[i + 1 - low] == 0 ? raw[i + low] : '?';
        }
    } else {
        text = raw.substr(raw.starts_with("\xEF\xBB\xBF") ? 3 : 0);
    }
    std::string plain;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text.compare(i, 2, "\r\n") == 0 || text.compare(i, 2, "\xC2\xA0") == 0) {
            ++i;
        }
        const char c = text[i];
        if (c == '\r') {
            plain += '\n';
        } else {
            plain += c == '\xA0' || c == '\x1A' ? ' ' : c;
        }
    }
    return plain;
}

/// Programs print 8 as 8.0 or 8e+00 too.
std::uint16_t matrix_level(const std::string& word) {
    char* rest = nullptr;
    const double level = std::strtod(word.c_str(), &rest);
    if (rest != word.c_str() + word.size() || level < 0 || level > 65535 ||
        level != std::floor(level)) {
        throw failure("'" + word.substr(0, 40) +
                      "' is not a whole number from 0 to 65535; a comment begins with #");
    }
    return static_cast<std::uint16_t>(level);
}

/// A spreadsheet's errors, such as #REF! and #N/A, are no comments.
std::string_view without_comment(std::string_view line) {
    const std::size_t hash = std::min(line.find('#'), line.size());
    const std::string_view word = line.substr(hash, line.find_first_of(" \t,;\"", hash) - hash);
    return word == "#N/A" || word.ends_with('!') || word.ends_with('?') ? line
                                                                        : line.substr(0, hash);
}

std::vector<std::uint16_t> matrix_row(std::string_view line) {
    constexpr auto none = std::string_view::npos;
    line = without_comment(line);
    const std::size_t first_digit = std::min(line.find_first_of("0123456789"), line.size());
    const std::string_view cells =
        line.substr(first_digit, line.find_last_of("0123456789") + 1 - first_digit);
    if (cells.find(",,") != none || cells.find(";;") != none) {
        throw failure("a cell is empty");
    }
    // Among semicolons or tabs, a comma between digits is a decimal one, and no separator.
    const bool commas_separate =
        cells.find(", ") != none || cells.find(",\t") != none || cells.find_first_of(";\t") == none;
    const std::string_view gaps = commas_separate ? " \t;|\"[]{}," : " \t;|\"[]{}";
    std::vector<std::uint16_t> row;
    for (std::size_t first = line.find_first_not_of(gaps); first != none;) {
        const std::size_t last = line.find_first_of(gaps, first);
        row.push_back(matrix_level(std::string{line.substr(first, last - first)}));
        first = line.find_first_not_of(gaps, last);
    }
    return row;
}

any_dither_matrix parse_matrix(std::string_view text) {
    std::vector<std::uint16_t> levels;
    extent size;
    for (std::size_t line = 1; !text.empty(); ++line) {
        const std::size_t end = std::min(text.find('\n'), text.size() - 1) + 1;
        at("line " + std::to_string(line), [&] {
            const std::vector<std::uint16_t> row = matrix_row(text.substr(0, text.find('\n')));
            if (!row.empty() && size.height != 0 && row.size() != size.width) {
                throw failure("it has " + counted(row.size(), "level") +
                              ", and the first row has " + std::to_string(size.width));
            }
            if (!row.empty()) {
                size = {row.size(), size.height + 1};
                levels.insert(levels.end(), row.begin(), row.end());
            }
            if (std::max(size.width, size.height) > largest_matrix_side) {
                throw failure("a matrix has at most " + counted(largest_matrix_side, "cell") +
                              " a side");
            }
        });
        text.remove_prefix(end);
    }
    // Books number the levels from 1 as often as from 0.
    if (!levels.empty() && std::ranges::min(levels) == 1) {
        std::ranges::for_each(levels, [](std::uint16_t& level) { --level; });
    }
    return checked(make_dither_matrix(size, levels));
}

} // namespace

any_dither_matrix load_dither_matrix(const std::string& name) {
    if (name.find_first_not_of("0123456789") != std::string::npos) {
        return at(name, [&] { return parse_matrix(matrix_text(input_file{name}.bytes())); });
    }
    std::size_t side = 0;
    std::from_chars(name.data(), name.data() + name.size(), side);
    result<any_dither_matrix> matrix = bayer_matrix(side);
    if (!matrix) {
        throw usage_error(matrix.error().message);
    }
    return *std::move(matrix);
}

} // namespace pelpipe::cli
