#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/jbig2/generic.hpp>

// Programs written against release 1.0 get these with this header.
#include <pelpipe/coders/fax.hpp>
#include <pelpipe/coders/mq_code.hpp>

#include <array>
#include <optional>

namespace pelpipe {

/// JBIG2's generic region. The stream is the data of its segment from the region's flags on, so
/// it states its own coding, and any `generic_region` decodes it.
template <generic_coding Coding = generic_coding::automatic>
struct generic_region {
    using input = bit_plane;

    /// Both as `encode_generic_region` takes them.
    bool typical_prediction = false;
    std::optional<std::array<pel_offset, 4>> adaptive_pels = std::nullopt;

    void encode(bilevel_view page, bit_writer& out) const {
        encode_generic_region<Coding>(page, out, typical_prediction, adaptive_pels);
    }

    status decode(bit_reader& in, mutable_bilevel_view page) const {
        return decode_generic_region(in, page);
    }
};

} // namespace pelpipe
