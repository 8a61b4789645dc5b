#include "support/catch.hpp"
#include "support/pictures.hpp"
#include "support/reordering.hpp"

#include <pelpipe/io/detail/crc32.hpp>
#include <pelpipe/presets/archive.hpp>

#include <cmath>

namespace mixing_coder_test {

using namespace pelpipe;
using namespace pelpipe::support;
using bytes = std::vector<std::uint8_t>;

using plain = mixing_coder<nearest_pels<4>, nearest_pels<12>>;
using guided = mixing_coder<nearest_pels<4>, nearest_pels<12>, halftone_periods, earlier_glyphs>;

/// Lines of five ragged glyphs in random order, which run off all four edges.
bilevel_image print(extent size, std::size_t glyph_width) {
    seeded_random random{1};
    bilevel_image page{size};
    for (std::size_t top = 0; top < size.height + 3; top += 30) {
        for (std::size_t left = 0; left < size.width + 1;
             left += glyph_width + 4 + random.below(3)) {
            seeded_random outline{random.below(5)};
            for (std::size_t y = top; y < top + 24; ++y) {
                const std::size_t end = left + glyph_width - outline.below(7);
                for (std::size_t x = left + outline.below(7); x < end; ++x) {
                    if (x - 1 < size.width && y - 3 < size.height) {
                        page.set(x - 1, y - 3, true);
                    }
                }
            }
        }
    }
    return page;
}

bilevel_image tiled_noise(extent size) {
    const bilevel_image tile = noise({13, 11}, 0.5, 2);
    bilevel_image page = noise(size, 0.01, 3);
    for (std::size_t i = 0; i < size.area(); ++i) {
        const std::size_t x = i % size.width;
        const std::size_t y = i / size.width;
        page.set(x, y, page(x, y) != tile(x % 13, y % 11));
    }
    return page;
}

TEST_CASE("Squash is the logistic function, and stretch its inverse") {
    const detail::stretch_table stretch;
    for (int logit = -detail::max_logit; logit <= detail::max_logit; logit += 7) {
        const int probability = detail::squash(logit);
        CHECK(probability == Approx(65536 / (1 + std::exp2(-logit / 256.0))).margin(8));
        CHECK((probability >= 1 && probability <= 65535));
        if (std::abs(logit) < 1500) {
            CHECK(stretch(static_cast<std::uint16_t>(probability)) == Approx(logit).margin(5));
        }
    }
}

/// What `weighted_pels` says that it is: a mixer with an input for each pel.
template <class Pels>
struct plain_weighted_pels {
    static constexpr std::size_t above = detail::rows_above<Pels>;
    using mixer_type = detail::logit_mixer<detail::padded_with_bias(Pels::offsets.size())>;

    word contexts(const auto& pels) {
        const word state = pels.state(Pels{});
        for (std::size_t i = 0; i < inputs.size(); ++i) {
            inputs[i] = ((state >> i) & 1) != 0 ? 512 : -512;
        }
        logit = mixer.mix(inputs);
        return static_cast<word>(logit + detail::max_logit) / 64;
    }
    void learn(bool black) {
        mixer.learn(inputs, detail::target_probability(black) - detail::squash(logit));
    }

