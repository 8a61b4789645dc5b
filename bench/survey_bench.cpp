#include "charls.hpp"
#include "workloads.hpp"

#include <catalogue.hpp>

#include <string>

namespace pelpipe::bench {
namespace {

/// Through the catalogue, so each call also allocates its result, which the peers need not do.
template <std::copyable Image>
void enter(const std::string& race, const std::string& name, const any_pipeline& chain,
           double target, const corpus<Image>& load) {
    add_entrant(race + "/encode", name, target, [=]() -> workload {
        const auto pictures = load();
        return {total_pels(pictures), [=] {
                    for (const Image& picture : pictures) {
                        expect(chain.encode(picture.view()).has_value(), "encode");
                    }
                }};
    });
    add_entrant(race + "/decode", name, target, [=]() -> workload {
        const auto pictures = load();
        std::vector<std::vector<std::uint8_t>> streams;
        for (const Image& picture : pictures) {
            expect(chain.measure(picture.view()).has_value(), "the round trip");
            streams.push_back(*chain.encode(picture.view()));
        }
        return {total_pels(pictures), [=] {
                    for (std::size_t i = 0; i < pictures.size(); ++i) {
                        expect(chain.decode(streams[i], pictures[i].size(), {}).has_value(),
                               "decode");
                    }
                }};
    });
}

const races survey_races{[] {
    add_peer("survey-two-level/encode", "libtiff-g4", libtiff_encoding(ccitt_corpus));
    add_peer("survey-two-level/decode", "libtiff-g4", libtiff_decoding(ccitt_corpus));
    for (const any_pipeline& chain : catalogue()) {
        if (!chain.name().starts_with("survey-")) {
            continue;
        }
        const std::string_view section = chain.source().substr(chain.source().rfind(' ') + 1);
        const bool pcm_or_dpcm = section.starts_with("2.1") || section.starts_with("2.2");
        const std::string name{chain.name()};
        if (chain.input() == picture_type::bilevel) {
            enter<bilevel_image>("survey-two-level", name.substr(name.find('-') + 1), chain, 0.1,
                                 ccitt_corpus);
        } else {
            add_charls_of_like_quality(name, [=](gray_view photo) { return chain.measure(photo); });
            enter<gray_image>(name, "pelpipe", chain, pcm_or_dpcm ? 1 : 0.1, photo_corpus);
        }
    }
}};

} // namespace
} // namespace pelpipe::bench
