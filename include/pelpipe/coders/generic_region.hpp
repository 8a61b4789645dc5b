#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/jbig2/placement.hpp>
#include <pelpipe/coders/jbig2/region.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>

namespace pelpipe {

/// How a generic region is coded: by the MQ coder in one of four templates, or as T.6.
enum class generic_coding : std::uint8_t {
    template_0, ///< 16 pels, four of them adaptive.
    template_1, ///< 13 pels, one of them adaptive.
    template_2, ///< 10 pels in three rows, one of them adaptive.
    template_3, ///< 10 pels in two rows, one of them adaptive.
    t6,         ///< What T.88 calls MMR.
    automatic,  ///< Template 0, or for a small error-diffused picture the best of 0, 1 and 2.
};

/// JBIG2's generic region. The stream is the data of its segment from the region's flags on, so
/// it states its own coding, and any `generic_region` decodes it.
template <generic_coding Coding = generic_coding::automatic>
struct generic_region {
    using input = bit_plane;

    /// Leaves out each row that repeats the one above.
    bool typical_prediction = false;
    /// A1 to A4, of which templates 1 to 3 use the first. If absent, they are placed by
    /// autocorrelation. If present, `automatic` means template 0.
    std::optional<std::array<pel_offset, 4>> adaptive_pels = std::nullopt;

    void encode(bilevel_view page, bit_writer& out) const {
        out.align();
        if constexpr (Coding == generic_coding::t6) {
            out.put(detail::mmr_flag, 8);
            mmr{}.encode(page, out);
            out.align();
        } else if (adaptive_pels) {
            detail::encode_mq_region<shape>(page, *adaptive_pels, typical_prediction, out);
        } else if constexpr (Coding == generic_coding::automatic) {
            detail::encode_best_region(page, typical_prediction, out);
        } else {
            detail::encode_mq_region<shape>(page, detail::place_adaptive_pels<shape>(page),
                                            typical_prediction, out);
        }
    }

    status decode(bit_reader& in, mutable_bilevel_view page) const {
        return detail::decode_generic_region(in, page, detail::stream_end::marked);
    }

private:
    static constexpr std::size_t template_number =
        Coding >= generic_coding::t6 ? 0 : static_cast<std::size_t>(Coding);
    using shape = std::tuple_element_t<template_number, detail::generic_templates>;
};

} // namespace pelpipe
