#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/orderers/serpentine_scan.hpp>
#include <pelpipe/presets/survey.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>

/// The survey's parts, put together as no system in it has them.
namespace recombination_test {

using namespace pelpipe;
using namespace pelpipe::support;

/// Codes from the middle of a byte and of a larger picture, and decodes likewise into garbage.
template <class Pipeline>
gray_image nested_round_trip(const gray_image& picture) {
    const extent frame{picture.width() + 5, picture.height() + 2};
    gray_image source{frame, 0xA5};
    for (std::size_t y = 0; y < picture.height(); ++y) {
        std::ranges::copy(picture.row(y), &source(2, y + 1));
    }
    vector_sink sink;
    bit_writer out{sink};
    out.put(5, 3);
    Pipeline{}.encode(source.view().crop(2, 1, picture.size()), out);
    const std::uint64_t end = out.position();
    out.put(0xFFFFFF, 24);
    REQUIRE_OK(out.finish());

    gray_image target{frame, 0xA5};
    const mutable_gray_view inside = target.mutable_view().crop(2, 1, picture.size());
    bit_reader in{sink.bytes};
    CHECK(in.get(3) == 5);
    REQUIRE_OK(Pipeline{}.decode(in, inside));
    CHECK(in.position() == end);
    gray_image decoded{inside};
    for (std::size_t y = 0; y < picture.height(); ++y) {
        std::ranges::fill(inside.row(y), std::uint8_t{0xA5});
    }
    CHECK(target == gray_image{frame, 0xA5});
    return decoded;
}

template <class Coder>
using exact_highs = pipeline<quantized_highs<exact_quantizer>, Coder>;

TEST_CASE("Exact highs make any lows lossless, with any coder of symbols") {
    using waves = pipeline<fourier<lowest_zones<200>, survey::gaussian_levels>,
                           conditional_symbols<huffman, 2>>;
    using lines = pipeline<rescan<serpentine_scan>, resample<alternate_lines<1>>, survey::julesz>;
    using edges =
        subbands<survey::area_lows<8>, pipeline<survey::detail::contour_edges<gradient_edges>,
                                                symbol_runs<standard_runs<1, 3, 9>, gray_words>>>;
    using first = subbands<waves, exact_highs<contour_chains<4, binary_words>>>;
    using second = subbands<lines, exact_highs<pulse_runs<runs_up_to<5>, elias_gamma>>>;
    using third = subbands<edges, exact_highs<each_symbol<huffman>>>;
    STATIC_REQUIRE(!first::lossy);
    for (const gray_image& picture : awkward_gray_pictures()) {
        CAPTURE(picture.width(), picture.height());
        CHECK(nested_round_trip<first>(picture) == picture);
        CHECK(nested_round_trip<second>(picture) == picture);
        CHECK(nested_round_trip<third>(picture) == picture);
    }
}

template <class Coder>
errc refusal(std::string_view bits, unsigned alphabet) {
    const std::vector<std::uint8_t> bytes = from_binary(std::string{bits} + std::string(64, '0'));
    bit_reader in{bytes};
    gray_image symbols{{4, 2}};
    const status done = Coder{}.decode(in, {symbols, alphabet});
    return done ? errc{} : done.error().code;
}

TEST_CASE("Coders of symbols refuse what no encoder writes") {
    CHECK(refusal<each_symbol<binary_words>>("100", 5) == errc{});
    CHECK(refusal<each_symbol<binary_words>>("101", 5) == errc::invalid_code);

    using runs = symbol_runs<runs_up_to<5>>;
    CHECK(refusal<runs>("10 011", 3) == errc{});
    CHECK(refusal<runs>("11 011", 3) == errc::invalid_code);
    CHECK(refusal<runs>("10 101", 3) == errc::invalid_code);
    CHECK(refusal<runs>("10 100", 3) == errc::bad_row_length);

    // One contour from (2, 0), heading right. Each step is a turn, then a change of direction.
    using chains = contour_chains<2, binary_words>;
    CHECK(refusal<chains>("0001 10 0 0 000  000 0  100", 3) == errc{});
    CHECK(refusal<chains>("0001 10 0 0 000  000 0  000 0  100", 3) == errc::invalid_code);
    CHECK(refusal<chains>("0001 10 0 0 000  000 0  011 0  011 0  100", 3) == errc::invalid_code);
}

TEST_CASE("Strokes that overlap or leave the page are refused") {
    const auto accepted = [](std::initializer_list<std::uint32_t> values) {
        vector_sink sink;
        bit_writer out{sink};
        for (const std::uint32_t value : values) {
            elias_gamma::put(out, value);
        }
        REQUIRE_OK(out.finish());
        return decode<contour_syllables<elias_gamma>>(sink.bytes, {10, 3}).has_value();
    };
    CHECK(accepted({1, fold_sign(2), 3, 2, fold_sign(2), 0, 0, 0, 0}));
    CHECK_FALSE(accepted({1, fold_sign(2), 3, 2, fold_sign(3), 0, 0, 0, 0}));
    CHECK_FALSE(accepted({1, fold_sign(2), 3, 3, 0, 0, 0, 0, 0}));
    CHECK_FALSE(accepted({1, fold_sign(2), 3, 0, 1, fold_sign(3), 0, 0, 0}));
    CHECK_FALSE(accepted({1, 0, max_code_value, 0, 0}));
}

} // namespace recombination_test
