#include "summary.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdio>

namespace pelpipe::bench {
namespace {

constexpr std::size_t screen_lines = 24;
constexpr std::size_t screen_columns = 80;
/// The table leaves this many lines to what went wrong, if there is that much.
constexpr std::size_t lines_for_trouble = 4;

/// As printf makes it, and cut at the edge of the screen.
std::string screen_line(const char* format, auto... values) {
    std::array<char, screen_columns + 1> text{};
    return std::snprintf(text.data(), text.size(), format, values...) < 0 ? "" : text.data();
}

/// The standings that share a line of the table.
class table_row {
public:
    static constexpr const char* format = "%-29.29s %-10.10s %13s %13s %11s";

    table_row(std::string key, const standing& first)
        : key_(std::move(key)), title_(title_of(first)), peer_(first.peer) {}

    /// A race's name without its direction.
    static std::string title_of(const standing& entrant) {
        return entrant.race.substr(0, entrant.race.rfind('/'));
    }

    [[nodiscard]] const std::string& key() const { return key_; }

    void add(const standing& entrant) {
        if (const std::string title = title_of(entrant); title != title_) {
            title_.erase(std::ranges::mismatch(title_, title).in1, title_.end());
            title_ += '*';
        }
        (entrant.race.ends_with("/decode") ? decoding_ : encoding_).push_back(entrant.ratio);
        targets_ += entrant.target != 0 ? 1 : 0;
        met_ += entrant.target != 0 && !entrant.missed() ? 1 : 0;
    }

    [[nodiscard]] std::string text() const {
        const std::string score = targets_ != 0 ? screen_line("%d of %d", met_, targets_) : "";
        return screen_line(format, title_.c_str(), peer_.c_str(), range_of(encoding_).c_str(),
                           range_of(decoding_).c_str(), score.c_str());
    }

private:
    static std::string range_of(const std::vector<double>& ratios) {
        if (ratios.empty()) {
            return "";
        }
        const auto figure = [](double ratio) {
            return screen_line("%.*f", ratio < 10 ? 2 : 0, ratio);
        };
        const auto [least, most] = std::ranges::minmax(ratios);
        return ratios.size() == 1 ? figure(least) : figure(least) + " to " + figure(most);
    }

    std::string key_;
    std::string title_;
    std::string peer_;
    std::vector<double> encoding_;
    std::vector<double> decoding_;
    int targets_ = 0;
    int met_ = 0;
};

/// A race's family is the first word of its name.
std::vector<std::string> table_of(std::span<const standing> standings, bool by_family) {
    std::vector<table_row> rows;
    for (const standing& entrant : standings) {
        if (!entrant.failure.empty()) {
            continue;
        }
        const std::string title = table_row::title_of(entrant);
        const std::string key =
            (by_family ? title.substr(0, title.find_first_of("-/")) : title) + " " + entrant.peer;
        const auto found = std::ranges::find(rows, key, &table_row::key);
        (found != rows.end() ? *found : rows.emplace_back(key, entrant)).add(entrant);
    }
    std::vector<std::string> lines{screen_line(table_row::format, "Times the peer's speed", "peer",
                                               "encode", "decode", "targets met")};
    for (const table_row& row : rows) {
        lines.push_back(row.text());
    }
    return lines;
}

std::vector<std::string> troubles_of(std::span<const standing> standings,
                                     std::span<const std::string> remarks) {
    std::vector<std::string> lines;
    std::vector<standing> misses;
    for (const standing& entrant : standings) {
        if (!entrant.failure.empty()) {
            lines.push_back(screen_line("FAILED %s/%s: %s", entrant.race.c_str(),
                                        entrant.name.c_str(), entrant.failure.c_str()));
        } else if (entrant.missed()) {
            misses.push_back(entrant);
        }
    }
    std::ranges::sort(misses, {}, [](const standing& miss) { return miss.ratio / miss.target; });
    for (const standing& miss : misses) {
        lines.push_back(screen_line("MISSED %.3f for a target of %.3g: %s/%s", miss.ratio,
                                    miss.target, miss.race.c_str(), miss.name.c_str()));
    }
    for (const std::string& remark : remarks) {
        lines.push_back(screen_line("%s", remark.c_str()));
    }
    return lines;
}

void shorten(std::vector<std::string>& lines, std::size_t most) {
    if (lines.size() > most) {
        lines[most - 1] = screen_line("... and %zu more: see above", lines.size() - most + 1);
        lines.resize(most);
    }
}

} // namespace

std::vector<std::string> summarize(std::span<const standing> standings,
                                   std::span<const std::string> remarks) {
    const std::vector<std::string> troubles = troubles_of(standings, remarks);
    const std::size_t room = screen_lines - std::min(troubles.size(), lines_for_trouble);
    std::vector<std::string> lines = table_of(standings, false);
    if (lines.size() > room) {
        lines = table_of(standings, true);
    }
    shorten(lines, room);
    lines.insert(lines.end(), troubles.begin(), troubles.end());
    shorten(lines, screen_lines);
    return lines;
}

} // namespace pelpipe::bench