    mixer_type mixer{0, {.initial = 300, .settled = 80}};
    typename mixer_type::logits inputs{};
    std::int32_t logit = 0;
};

template <class Pels>
void check_weighted_pels() {
    const bilevel_image page = tiled_noise({90, 60});
    weighted_pels<Pels> fast;
    plain_weighted_pels<Pels> reference;
    std::vector<word> found;
    std::vector<word> expected;
    constexpr std::size_t above = detail::rows_above<Pels>;
    detail::recent_rows<above> rows{page.width()};
    for (std::size_t y = 0; y < page.height(); ++y) {
        rows.next_row(page.row(y));
        for (detail::pel_window<above> pels{rows}; pels.x() < page.width();
             pels.advance(page(pels.x(), y))) {
            found.push_back(fast.contexts(context_window<above>{pels, y}));
            expected.push_back(reference.contexts(context_window<above>{pels, y}));
            fast.learn(page(pels.x(), y));
            reference.learn(page(pels.x(), y));
        }
    }
    CHECK(found == expected);
}

TEST_CASE("Weighted pels give the contexts of a mixer with an input for each pel") {
    check_weighted_pels<nearest_pels<5>>();
    check_weighted_pels<nearest_pels<32>>();
    check_weighted_pels<nearest_pels<63>>();
}

TEST_CASE("Contexts whose slots lie in order would not have shared a hashed one") {
    for (unsigned bits = detail::index_bits_for(0); bits <= detail::index_bits_for(~word{0});
         ++bits) {
        std::vector<bool> taken(std::size_t{1} << bits);
        word count = 0;
        for (; !taken[detail::hash_index(count, bits)]; ++count) {
            taken[detail::hash_index(count, bits)] = true;
        }
        CHECK_FALSE(detail::context_limit{count + 1}.never_collide(bits));
        CHECK(detail::context_limit{count / 4}.never_collide(bits));
    }
}

TEST_CASE("Mixing comes close to the entropy of noise") {
    const double entropy = -((0.2 * std::log2(0.2)) + (0.8 * std::log2(0.8))) * 400 * 400 / 8;
    CHECK(static_cast<double>(encode<plain>(noise({400, 400}, 0.2, 1)).size()) ==
          Approx(entropy).epsilon(0.015));
}

TEST_CASE("Earlier glyphs and a screen's periods shorten the pages that have them") {
    for (const bilevel_image& page :
         {print({500, 300}, 18), print({900, 300}, 90), tiled_noise({300, 200})}) {
        CAPTURE(page.width());
        CHECK(3 * encode<guided>(page).size() < 2 * encode<plain>(page).size());
    }
}

TEST_CASE("A mixing coder's stream is the same on every kernel set, and read exactly") {
    for (const bilevel_image& page :
         {print({301, 130}, 18), print({600, 130}, 90), tiled_noise({131, 90}),
          noise({200, 60}, 0.999, 1), noise({200, 60}, 0.001, 1)}) {
        bytes coded = encode<guided>(page);
        for (const kernels set : all_kernels) {
            CHECK(encode(untidy_picture{page}.view(), guided{set}) == coded);
        }
        coded.push_back(0xA5);
        bit_reader in{coded};
        untidy_picture back{page.size()};
        REQUIRE_OK(guided{kernels::portable}.decode(in, back.view()));
        CHECK(back.holds(page));
        CHECK(in.get(8) == 0xA5);
    }
}

TEST_CASE("A mixing coder's stream is refused if it is cut or damaged anywhere") {
    for (const bilevel_image& page : {print({130, 62}, 18), tiled_noise({70, 40})}) {
        const bytes coded = encode<guided>(page);
        for (std::size_t at = 0; at < coded.size();
             at += at < 30 || at + 9 > coded.size() ? 1 : 5) {
            CAPTURE(page.width(), at);
            const auto cut = decode<guided>({coded.data(), at}, page.size());
            CHECK((!cut && cut.error().code == errc::truncated));
            bytes damaged = coded;
            damaged[at] ^= 0x10;
            CHECK_FALSE(decode<guided>(damaged, page.size()));
        }
    }
}

TEST_CASE("The archive streams of print and of a screen never change") {
    for (const kernels set : {kernels::portable, kernels::any}) {
        const archive coder{{set}};
        CHECK(detail::crc32_of(encode(print({500, 300}, 18), coder)) == 0xA302EA92);
        CHECK(detail::crc32_of(encode(tiled_noise({300, 200}), coder)) == 0xD143F771);
    }
}

TEST_CASE("A list of glyphs must fit its page") {
    const auto survives = [](detail::glyph_layout layout, extent page) {
        vector_sink sink;
        bit_writer out{sink};
        detail::range_encoder encoder{out};
        detail::range_channel writing{encoder};
        const bool written = detail::glyph_layout_coder{writing, page}.code(layout);
        encoder.finish();
        REQUIRE_OK(out.finish());
        bit_reader in{sink.bytes};
        detail::range_decoder decoder{in};
        detail::range_channel reading{decoder};
        detail::glyph_layout read;
        CHECK(detail::glyph_layout_coder{reading, page}.code(read) == written);
        CHECK_FALSE(in.overrun());
        return written;
    };
    CHECK(survives({{{20, 20}}, {{-19, -19, 0}, {99, 99, 0}}}, {100, 100}));
    CHECK_FALSE(survives({{{20, 20}}, {{0, 100, 0}}}, {100, 100}));
    CHECK_FALSE(survives({{{80, 80}}, {{0, 0, 0}}}, {100, 100}));
    CHECK_FALSE(survives({{{20, 20}}, std::vector<detail::placed_glyph>(50)}, {100, 100}));
}

} // namespace mixing_coder_test
