#include "support/catch.hpp"
#include "support/jbig2_segment_writer.hpp"
#include "support/pictures.hpp"

#include <pelpipe/jbig2/detail/generic_rows.hpp>

#include <vector>

namespace generic_rows_test {

using namespace pelpipe;
using namespace pelpipe::support;
using segment_writer::bytes;
using segment_writer::offsets;

template <class Template>
offsets placed(const detail::adaptive_pels& places = detail::nominal_pels<Template>) {
    const detail::placed_template shape{Template{}, places};
    return {shape.offsets().begin(), shape.offsets().end()};
}

std::vector<offsets> templates() {
    using namespace detail;
    return {placed<generic_template_0>(),
            placed<generic_template_1>(),
            placed<generic_template_2>({{{-255, 0}}}), // As in a dictionary of wide patterns.
            placed<generic_template_3>({{{-5, 0}}}),   // It lengthens the strip to the left.
            placed<generic_template_0>({{{0, -4}, {127, -1}, {-128, -128}, {-3, -2}}}),
            placed<generic_template_0>({{{-1, 0}, {-8, 0}, {-63, 0}, {-2, 0}}}),
            placed<generic_template_0>({{{-64, 0}, {-4, -1}, {-65, 0}, {-6, 0}}})};
}

bilevel_image inverted(bilevel_image picture) {
    for (std::size_t y = 0; y < picture.height(); ++y) {
        for (std::size_t x = 0; x < picture.width(); ++x) {
            picture.set(x, y, !picture(x, y));
        }
    }
    return picture;
}

std::vector<bilevel_image> pictures() {
    constexpr std::size_t span = detail::known_contexts<>::longest_span;
    return {noise({1, 9}, 0.5, 1),           noise({64, 6}, 0.5, 2),
            strokes({191, 30}, 3),           inverted(strokes({320, 12}, 4)),
            noise({9, 140}, 0.2, 5),         noise({span, 3}, 0.002, 6),
            noise({span + 70, 3}, 0.998, 7), noise({span + 129, 3}, 0.02, 8)};
}

void check_rows(const bilevel_image& picture, const offsets& pels, kernels set,
                const bytes& expected) {
    vector_sink sink;
    bit_writer out{sink};
    detail::mq_encoder encoder{out};
    std::vector<detail::mq_context> table(std::size_t{1} << pels.size());
    std::vector<detail::mq_context> mirror = table;
    detail::generic_row_encoder writer{picture.size(), pels, set};
    const bit_reader in{expected};
    detail::mq_decoder decoder{in};
    detail::generic_row_decoder reader{picture.size(), pels, set};
    bilevel_image back = inverted(picture);
    for (std::size_t y = 0; y < picture.height(); ++y) {
        writer.encode(picture.row(y), encoder, table.data());
        reader.decode(back.row(y), decoder, mirror.data());
    }
    encoder.finish();
    REQUIRE_OK(out.finish());
    CHECK(sink.bytes == expected);
    CHECK(back == picture);
}

TEST_CASE("The rows of a generic region are coded as by one decision a pel, in any template") {
    for (const bilevel_image& picture : pictures()) {
        for (const offsets& pels : templates()) {
            segment_writer::arithmetic_writer plain;
            plain.bitmap(picture, pels);
            const bytes expected = plain.finish();
            for (const kernels set : {kernels::portable, best_kernels()}) {
                CAPTURE(picture.width(), pels[4].dx, pels[2].dx, name_of(set));
                check_rows(picture, pels, set, expected);
            }
        }
    }
}

} // namespace generic_rows_test
