#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/detail/context/row_loops.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace pelpipe::detail {

/// Whether row `y` repeats the one above, which for the first is white.
inline bool repeats_row(bilevel_view page, std::size_t y) noexcept {
    for (std::size_t x = 0; x < page.width(); x += word_bits) {
        const word above = y == 0 ? 0 : load_word(page.row(y - 1), x / 8);
        if (((load_word(page.row(y), x / 8) ^ above) & leading_mask(page.width() - x)) != 0) {
            return false;
        }
    }
    return true;
}

/// Codes every pel of a page in its context.
///
/// A `typical_context` turns on T.88's typical prediction (6.2.5.5), which leaves out each row that
/// repeats the one above. Before every row, a decision in that context says whether repeating
/// starts or stops.
template <code_parts Code, context_source Contexts>
void encode_in_contexts(Contexts contexts, bilevel_view page, bit_writer& out,
                        std::optional<std::size_t> typical_context = {}) {
    std::vector<typename Code::context> table(Contexts::count);
    typename Code::encoder encoder{out};
    bool repeating = false;
    for (std::size_t y = 0; y < page.height(); ++y) {
        if (typical_context) {
            const bool repeats = repeats_row(page, y);
            encoder.put(table[*typical_context], repeats != repeating);
            repeating = repeats;
        }
        contexts.rows().next_row(page.row(y));
        if (!repeating) {
            contexts.begin_row(y);
            row_pass<Code, Contexts, true>::run(contexts, table.data(), encoder);
        }
    }
    encoder.finish();
}

/// How a decoder knows that it has the whole stream.
enum class stream_end : std::uint8_t {
    marked,  ///< The stream shows its own end, and is truncated if it does not.
    counted, ///< A container has stated its length.
};

template <code_parts Code, context_source Contexts>
status decode_in_contexts(Contexts contexts, bit_reader& in, mutable_bilevel_view page,
                          std::optional<std::size_t> typical_context = {},
                          stream_end end = stream_end::marked) {
    std::vector<typename Code::context> table(Contexts::count);
    typename Code::decoder decoder{in};
    bool repeating = false;
    for (std::size_t y = 0; y < page.height(); ++y) {
        repeating = typical_context && decoder.get(table[*typical_context]) != repeating;
        if (repeating && y != 0) {
            contexts.rows().next_row(page.row(y - 1));
        } else {
            contexts.rows().next_row();
        }
        if (!repeating) {
            contexts.begin_row(y);
            row_pass<Code, Contexts, false>::run(contexts, table.data(), decoder);
        }
        contexts.rows().store(page.row(y));
        if (end == stream_end::marked && decoder.exhausted()) {
            return in.truncation(y);
        }
    }
    return end == stream_end::marked ? decoder.finish(in) : status{};
}

} // namespace pelpipe::detail
