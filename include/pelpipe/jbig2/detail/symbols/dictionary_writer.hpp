#pragma once

#include <pelpipe/jbig2/detail/generic_region.hpp>
#include <pelpipe/jbig2/detail/symbols/number_writer.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace pelpipe::detail::jb2 {

/// The data of a symbol dictionary segment that exports `symbols`: T.88 sections 7.4.2 and 6.5.
/// Neighbours of one height share a height class.
template <generic_template Template>
void write_dictionary(std::span<const bilevel_image> symbols, bit_writer& out) {
    constexpr unsigned template_place = 10; // Figure 33. No other flag is set.
    out.put(Template::number << template_place, 16);
    for (std::size_t i = 0; i < Template::adaptive.size(); ++i) {
        out.put(static_cast<std::uint8_t>(nominal_pels<Template>[i].dx), 8);
        out.put(static_cast<std::uint8_t>(nominal_pels<Template>[i].dy), 8);
    }
    out.put(symbols.size(), 32); // Exported,
    out.put(symbols.size(), 32); // and new.

    mq_encoder encoder{out};
    std::vector<mq_context> table(std::size_t{1} << Template::offsets.size());
    integer_contexts heights{};
    integer_contexts widths{};
    const auto step = [](std::size_t from, std::size_t to) {
        return static_cast<std::int64_t>(to) - static_cast<std::int64_t>(from);
    };
    for (std::size_t i = 0, height = 0; i < symbols.size();) {
        encode_integer(encoder, heights, step(height, symbols[i].height()));
        height = symbols[i].height();
        for (std::size_t width = 0; i < symbols.size() && symbols[i].height() == height; ++i) {
            encode_integer(encoder, widths, step(width, symbols[i].width()));
            width = symbols[i].width();
            generic_row_encoder rows{symbols[i].size(), Template::offsets};
            for (std::size_t y = 0; y < height; ++y) {
                rows.encode(symbols[i].row(y), encoder, table.data());
            }
        }
        encode_integer(encoder, widths, std::nullopt);
    }
    // 6.5.10: none is kept back, and all are exported.
    integer_contexts exports{};
    encode_integer(encoder, exports, 0);
    encode_integer(encoder, exports, step(0, symbols.size()));
    encoder.finish();
}

/// In the best template. A small dictionary cannot teach the coder all the contexts of a large one.
template <std::same_as<bit_writer> Writer>
segment_data coded_dictionary(std::span<const bilevel_image> symbols) {
    segment_data best;
    keep_shorter(
        best, bytes_from([&](Writer& out) { write_dictionary<generic_template_0>(symbols, out); }));
    keep_shorter(
        best, bytes_from([&](Writer& out) { write_dictionary<generic_template_1>(symbols, out); }));
    keep_shorter(
        best, bytes_from([&](Writer& out) { write_dictionary<generic_template_2>(symbols, out); }));
    return best;
}

} // namespace pelpipe::detail::jb2
