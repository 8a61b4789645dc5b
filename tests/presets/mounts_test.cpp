#include "support/catch.hpp"
#include "support/corpus.hpp"

#include <catalogue.hpp>
#include <pelpipe/presets/mounts.hpp>

#include <map>

namespace mounts_test {

using namespace pelpipe;
using namespace pelpipe::support;
using page_figures = std::array<double, 8>;

const std::vector<measurement>& measured(std::string_view name) {
    static std::map<std::string_view, std::vector<measurement>> known;
    std::vector<measurement>& pages = known[name];
    while (pages.size() < ccitt_pages().size()) {
        const auto page =
            find_pipeline(catalogue(), name)->measure(ccitt_pages()[pages.size()].view());
        REQUIRE_OK(page);
        pages.push_back(*page);
    }
    return pages;
}

double entropy(std::string_view name, std::size_t page) {
    return measured(name)[page].entropy_bits_per_pel;
}

void check_entropies(std::string_view name, const page_figures& expected, double within) {
    for (std::size_t page = 0; page < expected.size(); ++page) {
        CAPTURE(name, page);
        CHECK(entropy(name, page) == Approx(expected[page]).epsilon(within));
    }
}

TEST_CASE("The entropies of Table II are within 1% of a separate model of the method") {
    SKIP_UNLESS(!ccitt_pages().empty(), ccitt_pages_source);
    const std::map<std::string_view, page_figures> model{
        {"mounts-plain-runs", {.0536, .0445, .0926, .1738, .1038, .0654, .1788, .0789}},
        {"mounts-error-runs", {.0506, .0382, .0796, .1736, .0893, .0521, .1704, .0670}},
        {"mounts-ordered", {.0403, .0262, .0591, .1422, .0682, .0369, .1423, .0406}},
        {"mounts-ordered-white", {.0443, .0310, .0667, .1543, .0753, .0418, .1446, .0545}},
        {"mounts-two-codes", {.0362, .0239, .0552, .1288, .0630, .0347, .1280, .0377}},
        {"mounts-drop-first", {.0350, .0197, .0521, .1349, .0608, .0302, .1356, .0337}}};
    for (const auto& [name, figures] : model) {
        check_entropies(name, figures, 0.01);
    }
}

TEST_CASE("Bridging and dropping the last run lower the entropy about as in the paper") {
    SKIP_UNLESS(!ccitt_pages().empty(), ccitt_pages_source);
    // The paper's scans were shorter, and it found 0.4 to 6% and 11 to 21%.
    check_entropies("mounts-bridged", {.0351, .0233, .0527, .1282, .0596, .0335, .1274, .0419},
                    0.15);
    check_entropies("mounts-drop-last", {.0324, .0210, .0506, .1239, .0569, .0312, .1250, .0398},
                    0.15);
    for (std::size_t page = 0; page < 8; ++page) {
        CAPTURE(page);
        const double bridging =
            1 - entropy("mounts-bridged", page) / entropy("mounts-two-codes", page);
        const double dropping =
            1 - entropy("mounts-drop-last", page) / entropy("mounts-ordered", page);
        CHECK((0.004 < bridging && bridging < 0.06));
        if (page == 1) {
            // A departure: on CCITT page 2 we gain 22%, and the paper 21%.
            CHECK(dropping == Approx(0.22).margin(0.005));
        } else {
            CHECK((0.11 < dropping && dropping < 0.21));
        }
    }
}

TEST_CASE("With sync and tables, drop_last is near Group 4 and extended well below it") {
    SKIP_UNLESS(!ccitt_pages().empty(), ccitt_pages_source);
    const auto bytes = [](std::string_view name) {
        std::size_t total = 0;
        for (const measurement& page : measured(name)) {
            total += page.bytes;
        }
        return total;
    };
    constexpr std::size_t libtiff_g4 = 264'141;
    CHECK(bytes("mounts-drop-last") <= libtiff_g4 * 11 / 10);
    CHECK(bytes("mounts-extended") <= libtiff_g4 * 8 / 10);
}

TEST_CASE("Training on CCITT page 2 gives the predictions of Table I") {
    SKIP_UNLESS(!ccitt_pages().empty(), ccitt_pages_source);
    const auto counts = mounts::predictor::train(ccitt_pages()[1]);
    for (std::uint32_t state = 0; state < 16; ++state) {
        CAPTURE(state);
        const state_tally printed = mounts::table_i::tally(state);
        CHECK((counts[state].black > counts[state].white) == (printed.black > printed.white));
    }
}

} // namespace mounts_test
