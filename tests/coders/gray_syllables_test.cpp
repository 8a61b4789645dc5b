#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/coders/contour_syllables.hpp>

namespace gray_syllables_test {

using namespace pelpipe;
using namespace pelpipe::support;
using syllables = contour_syllables<elias_gamma, symbol_plane>;
using fields = std::vector<std::uint32_t>;

std::vector<std::uint8_t> in_gamma_code(const fields& values) {
    vector_sink sink;
    bit_writer out{sink};
    for (const std::uint32_t value : values) {
        elias_gamma::put(out, value);
    }
    REQUIRE_OK(out.finish());
    return sink.bytes;
}

/// Four by two pels, of four levels.
result<gray_image> decoded(const fields& values) {
    const std::vector<std::uint8_t> stream = in_gamma_code(values);
    bit_reader in{stream};
    gray_image levels{{4, 2}};
    const status done = syllables{}.decode(in, {levels, 4});
    return done ? result<gray_image>{levels} : done.error();
}

TEST_CASE("A gray contour is the right end of a run, with the level to its left") {
    const std::array<std::uint8_t, 8> pels{3, 3, 1, 1, 3, 3, 3, 1};
    const gray_image levels{gray_view{pels.data(), {4, 2}}};
    // Each contour: rows down plus one, columns across, level; one alteration; the end.
    const fields expected{1,
                          fold_sign(1),
                          3,
                          1,
                          fold_sign(1),
                          0,
                          0,
                          0, //
                          1,
                          fold_sign(2),
                          1,
                          1,
                          0,
                          0,
                          0,
                          0,
                          0};
    vector_sink sink;
    bit_writer out{sink};
    syllables{}.encode({levels, 4}, out);
    REQUIRE_OK(out.finish());
    CHECK(sink.bytes == in_gamma_code(expected));
    CHECK(*decoded(expected) == levels);
}

TEST_CASE("Gray contours that describe no picture are refused") {
    const auto down_column = [](int x, std::uint32_t level, std::uint32_t more_rows) {
        return fields{1, fold_sign(x), level, more_rows, 0, 0, 0, 0, 0};
    };
    CHECK(*decoded(down_column(3, 2, 1)) == gray_image{{4, 2}, 2});
    CHECK(decoded(down_column(2, 2, 1)).error().code == errc::bad_row_length);
    const fields changing_level{1, fold_sign(3), 2, 1, 0, 0, fold_sign(1), 0, 0};
    for (const fields& wrong :
         {down_column(4, 2, 1), down_column(-1, 2, 1), down_column(3, 4, 1), down_column(3, 2, 2),
          fields{1, fold_sign(3), 2, 0, 1, 0, 2, 0, 0}, changing_level}) {
        CHECK(decoded(wrong).error().code == errc::invalid_code);
    }
}

} // namespace gray_syllables_test
