#pragma once

#include <pelpipe/coders/exchanged_mh.hpp>
#include <pelpipe/coders/fax.hpp>
#include <pelpipe/segmenters/segmenter.hpp>
#include <pelpipe/stages/segment_map.hpp>
#include <pelpipe/stages/segments/multiplexer.hpp>
#include <pelpipe/stages/segments/two_level.hpp>
#include <pelpipe/stages/stage.hpp>

#include <concepts>
#include <tuple>
#include <type_traits>
#include <utility>

namespace pelpipe {

namespace detail {

/// A stage and what follows it, both working within the gray segments.
template <stage Stage, std::copyable Next>
struct within_segments {
    const Stage* first;
    Next next;

    void encode(typename Stage::input::view plane, bit_writer& out, const segment_map& map) const {
        static_assert(
            requires { first->encode(plane, out, next, map); },
            "pelpipe: inside `segmented`, Stage must take a `segment_map` as a last "
            "argument; `layered` takes any coder of gray pictures");
        first->encode(plane, out, next, map);
    }
    status decode(bit_reader& in, typename Stage::input::mutable_view plane,
                  const segment_map& map) const {
        return first->decode(in, plane, next, map);
    }
};

template <coder Last>
multiplexer chain_within(segmentation* classes, const Last& /*last*/) noexcept {
    static_assert(std::same_as<Last, mh> || std::same_as<Last, exchanged_mh> ||
                      std::same_as<Last, mmr>,
                  "pelpipe: inside `segmented`, the gray pipeline ends in mh, exchanged_mh or mmr");
    if constexpr (std::same_as<Last, exchanged_mh>) {
        return {classes, segment_code::exchanged};
    } else {
        return {classes, std::same_as<Last, mh> ? segment_code::one_dimensional
                                                : segment_code::two_dimensional};
    }
}

template <stage First, std::copyable Second, std::copyable... Rest>
auto chain_within(segmentation* classes, const First& first, const Second& second,
                  const Rest&... rest) noexcept {
    const auto next = chain_within(classes, second, rest...);
    return within_segments<First, std::remove_const_t<decltype(next)>>{&first, next};
}

/// Declared only, for the type of the pipeline that a struct derives from.
template <template <class...> class Pipeline, std::copyable... Links>
Pipeline<Links...> base_pipeline(const Pipeline<Links...>& derived);

} // namespace detail

/// Codes a page of print and pictures a line at a time, in one stream of CCITT code words. A
/// line's segment addresses and its two-level stretches are in the two-dimensional code. Its gray
/// stretches go through the stages of the pipeline `Gray`, and are in that pipeline's fax code.
template <segmenter Segmenter, coder_of<sample_plane> Gray>
class segmented
    : public segmented<Segmenter, decltype(detail::base_pipeline(std::declval<Gray>()))> {
    using base = segmented<Segmenter, decltype(detail::base_pipeline(std::declval<Gray>()))>;

public:
    using base::base;
};

template <segmenter Segmenter, template <class...> class Pipeline, class... Links>
    requires coder_of<Pipeline<Links...>, sample_plane>
class segmented<Segmenter, Pipeline<Links...>> {
public:
    using input = sample_plane;
    static constexpr bool lossy = true;

    constexpr segmented() = default;
    constexpr explicit segmented(Segmenter rule) : rule_(std::move(rule)) {}
    constexpr segmented(Segmenter rule, Links... links)
        : rule_(std::move(rule)), links_(std::move(links)...) {}

    void encode(gray_view page, bit_writer& out) const {
        segmentation classes;
        if (detail::begin_page(rule_, page, classes, out)) {
            // The stages' entropies would leave out the addresses and the print.
            double* const total = out.meter_into(nullptr);
            chain(classes).encode(page, out, {classes.gray});
            out.meter_into(total);
        }
    }

    status decode(bit_reader& in, mutable_gray_view page) const {
        segmentation classes = detail::read_tones(in, page.size());
        const status done = chain(classes).decode(in, page, {classes.gray});
        if (done) {
            detail::paint_two_level(classes, page);
        }
        return done;
    }

private:
    auto chain(segmentation& classes) const noexcept {
        return std::apply(
            [&](const Links&... links) { return detail::chain_within(&classes, links...); },
            links_);
    }

    [[no_unique_address]] Segmenter rule_{};
    [[no_unique_address]] std::tuple<Links...> links_{};
};

} // namespace pelpipe
