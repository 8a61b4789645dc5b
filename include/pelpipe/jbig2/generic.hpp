#pragma once

#include <pelpipe/jbig2/detail/generic_region.hpp>
#include <pelpipe/jbig2/detail/placement.hpp>

#include <array>
#include <concepts>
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

/// Writes a picture as a generic region: the data of its segment, from the region's flags on.
///
/// `typical_prediction` leaves out each row that repeats the one above. `adaptive_pels` are A1 to
/// A4, of which templates 1 to 3 use the first. If they are absent, they are placed by
/// autocorrelation; if present, `automatic` means template 0.
template <generic_coding Coding = generic_coding::automatic>
void encode_generic_region(bilevel_view picture, bit_writer& out, bool typical_prediction = false,
                           const std::optional<std::array<pel_offset, 4>>& adaptive_pels = {}) {
    constexpr auto number = Coding >= generic_coding::t6 ? 0 : static_cast<std::size_t>(Coding);
    using shape = std::tuple_element_t<number, detail::generic_templates>;
    out.align();
    if constexpr (Coding == generic_coding::t6) {
        out.put(detail::mmr_flag, 8);
        detail::write_fax_page(picture, detail::mmr_options, out);
        out.align();
    } else if (adaptive_pels) {
        detail::encode_mq_region<shape>(picture, *adaptive_pels, typical_prediction, out);
    } else if constexpr (Coding == generic_coding::automatic) {
        detail::encode_best_region(picture, typical_prediction, out);
    } else {
        detail::encode_mq_region<shape>(picture, detail::place_adaptive_pels<shape>(picture),
                                        typical_prediction, out);
    }
}

/// Reads a generic region of any coding into `picture`, which has the region's size.
/// It is a template only so that its decoding loops are not compiled unless it is called.
template <std::same_as<bit_reader> Reader>
status decode_generic_region(Reader& in, mutable_bilevel_view picture) {
    return detail::read_generic_region(in, picture, detail::stream_end::marked);
}

} // namespace pelpipe
