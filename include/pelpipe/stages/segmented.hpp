#pragma once

#include <pelpipe/coders/exchanged_mh.hpp>
#include <pelpipe/coders/fax.hpp>
#include <pelpipe/segmenters/segmenter.hpp>
#include <pelpipe/stages/detail/links.hpp>
#include <pelpipe/stages/detail/segments/multiplexer.hpp>
#include <pelpipe/stages/detail/segments/two_level.hpp>
#include <pelpipe/stages/segment_map.hpp>
#include <pelpipe/stages/stage.hpp>

#include <concepts>
#include <type_traits>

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
constexpr segment_code segment_code_of() noexcept {
    static_assert(std::same_as<Last, mh> || std::same_as<Last, exchanged_mh> ||
                      std::same_as<Last, mmr>,
                  "pelpipe: inside `segmented`, the gray pipeline ends in mh, exchanged_mh or mmr");
    if (std::same_as<Last, exchanged_mh>) {
        return segment_code::exchanged;
    }
    return std::same_as<Last, mh> ? segment_code::one_dimensional : segment_code::two_dimensional;
}

/// The stages of `chain`, with a multiplexer in the place of its last coder.
template <coder Chain>
auto chain_within(segmentation& classes, const Chain& chain) noexcept {
    if constexpr (staged<Chain>) {
        using first = std::remove_cvref_t<decltype(links::first(chain))>;
        const auto next = chain_within(classes, links::rest(chain));
        return within_segments<first, std::remove_const_t<decltype(next)>>{&links::first(chain),
                                                                           next};
    } else if constexpr (linked<Chain>) {
        return chain_within(classes, links::first(chain));
    } else {
        return multiplexer{&classes, segment_code_of<Chain>()};
    }
}

} // namespace detail

/// Codes a page of print and pictures a line at a time, in one stream of CCITT code words. A
/// line's segment addresses and its two-level stretches are in the two-dimensional code. Its gray
/// stretches go through the stages of the pipeline `Gray`, and are in that pipeline's fax code.
template <detail::checked_segmenter Segmenter, coder_of<sample_plane> Gray>
struct segmented {
    using input = sample_plane;
    static constexpr bool lossy = true;

    [[no_unique_address]] Segmenter segmenter{};
    [[no_unique_address]] Gray gray{};

    void encode(gray_view page, bit_writer& out) const {
        segmentation classes;
        if (detail::segment_page(segmenter, page, classes, out)) {
            // The stages' entropies would leave out the addresses and the print.
            double* const total = out.meter_into(nullptr);
            detail::chain_within(classes, gray).encode(page, out, {classes.gray});
            out.meter_into(total);
        }
    }

    status decode(bit_reader& in, mutable_gray_view page) const {
        segmentation classes = detail::read_ink_and_paper(in, page.size());
        const status done = detail::chain_within(classes, gray).decode(in, page, {classes.gray});
        if (done) {
            detail::paint_two_level(classes, page);
        }
        return done;
    }
};

} // namespace pelpipe
