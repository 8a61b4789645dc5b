#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/detail/pel_window.hpp>

namespace pel_window_test {

using namespace pelpipe;
using namespace pelpipe::support;

using far_corners =
    neighbourhood<pel_offset{-16, 0}, pel_offset{16, -1}, pel_offset{15, -1}, pel_offset{14, -1},
                  pel_offset{-16, -3}, pel_offset{-1, 0}, pel_offset{-2, 0}>;

static_assert(pel_neighbourhood<far_corners> && detail::rows_above<far_corners> == 3);
static_assert(!pel_neighbourhood<neighbourhood<pel_offset{0, 0}>>);
static_assert(!pel_neighbourhood<neighbourhood<pel_offset{-1, 1}>>);
static_assert(!pel_neighbourhood<neighbourhood<pel_offset{17, -1}>>);

word plain_state(const bilevel_image& picture, std::size_t x, std::size_t y,
                 std::span<const pel_offset> offsets) {
    word state = 0;
    for (std::size_t i = 0; i < std::min<std::size_t>(offsets.size(), 64); ++i) {
        const std::size_t column = x + static_cast<std::size_t>(offsets[i].dx);
        const std::size_t row = y + static_cast<std::size_t>(offsets[i].dy);
        state |= word{column < picture.width() && row <= y && picture(column, row)} << i;
    }
    return state;
}

template <class Pels, std::size_t First = 0>
std::size_t wrong_states(const bilevel_image& picture) {
    detail::recent_rows<detail::rows_above<Pels>> rows{picture.width()};
    bilevel_image copy{picture.size()};
    std::size_t wrong = 0;
    for (std::size_t y = 0; y < picture.height(); ++y) {
        rows.next_row();
        detail::pel_window sliding{rows};
        for (std::size_t x = 0; x < picture.width(); ++x) {
            const word expected =
                plain_state(picture, x, y, std::span{Pels::offsets}.subspan(First));
            wrong += sliding.template state<Pels, First>() != expected;
            wrong += detail::pel_window{rows, x}.template state<Pels, First>() != expected;
            const word first = rows.neighbours(x / 64, Pels::offsets[First]);
            wrong += ((first >> (63 - x % 64)) & 1) != (expected & 1);
            rows.set(x, picture(x, y));
            sliding.advance(rows.pel(static_cast<std::ptrdiff_t>(x), 0));
        }
        rows.store(copy.row(y));
    }
    return wrong + (copy == picture ? 0 : 1);
}

TEST_CASE("A window gives the states that reading each pel gives") {
    for (const int width : {1, 31, 64, 65, 200}) {
        const bilevel_image picture = noise({width, 12}, 0.5, 3);
        CHECK(wrong_states<far_corners>(picture) == 0);
        CHECK(wrong_states<nearest_pels<1>>(picture) == 0);
        CHECK(wrong_states<nearest_pels<110>>(picture) == 0);
        CHECK(wrong_states<nearest_pels<110>, 64>(picture) == 0);
    }
}

TEST_CASE("The nearest pels come in order of distance") {
    const std::array<pel_offset, 6> six{{{-1, 0}, {0, -1}, {-1, -1}, {1, -1}, {-2, 0}, {0, -2}}};
    CHECK(nearest_pels<6>::offsets == six);
    CHECK(detail::rows_above<nearest_pels<12>> == 2);
}

TEST_CASE("Recent rows ignore the spare bits of a packed row") {
    detail::recent_rows<1> rows{3};
    rows.next_row(from_binary("101 11111"));
    CHECK(rows.row(0)[0] == word{5} << 61);
}

} // namespace pel_window_test
