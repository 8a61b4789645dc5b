// Five bytes of choices, then a CCITT stream. Besides surviving it, the decoder must say the same
// for any cutting of the input and any kernels, and what it decodes must code and decode again.
#include "fuzzing.hpp"

#include <support/fax_pieces.hpp>
#include <support/fax_text.hpp>

#include <pelpipe/presets/ccitt.hpp>

namespace pelpipe::fuzzing {

namespace {

const std::vector<fax_format>& framings() {
    static const std::vector<fax_format> all = support::every_framing();
    return all;
}

} // namespace

void try_input(std::span<const std::uint8_t> input) {
    if (input.size() < 5) {
        return;
    }
    const unsigned flags = input[1];
    const extent size{input[2] + (input[3] < 240 ? 0 : 256 * (input[3] - 240)), input[4] % 64};
    const std::span<const std::uint8_t> coded = input.subspan(5);
    fax_options options{.format = framings()[input[0] % framings().size()],
                        .recovery = static_cast<fax_recovery>((flags & 3U) % 3),
                        .detect_framing = (flags & 0xC0U) == 0xC0U,
                        .keep_empty_runs = (flags & 4U) != 0,
                        .limits = small_pages};
    options.format.order = static_cast<bit_order>((flags >> 3) & 1U);
    options.format.black_is_1 = (flags & 16U) == 0;

    if (const auto page = decode_fax(coded, size, options)) {
        const fax coder{options.format};
        const std::vector<std::uint8_t> again = encode(page->image.view(), coder);
        require(again.size() <= max_fax_size(page->image.size(), options.format),
                "the bound holds");
        require(again == encode(page->image.view(),
                                fax{.format = options.format, .kernels = kernels::portable}),
                "all kernels write the same");
        const auto back = decode(again, page->image.size(), {}, coder);
        require(back && *back == page->image, "the page survives a round trip");
    }

    options.start_at_eol = (flags & 32U) != 0 ? 1 : 0;
    const auto whole =
        support::decode_in_pieces(coded, size.width, options, [&] { return coded.size(); });
    options.kernels = kernels::portable;
    std::size_t turn = size.height;
    require(whole == support::decode_in_pieces(coded, size.width, options,
                                               [&] { return ++turn % 5 == 0 ? 23U : 1U; }),
            "pieces decode as the whole does");
}

std::vector<std::vector<std::uint8_t>> seeds() {
    std::vector<std::vector<std::uint8_t>> all;
    const bilevel_image page = support::strokes({200, 12}, 1);
    for (std::size_t i = 0; i < framings().size(); ++i) {
        vector_sink sink{{static_cast<std::uint8_t>(i),
                          static_cast<std::uint8_t>(i % 2 == 0 ? 1 : 0xC0), 200, 0, 12}};
        require(encode_to(page.view(), sink, fax{framings()[i]}).has_value(), "a seed codes");
        all.push_back(sink.bytes);
    }
    return all;
}

} // namespace pelpipe::fuzzing
