#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/coders/mixing_coder.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/predictors/state_predictor.hpp>

namespace context_model_test {

using namespace pelpipe;
using namespace pelpipe::support;

/// A user's model with every member. It sends the distance at which the rows repeat.
struct repeating_rows {
    std::size_t distance = 1;
    bilevel_view rows;
    bool last_black = false;

    status describe(side_channel& channel, bilevel_view page) {
        while (channel.encoding() && distance < 255 && distance < page.height() &&
               !std::ranges::equal(page.row(0), page.row(distance))) {
            ++distance;
        }
        distance = channel.code_bits(static_cast<unsigned>(distance), 8);
        return distance != 0 ? status{} : error{errc::bad_table, "a row cannot repeat itself"};
    }
    void begin_row(bilevel_view above, std::span<word> ink) {
        rows = above;
        for (std::size_t i = 0; rows.height() >= distance && i < ink.size(); ++i) {
            ink[i] |= load_word(rows.row(rows.height() - distance), 8 * i) &
                      leading_mask(rows.width() - (i * word_bits));
        }
    }
    [[nodiscard]] std::size_t situation(const auto& pels) const {
        return pels.y() >= distance && rows(pels.x(), pels.y() - distance) ? 1 : 0;
    }
    [[nodiscard]] std::array<word, 2> contexts(const auto& pels) const {
        return {pels.y() < distance ? pels.no_context : situation(pels), word{last_black}};
    }
    void learn(bool black) { last_black = black; }
};

using seven_up = neighbourhood<pel_offset{-1, 0}, pel_offset{2, -7}>;

/// Counts the windows that show the page as it is, and those that do not.
struct witness {
    static constexpr std::size_t above = 7;
    static inline bilevel_image page;
    static inline std::array<int, 2> wrong_and_right{};

    static word contexts(const auto& pels) {
        const auto at = [](std::size_t x, std::size_t y) {
            return word{x < page.width() && y < page.height() && page(x, y)};
        };
        const word expected = at(pels.x() - 1, pels.y()) + (2 * at(pels.x() + 2, pels.y() - 7));
        ++wrong_and_right[pels.state(seven_up{}) == expected ? 1 : 0];
        return expected;
    }
};

TEST_CASE("A user's model sees the pel's place and neighbours at both ends") {
    witness::page = noise({70, 20}, 0.5, 1);
    using chain = mixing_coder<witness>;
    CHECK(decode<chain>(encode<chain>(witness::page), {70, 20}).value() == witness::page);
    CHECK(witness::wrong_and_right[0] == 0);
    // A few pels of the first rows go into runs, and no model sees those.
    CHECK(witness::wrong_and_right[1] > 2 * 70 * 19);
}

TEST_CASE("A user's model with side information makes repeated rows all but free") {
    using chain = mixing_coder<four_pels, repeating_rows>;
    const bilevel_image first = noise({200, 23}, 0.5, 2);
    bilevel_image page{{200, 230}};
    for (std::size_t top = 0; top < page.height(); top += 23) {
        copy_pels(first, page.mutable_view().rows(top, 23));
    }
    const std::vector<std::uint8_t> coded = encode<chain>(page);
    CHECK(decode<chain>(coded, page.size()).value() == page);
    // Noise takes a bit a pel, and only a tenth of the page is new.
    CHECK(coded.size() > first.bytes().size());
    CHECK(coded.size() < first.bytes().size() * 5 / 4);
}

TEST_CASE("A user's model can refuse a stream") {
    using chain = mixing_coder<four_pels, repeating_rows>;
    int refused = 0;
    for (const int byte : {0x00, 0xFF}) {
        const std::vector<std::uint8_t> coded(40, static_cast<std::uint8_t>(byte));
        const auto back = decode<chain>(coded, {8, 8});
        refused += std::string_view{back.error().message} == "a row cannot repeat itself" ? 1 : 0;
    }
    CHECK(refused == 1);
}

} // namespace context_model_test
