// Table II of Mounts, Netravali and Walsh beside ours, and the real streams beside Group 4.
#include <catalogue.hpp>
#include <support/corpus.hpp>

#include <algorithm>
#include <array>
#include <cstdio>
#include <vector>

namespace {

using namespace pelpipe;

struct table_row {
    const char* number;
    const char* name;
    std::array<int, 8> paper; ///< In bits for 10,000 pels; zeros if the paper lacks the row.
};

constexpr std::array<table_row, 14> rows{{
    {"", "g4", {}},
    {"1", "mounts-plain-runs", {505, 447, 914, 1652, 988, 679, 1791, 870}},
    {"2", "mounts-error-runs", {466, 373, 693, 1640, 795, 482, 1678, 678}},
    {"3", "mounts-ordered", {390, 267, 571, 1396, 652, 366, 1400, 463}},
    {"3", "mounts-ordered-white", {398, 305, 592, 1424, 673, 392, 1442, 569}},
    {"4", "mounts-two-codes", {356, 247, 547, 1287, 613, 351, 1284, 430}},
    {"5", "mounts-bridged", {351, 233, 527, 1282, 596, 335, 1274, 419}},
    {"6", "mounts-drop-first", {338, 201, 501, 1320, 579, 298, 1326, 390}},
    {"7", "mounts-drop-last", {324, 210, 506, 1239, 569, 312, 1250, 398}},
    {"", "mounts-extended", {}},
    {"", "survey-michel", {}},
    {"", "survey-wyle", {}},
    {"", "survey-golomb", {}},
    {"", "survey-wholey", {}},
}};

using page_results = std::vector<measurement>;

void print_entropies(const std::vector<page_results>& results) {
    std::puts("| Row | Pipeline | | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 |\n"
              "|---|---|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (rows[i].paper[0] == 0) {
            continue;
        }
        std::printf("| %s | `%s` | ours |", rows[i].number, rows[i].name);
        for (const measurement& page : results[i]) {
            std::printf(" %.4f |", page.entropy_bits_per_pel);
        }
        std::printf("\n| | | paper |");
        for (const int page : rows[i].paper) {
            std::printf(" %.4f |", page / 1e4);
        }
        std::puts("");
    }
}

/// The least and the most by which one of `rows` lowers the entropy of another.
void print_gains(const std::vector<page_results>& results) {
    struct gain {
        const char* step;
        std::size_t from, to;
        const char* paper;
    };
    std::puts("| Step | Rows | Ours | The paper's text |\n|---|---|--:|--:|");
    for (const gain& next :
         {gain{"Prediction", 1, 2, "0.7 to 24%"}, gain{"Ordering", 2, 3, "15 to 32%"},
          gain{"Two sets of codes", 3, 5, "4 to 8%"}, gain{"Bridging", 5, 6, "0.39 to 6%"},
          gain{"Dropping the first run", 3, 7, "5 to 25%"},
          gain{"Two sets, bridging and dropping the last run", 3, 8, "11 to 21%"}}) {
        std::array<double, 8> percent{};
        for (std::size_t page = 0; page < percent.size(); ++page) {
            percent[page] = 100 * (1 - (results[next.to][page].entropy_bits_per_pel /
                                        results[next.from][page].entropy_bits_per_pel));
        }
        std::printf("| %s | %s to %s | %.1f to %.1f%% | %s |\n", next.step, rows[next.from].number,
                    rows[next.to].number, std::ranges::min(percent), std::ranges::max(percent),
                    next.paper);
    }
}

void print_sizes(const std::vector<page_results>& results) {
    std::puts("| Pipeline | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | Total | To `g4` |\n"
              "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    double g4 = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        std::printf("| `%s` |", rows[i].name);
        double total = 0;
        for (const measurement& page : results[i]) {
            std::printf(" %zu |", page.bytes);
            total += static_cast<double>(page.bytes);
        }
        g4 = i == 0 ? total : g4;
        std::printf(" %.0f | %.3f |\n", total, total / g4);
    }
}

int fail(const char* what, const char* why) {
    std::fprintf(stderr, "%s: %s\n", what, why);
    return 1;
}

} // namespace

int main() {
    if (support::ccitt_pages().empty()) {
        return fail(support::ccitt_pages_source, "missing");
    }
    std::vector<page_results> results;
    for (const table_row& row : rows) {
        const any_pipeline* chain = find_pipeline(catalogue(), row.name);
        if (chain == nullptr) {
            return fail(row.name, "its family is not in PELPIPE_FAMILIES");
        }
        results.emplace_back();
        for (const bilevel_image& page : support::ccitt_pages()) {
            const result<measurement> measured = chain->measure(page.view());
            if (!measured) {
                return fail(row.name, measured.error().message);
            }
            results.back().push_back(*measured);
        }
    }
    print_entropies(results);
    std::puts("");
    print_gains(results);
    std::puts("");
    print_sizes(results);
}
