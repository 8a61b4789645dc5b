// One pipeline on one side of a race of commits. It is compiled against that side's headers, with
// `pelpipe` defined as a name of the side's own, and so keeps to what the first release has.
#include "side.hpp"

#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>

#include FAMILY_HEADER

#include <memory>
#include <stdexcept>
#include <string_view>

namespace commit_race {
namespace {

void check(const auto& outcome) {
    if (!outcome) {
        throw std::runtime_error(outcome.error().message);
    }
}

/// Both ways, it writes into memory that is there already.
template <pelpipe::picture_coder Pipeline>
class corpus_coder {
public:
    corpus_coder(const Pipeline& chain, const std::vector<picture>& corpus) : chain_(chain) {
        for (const picture& source : corpus) {
            originals_.push_back(image_of<image>(source));
            decoded_.push_back(blank_like<image>(source));
            streams_.push_back(pelpipe::encode<Pipeline>(originals_.back().view(), chain_));
        }
    }

    void encode() {
        for (std::size_t i = 0; i < originals_.size(); ++i) {
            buffer_.resize(std::max(buffer_.size(), streams_[i].size()));
            check(pelpipe::encode_into<Pipeline>(originals_[i].view(), buffer_, chain_));
        }
    }
    void decode() {
        for (std::size_t i = 0; i < originals_.size(); ++i) {
            check(pelpipe::decode_into<Pipeline>(streams_[i], decoded_[i].mutable_view(), chain_));
        }
    }

    static trial start(const Pipeline& chain, const std::vector<picture>& corpus) {
        const auto self = std::make_shared<corpus_coder>(chain, corpus);
        trial made{self->streams_, {}, [self] { self->encode(); }, [self] { self->decode(); }};
        made.encode();
        made.decode();
        for (const image& back : self->decoded_) {
            made.decoded.push_back(picture_of(back));
        }
        return made;
    }

private:
    using image = pelpipe::image_for<Pipeline>;

    Pipeline chain_;
    std::vector<image> originals_;
    std::vector<image> decoded_;
    std::vector<std::vector<std::uint8_t>> streams_;
    std::vector<std::uint8_t> buffer_;
};

template <pelpipe::picture_coder Pipeline>
void enter(const std::string& name, const Pipeline& chain) {
    coders_of(side::SIDE)
        .push_back({name, kind_of<pelpipe::image_for<Pipeline>>,
                    [chain](const std::vector<picture>& corpus) {
                        return corpus_coder<Pipeline>::start(chain, corpus);
                    }});
}

/// Only a bare CCITT coder is raced with each set of kernels as well.
void enter_each_kernel(const auto& /*chain*/) {}

#ifdef FAMILY_ccitt
template <pelpipe::fax_format Format>
void enter_each_kernel(const pelpipe::pipeline<pelpipe::fixed_fax<Format>>& /*chain*/) {
    for (const pelpipe::kernels set : pelpipe::all_kernels) {
        if (pelpipe::usable_kernels(set) == set) {
            enter(std::string{PIPELINE "-"} + name_of(set),
                  pelpipe::fax{.format = Format, .kernels = set});
        }
    }
}
#endif

template <class Preset>
void enter_if_chosen() {
    if constexpr (std::string_view{Preset::name} == PIPELINE) {
        const typename Preset::type chain{};
        enter(PIPELINE, chain);
        enter_each_kernel(chain);
    }
}

/// No function takes the list, since looking one up would instantiate every pipeline in it.
template <class List>
struct entry;
template <class... Presets>
struct entry<pelpipe::preset_list<Presets...>> {
    entry() { (enter_if_chosen<Presets>(), ...); }
};

const entry<pelpipe::FAMILY_PRESETS> chosen;

} // namespace
} // namespace commit_race
