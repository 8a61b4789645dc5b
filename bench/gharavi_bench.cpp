#include "charls.hpp"
#include "workloads.hpp"

#include <pelpipe/presets/gharavi.hpp>
#include <pelpipe/presets/scan.hpp>
#include <support/mixed_pages.hpp>

#include <string>

namespace pelpipe::bench {
namespace {

template <picture_coder Pipeline>
void enter(const std::string& race, const std::string& name, double target,
           const corpus<gray_image>& load = photo_corpus) {
    add_entrant(race + "/encode", name, target, encoding<Pipeline>(load));
    add_entrant(race + "/decode", name, target, decoding<Pipeline>(load));
}

template <picture_coder Pipeline>
void enter_lossy(const std::string& race) {
    add_charls_of_like_quality(race, [](gray_view photo) { return measure<Pipeline>(photo); });
    enter<Pipeline>(race, "pelpipe", 1);
}

/// Each photo on a CCITT page.
std::vector<gray_image> mixed_corpus() {
    std::vector<gray_image> pages = photo_corpus();
    const std::vector<bilevel_image> print = ccitt_corpus();
    for (std::size_t i = 0; i < pages.size(); ++i) {
        pages[i] = support::with_picture(support::printed(print[2 * i]), pages[i], 600, 900);
    }
    return pages;
}

template <segmenter Segmenter>
prepare classifying(Segmenter rule) {
    return [=]() -> workload {
        const auto pages = mixed_corpus();
        return {total_pels(pages), [=] {
                    for (const gray_image& page : pages) {
                        benchmark::DoNotOptimize(rule.classify(page).gray.data());
                    }
                }};
    };
}

const races gharavi_races{[] {
    enter_lossy<gharavi::gray>("gharavi-gray");
    enter_lossy<gharavi::gray_complemented>("gharavi-gray-complemented");
    enter_lossy<gharavi::gray_half>("gharavi-gray-half");

    add_charls_peers("lossless-gray-near-6", 6);
    enter<near_lossless_gray<6>>("lossless-gray-near-6", "pelpipe", 1);
    add_charls_peers("lossless-gray", 0);
    enter<lossless_gray>("lossless-gray", "pelpipe", 1);

    enter<gharavi::composite>("mixed-page", "composite", 0, mixed_corpus);
    enter<scan>("mixed-page", "scan", 0, mixed_corpus);

    add_peer("segment/encode", "window-5", classifying(window_vote<5>{}));
    add_entrant("segment/encode", "window-101", 0.8, classifying(window_vote<101>{}));
    add_entrant("segment/encode", "picture-regions", 0, classifying(picture_regions{}));
}};

} // namespace
} // namespace pelpipe::bench
