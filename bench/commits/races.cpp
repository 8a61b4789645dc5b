// Races each coder of this tree against the same coder of another commit. See bench/against.
#include "../own_pictures.hpp"
#include "../workloads.hpp"
#include "side.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>

std::vector<commit_race::coder>& commit_race::coders_of(side which) {
    static std::array<std::vector<coder>, 2> lists;
    return lists.at(static_cast<std::size_t>(which));
}

namespace pelpipe::bench {
namespace {

using commit_race::coder;
using commit_race::side;
using commit_race::trial;
using pictures = std::vector<commit_race::picture>;

struct target {
    std::string_view commit;
    std::string_view race;
    double ratio;
};

constexpr std::string_view first_release = "38a5856";
constexpr std::array targets{
    target{first_release, "g4-avx2/pages/encode", 1.2},
    target{first_release, "g4/pages/decode", 1.15},
    target{first_release, "g4/halftones/decode", 1.4},
    target{first_release, "jbig2/pages/encode", 1.3},
    target{first_release, "jbig2/pages/decode", 1.3},
    target{first_release, "archive/pages/encode", 1.8},
    target{first_release, "archive/pages/decode", 1.8},
    target{first_release, "mounts-extended/pages/decode", 2},
};

double target_of(std::string_view race) {
    const auto* const found = std::ranges::find_if(targets, [&](const target& each) {
        return each.race == race && std::string_view{OTHER_COMMIT}.starts_with(each.commit);
    });
    return found != targets.end() ? found->ratio : 0;
}

struct named_corpus {
    std::string name;
    std::function<pictures()> load;
};

template <std::copyable Image>
named_corpus named(const std::string& name, std::vector<Image> (*load)()) {
    return {name, [load] {
                pictures all;
                for (const Image& image : load()) {
                    all.push_back(commit_race::picture_of(image));
                }
                return all;
            }};
}

/// The pictures from the command line, if any are of that kind.
std::vector<named_corpus> corpora_for(commit_race::picture_kind kind) {
    if (kind == commit_race::picture_kind::multichannel) {
        return {named(own_exact_pictures().empty() ? "photos" : "own", exact_corpus)};
    }
    if (kind == commit_race::picture_kind::gray) {
        return {own_corpus<gray_image>().empty() ? named("photos", photo_corpus)
                                                 : named("own", own_corpus<gray_image>)};
    }
    if (!own_corpus<bilevel_image>().empty()) {
        return {named("own", own_corpus<bilevel_image>)};
    }
    return {named("pages", ccitt_corpus), named("halftones", halftone_corpus)};
}

/// The two sides on one corpus. They are started and compared when the first of them is timed.
class pairing {
public:
    pairing(const coder& ours, const coder* theirs, std::function<pictures()> load)
        : ours_(&ours), theirs_(theirs), load_(std::move(load)) {}

    workload work(side which, bool encodes) {
        if (!trials_) {
            trials_ = start();
        }
        const trial& chosen = trials_->at(static_cast<std::size_t>(which));
        workload made{.run = encodes ? chosen.encode : chosen.decode};
        for (std::size_t i = 0; i < chosen.streams.size(); ++i) {
            made.pels += chosen.decoded[i].width * chosen.decoded[i].height;
            made.bytes += encodes ? chosen.streams[i].size() : 0;
        }
        return made;
    }

private:
    [[nodiscard]] std::array<trial, 2> start() const {
        const pictures corpus = load_();
        const trial ours = ours_->start(corpus);
        if (theirs_ == nullptr) {
            return {ours, {}};
        }
        const trial theirs = theirs_->start(corpus);
        expect(ours.streams == theirs.streams, "the streams differ");
        expect(ours.decoded == theirs.decoded, "the decoded pictures differ");
        return {ours, theirs};
    }

    const coder* ours_;
    const coder* theirs_;
    std::function<pictures()> load_;
    std::optional<std::array<trial, 2>> trials_;
};

void add_races(const coder& ours, const coder* theirs, const named_corpus& corpus) {
    const auto both = std::make_shared<pairing>(ours, theirs, corpus.load);
    for (const bool encodes : {true, false}) {
        const std::string race = ours.name + "/" + corpus.name + (encodes ? "/encode" : "/decode");
        if (theirs != nullptr) {
            add_peer(race, OTHER_COMMIT, [=] { return both->work(side::other_commit, encodes); });
        }
        add_entrant(race, "now", target_of(race),
                    [=] { return both->work(side::this_tree, encodes); });
    }
}

const races against_the_other_commit{[] {
    const std::vector<coder>& others = coders_of(side::other_commit);
    for (const coder& ours : coders_of(side::this_tree)) {
        const auto found = std::ranges::find(others, ours.name, &coder::name);
        if (found == others.end()) {
            add_remark(ours.name + " is missing from " OTHER_COMMIT ", and so has no ratio");
        }
        for (const named_corpus& corpus : corpora_for(ours.input)) {
            add_races(ours, found != others.end() ? &*found : nullptr, corpus);
        }
    }
}};

} // namespace
} // namespace pelpipe::bench
