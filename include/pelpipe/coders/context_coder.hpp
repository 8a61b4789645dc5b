#pragma once

#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/coders/arithmetic_code.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/mq_code.hpp>
#include <pelpipe/detail/context/page_loops.hpp>

namespace pelpipe {

/// Codes each pel arithmetically, in the context of its neighbours. Each state of the neighbours
/// has an adaptive probability, so the limit of 22 pels is a table of four million contexts.
template <pel_neighbourhood Pels, arithmetic_code Code = mq_code>
    requires(Pels::offsets.size() <= 22)
struct context_coder {
    using input = bit_plane;

    void encode(bilevel_view page, bit_writer& out) const {
        detail::encode_in_contexts<Code, Pels>(page, out);
    }
    status decode(bit_reader& in, mutable_bilevel_view page) const {
        return detail::decode_in_contexts<Code, Pels>(in, page);
    }
};

} // namespace pelpipe
