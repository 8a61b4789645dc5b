#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/detail/context/row_loops.hpp>

#include <cstddef>
#include <vector>

namespace pelpipe::detail {

/// Codes every pel of a page in its context.
template <code_parts Code, pel_neighbourhood Pels>
void encode_in_contexts(bilevel_view page, bit_writer& out) {
    fixed_contexts<Pels> contexts{page.width()};
    std::vector<typename Code::context> table(fixed_contexts<Pels>::count);
    typename Code::encoder encoder{out};
    for (std::size_t y = 0; y < page.height(); ++y) {
        contexts.rows().next_row(page.row(y));
        row_pass<Code, Pels, true>::run(contexts, table.data(), encoder);
    }
    encoder.finish();
}

template <code_parts Code, pel_neighbourhood Pels>
status decode_in_contexts(bit_reader& in, mutable_bilevel_view page) {
    fixed_contexts<Pels> contexts{page.width()};
    std::vector<typename Code::context> table(fixed_contexts<Pels>::count);
    typename Code::decoder decoder{in};
    for (std::size_t y = 0; y < page.height(); ++y) {
        contexts.rows().next_row();
        row_pass<Code, Pels, false>::run(contexts, table.data(), decoder);
        contexts.rows().store(page.row(y));
        if (decoder.exhausted()) {
            return in.truncation(y);
        }
    }
    return decoder.finish(in);
}

} // namespace pelpipe::detail
