#include "support/catch.hpp"
#include "support/multichannel_pictures.hpp"
#include "support/pictures.hpp"

#include <catalogue.hpp>
#include <pelpipe/presets/all.hpp>

#include <algorithm>
#include <cmath>
#include <set>

namespace every_preset_test {

using namespace pelpipe;
using namespace pelpipe::support;

std::vector<any_image> awkward_pictures(const any_pipeline& chain) {
    if (chain.input() == picture_type::bilevel) {
        const auto pictures = awkward_bilevel_pictures();
        return {pictures.begin(), pictures.end()};
    }
    const auto pictures = awkward_gray_pictures();
    return {pictures.begin(), pictures.end()};
}

constexpr extent sample_size{75, 38};

std::vector<std::uint8_t> sample_stream(const any_pipeline& chain) {
    if (chain.multichannel()) {
        return *chain.encode_channels(channel_scene(sample_size, {3, 255}, 1));
    }
    const any_image picture = chain.input() == picture_type::bilevel
                                  ? any_image{strokes(sample_size, 1)}
                                  : any_image{scene(sample_size, 1)};
    return *chain.encode(view_of(picture));
}

/// The size of the picture that a sample stream decodes to.
result<extent> decoded_size(const any_pipeline& chain, std::span<const std::uint8_t> coded) {
    if (chain.multichannel()) {
        const auto image = chain.decode_channels(coded, sample_size);
        return image ? result<extent>{image->size()} : image.error();
    }
    const auto image = chain.decode(coded, sample_size);
    return image ? result<extent>{size_of(view_of(*image))} : image.error();
}

template <class... Presets>
std::vector<std::string_view> names_in(preset_list<Presets...> /*list*/) {
    return {Presets::name...};
}

/// Whether a program that knows only two kinds of picture compiles with `Pipeline`. The calls are
/// checked and not made, since making them would compile every pipeline once more.
template <class Pipeline>
constexpr bool takes_bits_or_gray() {
    constexpr bool bits = std::same_as<view_for<Pipeline>, bilevel_view>;
    using image = std::conditional_t<bits, bilevel_image, gray_image>;
    return requires(const image& picture) {
        {
            decode<Pipeline>(encode<Pipeline>(picture), picture.size())
        } -> std::same_as<result<image>>;
        measure<Pipeline>(picture.view());
    };
}

TEST_CASE("The catalogue holds all_presets, then multichannel_presets") {
    const auto listed = names_in(all_presets{} + multichannel_presets{});
    SKIP_UNLESS(catalogue().size() >= listed.size(), "every family (PELPIPE_FAMILIES)");
    CHECK(std::ranges::equal(catalogue(), listed, {}, &any_pipeline::name));
}

TEST_CASE("A program for release 1.0 can hand each of all_presets a two-level or gray picture") {
    []<class... Presets>(preset_list<Presets...> /*list*/) {
        STATIC_REQUIRE((takes_bits_or_gray<typename Presets::type>() && ...));
    }(all_presets{});
    STATIC_REQUIRE_FALSE(takes_bits_or_gray<lossless>());

    const auto others = names_in(multichannel_presets{});
    for (const any_pipeline& chain : catalogue()) {
        CAPTURE(chain.name());
        CHECK(chain.multichannel() == (std::ranges::count(others, chain.name()) == 1));
    }
}

TEST_CASE("Presets have distinct names and a source") {
    std::set<std::string_view> names;
    for (const any_pipeline& chain : catalogue()) {
        CAPTURE(chain.name());
        CHECK(names.insert(chain.name()).second);
        CHECK(chain.name().find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") ==
              std::string_view::npos);
        CHECK_FALSE(chain.source().empty());
    }
}

TEST_CASE("Every preset codes pictures of any size, exactly unless it is lossy") {
    for (const any_pipeline& chain : catalogue()) {
        for (const any_image& picture : awkward_pictures(chain)) {
            const extent size = size_of(view_of(picture));
            CAPTURE(chain.name(), size.width, size.height);
            const auto measured = chain.measure(view_of(picture));
            REQUIRE_OK(measured);
            CHECK((chain.lossy() || std::isinf(measured->psnr_db)));
            CHECK(std::isfinite(measured->entropy_bits_per_pel));
        }
    }
}

TEST_CASE("Every multichannel preset codes every format, exactly unless it is lossy") {
    for (const any_pipeline& chain : catalogue()) {
        if (!chain.multichannel()) {
            continue;
        }
        for (const multichannel_format format : awkward_formats()) {
            for (const multichannel_image& picture :
                 {channel_noise({1, 1}, format, 1), channel_noise({5, 3}, format, 2),
                  channel_scene({11, 9}, format, 3)}) {
                CAPTURE(chain.name(), format.channels, format.maxval, picture.width());
                const auto coded = chain.encode_channels(picture);
                REQUIRE_OK(coded);
                const auto decoded = chain.decode_channels(*coded, picture.size());
                REQUIRE_OK(decoded);
                CHECK(decoded->format() == format);
                CHECK((chain.lossy() || *decoded == picture));
            }
        }
    }
}

TEST_CASE("Every preset refuses a stream that lacks its second half") {
    for (const any_pipeline& chain : catalogue()) {
        const std::vector<std::uint8_t> coded = sample_stream(chain);
        for (const std::size_t kept : {std::size_t{0}, std::size_t{1}, coded.size() / 2}) {
            CAPTURE(chain.name(), kept);
            const std::vector<std::uint8_t> cut(coded.data(), coded.data() + kept);
            CHECK_FALSE(decoded_size(chain, cut));
        }
    }
}

TEST_CASE("Every preset answers damage with an error or a picture of the right size") {
    for (const any_pipeline& chain : catalogue()) {
        const std::vector<std::uint8_t> coded = sample_stream(chain);
        seeded_random random{7};
        for (int trial = 0; trial < 60; ++trial) {
            CAPTURE(chain.name(), trial);
            std::vector<std::uint8_t> damaged = trial < 10 ? random.bytes(coded.size()) : coded;
            // Tables come first, so half of the flips go there.
            const std::size_t reach =
                std::min<std::size_t>(trial % 2 == 0 ? 24 : ~0U, coded.size());
            damaged[random.below(reach)] ^= static_cast<std::uint8_t>(1U << random.below(8));
            const auto decoded = decoded_size(chain, damaged);
            CHECK((decoded ? *decoded == sample_size : *decoded.error().message != '\0'));
        }
    }
}

TEST_CASE("A preset that ends in a fax coder gives the same picture through a fax page") {
    for (const any_pipeline& chain : catalogue()) {
        if (!chain.format()) {
            continue;
        }
        CAPTURE(chain.name());
        const any_image picture = awkward_pictures(chain).back();
        const auto carried = chain.to_fax_page(view_of(picture));
        REQUIRE_OK(carried);
        const auto restored = chain.from_fax_page(*carried, {});
        REQUIRE_OK(restored);
        CHECK(*restored == *chain.decode(*chain.encode(view_of(picture)), carried->size, {}));
    }
}

} // namespace every_preset_test
