#include "support/catch.hpp"
#include "support/colour_pages.hpp"
#include "support/corpus.hpp"
#include "support/mixed_pages.hpp"
#include "support/multichannel_pictures.hpp"

#include <catalogue.hpp>

#include <pelpipe/presets/ccitt.hpp>
#include <pelpipe/presets/mixed_raster.hpp>
#include <pelpipe/stages/or_stored.hpp>

namespace mixed_raster_test {

using namespace pelpipe;
using namespace pelpipe::support;

constexpr colour cream{240, 230, 205};
constexpr colour soot{25, 20, 20};
constexpr colour red{200, 40, 30};

const any_pipeline& named() { return *find_pipeline(catalogue(), "mixed-raster"); }

/// The mean colour of a square.
colour colour_at(const multichannel_image& picture, std::size_t left, std::size_t top,
                 std::size_t side = 1) {
    colour sum{};
    for (unsigned c = 0; c < 3; ++c) {
        for (std::size_t i = 0; i < side * side; ++i) {
            sum[c] += picture(left + (i % side), top + (i / side), c);
        }
        sum[c] /= static_cast<int>(side * side);
    }
    return sum;
}

int apart(colour a, colour b) {
    return std::max({std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])});
}

colour_page page_with_photo(std::string_view name) {
    colour_page page{{560, 420}, cream};
    page.text(20, 15, {520, 100}, soot);
    page.picture(130, 130, photo(name).view().crop(60, 30, {300, 220}), {250, 220, 190});
    page.text(130, 365, {300, 45}, red);
    return page;
}

TEST_CASE("The mask has the print and none of a photograph, which keeps its detail") {
    for (const std::string_view name : photo_names) {
        CAPTURE(name);
        const colour_page page = page_with_photo(name);
        const multichannel_image scan = page.scanned(20);
        const page_layers layers = print_separator<>{}.separate(scan);
        REQUIRE_OK(layers.check());
        // Where a highlight has the paper's very colour, as the coffee cup has, a mark on it may
        // pass for print.
        bilevel_image outside = layers.mask;
        for (std::size_t y = 130; y < 350; ++y) {
            fill_bits(outside.row(y), 130, 300, false);
        }
        CHECK(outside == page.print());
        CHECK(count_set_pels(layers.mask) - count_set_pels(outside) <=
              (name == "coffee" ? 300 * 220 / 200 : 0));
        const auto photograph = [](const multichannel_image& whole) {
            return whole.view().crop(130, 130, {300, 220});
        };
        CHECK(multichannel_plane::psnr(photograph(scan), photograph(layers.picture())) > 40);
    }
}

TEST_CASE("Letters leave no halo in the background, and get their true colour") {
    for (const colour ink : {soot, red}) {
        colour_page page{{300, 200}, cream};
        page.text(20, 20, {260, 160}, ink);
        const page_layers layers = print_separator<>{}.separate(page.scanned());
        const multichannel_image back = layers.picture();
        int halo = 0;
        colour sum{};
        for (std::size_t y = 0; y < back.height(); ++y) {
            for (std::size_t x = 0; x < back.width(); ++x) {
                const colour shown = colour_at(back, x, y);
                if (page.print()(x, y)) {
                    std::ranges::transform(sum, shown, sum.begin(), std::plus{});
                } else {
                    halo = std::max(halo, apart(shown, cream));
                }
            }
        }
        const auto pels = static_cast<int>(count_set_pels(page.print()));
        // In the scan, the fringe is up to 53 tones too dark, and a stroke some 20 too light.
        CHECK(halo <= 3);
        CHECK(apart({sum[0] / pels, sum[1] / pels, sum[2] / pels}, ink) <= 3);
    }
}

TEST_CASE("Beside black print, a gray rule is in the mask and a gray speck is not") {
    constexpr colour gray{165, 160, 145};
    colour_page page{{300, 200}, cream};
    page.text(20, 20, {260, 60}, soot);
    page.box(20, 100, {260, 1}, gray);
    page.box(150, 130, {3, 3}, gray);
    const multichannel_image scan = page.scanned();
    const bilevel_image marks = local_binarizer{}.binarize(scan);
    const bilevel_image mask = print_separator<>{}.separate(scan).mask;
    CHECK(mask(150, 100));
    CHECK(marks(151, 131));
    CHECK_FALSE(mask(151, 131));
}

TEST_CASE("Faint letters beside dark ones are in the mask, and a faint speck is not") {
    colour_page page{{300, 160}, {170, 165, 150}};
    page.text(20, 20, {260, 50}, soot);
    page.text(20, 85, {260, 20}, {135, 130, 115});
    page.box(100, 125, {3, 3}, {132, 127, 112});
    const multichannel_image scan = page.scanned();
    REQUIRE(local_binarizer{}.binarize(scan)(101, 126));
    const bilevel_image mask = print_separator<>{}.separate(scan).mask;
    CHECK_FALSE(mask(101, 126));
    // The grain takes a corner here and there.
    const auto faint_pels = [](const bilevel_image& print) {
        return count_set_pels(bilevel_image{print.view().rows(80, 30)});
    };
    CHECK(10 * faint_pels(mask) > 9 * faint_pels(page.print()));
}

struct finds_nothing {
    static bilevel_image binarize(const multichannel_view& page) {
        return bilevel_image{page.size()};
    }
};

struct finds_everything {
    static bilevel_image binarize(const multichannel_view& page) {
        bilevel_image all{page.size()};
        fill_pels(all, true);
        return all;
    }
};

TEST_CASE("Nothing disappears, whatever the binarizer says") {
    colour_page page{{200, 160}, cream};
    page.text(20, 20, {160, 50}, {170, 170, 170});
    page.box(20, 90, {160, 50}, red);
    page.text(40, 105, {120, 20}, soot);
    const multichannel_image scan = page.scanned();
    for (const page_layers& layers :
         {print_separator<finds_nothing>{}.separate(scan),
          print_separator<finds_everything>{}.separate(scan), print_separator<>{}.separate(scan)}) {
        const multichannel_image back = layers.picture();
        int most = 0;
        for (std::size_t y = 0; y < 160; y += 4) {
            for (std::size_t x = 0; x < 200; x += 4) {
                most = std::max(most, apart(colour_at(scan, x, y, 4), colour_at(back, x, y, 4)));
            }
        }
        // The faintest stroke would change such a square by 52 if it were lost.
        CHECK(most < 40);
    }
}

TEST_CASE("Print that the mask missed is in the background up to the highest quality") {
    colour_page page{{200, 160}, cream};
    page.text(20, 20, {160, 20}, {170, 170, 170});
    const multichannel_image scan = page.scanned();
    for (const int quality : {70, 90, 91, 100}) {
        CAPTURE(quality);
        const page_layers layers =
            print_separator<finds_nothing>{.quality = quality}.separate(scan);
        // The grain alone, of up to 3 tones, would leave 42 dB if it were all lost.
        CHECK(multichannel_plane::psnr(scan, layers.picture()) > 40);
    }
}

TEST_CASE("A higher quality gives a finer background") {
    colour_page page{{300, 200}, cream};
    page.text(20, 20, {260, 160}, soot);
    const auto scale_at = [scan = page.scanned()](int quality) {
        return print_separator<>{.quality = quality}.separate(scan).background_scale;
    };
    CHECK(scale_at(1) == 4);
    CHECK(scale_at(30) == 3);
    CHECK(scale_at(50) == 2);
    CHECK(scale_at(80) == 1);
    CHECK(scale_at(std::numeric_limits<int>::min()) == 4);
    CHECK(scale_at(std::numeric_limits<int>::max()) == 1);
}

/// Stores the samples, so that these tests compile no more coders.
struct plain_samples {
    using input = multichannel_plane;

    static void encode(const multichannel_view& layer, bit_writer& out) {
        for (std::size_t i = 0; i < layer.size().area(); ++i) {
            out.put(layer(i % layer.width(), i / layer.width(), 0), 8);
        }
    }
    static status decode(bit_reader& in, const mutable_multichannel_view& layer) {
        std::vector<std::uint16_t> row(layer.width());
        status done;
        for (std::size_t y = 0; done && y < layer.height(); ++y) {
            std::ranges::generate(row, [&] { return static_cast<std::uint16_t>(in.get(8)); });
            done = layer.write_row(y, row);
        }
        return done;
    }
};

using nested_coder = or_stored<or_stored<pipeline<plain_samples>>>;

/// A stage with a value, before a coder with none.
struct counting_stage {
    using input = multichannel_plane;
    using output = multichannel_plane;
    unsigned count = 7;

    void encode(const multichannel_view& /*page*/, bit_writer& out, const auto& /*next*/) const {
        out.put(count, 8);
    }
    static status decode(bit_reader& /*in*/, const mutable_multichannel_view& /*page*/,
                         const auto& /*next*/) {
        return {};
    }
};

TEST_CASE("Links that have no values leave those of their neighbours alone") {
    const raster_layers<print_separator<>, g4, nested_coder> layers;
    CHECK(layers.separator.binarizer.window == local_binarizer{}.window);
    const pipeline<counting_stage, nested_coder> chain;
    vector_sink sink;
    bit_writer out{sink};
    chain.encode({}, out);
    REQUIRE_OK(out.finish());
    CHECK(sink.bytes == std::vector<std::uint8_t>{7});
}

TEST_CASE("Layers are enlarged between the centres of their pels") {
    page_layers layers{drawn({".......", "......#"}), image_of({7}, {1, 1}, {}),
                       image_of({40, 200}, {2, 1}, {}), 7, 4};
    REQUIRE_OK(layers.check());
    CHECK(layers.picture() ==
          image_of({40, 40, 60, 100, 140, 180, 200, 40, 40, 60, 100, 140, 180, 7}, {7, 2}, {}));
    for (const std::size_t scale : {std::size_t{0}, std::size_t{3}, std::size_t{256}}) {
        layers.background_scale = scale;
        CHECK_FALSE(layers.check());
    }
}

TEST_CASE("mixed_raster is close to its layers, in a fiftieth of the bytes of lossless") {
    colour_page page{{400, 300}, cream};
    page.text(20, 20, {360, 260}, red);
    const multichannel_image scan = page.scanned(20);
    const auto coded = named().encode_channels(scan);
    REQUIRE_OK(coded);
    const auto back = named().decode_channels(*coded, scan.size());
    REQUIRE_OK(back);
    const multichannel_image wanted = print_separator<>{}.separate(scan).picture();
    // Rounding to steps of 20 would give 33 dB if every coefficient had its full error.
    CHECK(multichannel_plane::psnr(*back, wanted) > 33);
    CHECK(50 * coded->size() <
          find_pipeline(catalogue(), "lossless")->encode_channels(scan)->size());
    for (const std::size_t bytes : {std::size_t{4}, std::size_t{40}, coded->size() - 8}) {
        CHECK_FALSE(named().decode_channels(std::span{*coded}.first(bytes), scan.size()));
    }
}

TEST_CASE("mixed_raster gives back a page of any size in its format, opaque") {
    for (const multichannel_format format : awkward_formats()) {
        for (const extent size : {extent{1, 1}, extent{37, 2}, extent{3, 41}, extent{33, 29}}) {
            const auto coded = named().encode_channels(channel_noise(size, format, 5));
            REQUIRE_OK(coded);
            const auto back = named().decode_channels(*coded, size);
            REQUIRE_OK(back);
            CHECK(back->format() == format);
            CHECK(
                (format.channels % 2 == 1 || (*back)(0, 0, format.channels - 1) == format.maxval));
        }
    }
}

struct given_layers {
    page_layers layers;
    [[nodiscard]] page_layers separate(const multichannel_view& /*page*/) const { return layers; }
};

TEST_CASE("A user's separator works with any coders, and its mistakes are errors") {
    using own = raster_layers<given_layers, mmr, plain_samples>;
    const multichannel_image page{{3, 1}, {3, 1000}};
    own link{{{drawn({".#."}), image_of({51}, {1, 1}, {}), image_of({255}, {1, 1}, {}), 3, 4}}};
    const auto outcome = [&] {
        vector_sink sink;
        bit_writer out{sink};
        link.encode(page, out);
        return std::pair{out.finish(), sink.bytes};
    };
    std::vector<std::uint8_t> coded = outcome().second;
    multichannel_image back = page;
    const auto decoded = [&] {
        bit_reader in{coded};
        return link.decode(in, back);
    };
    REQUIRE_OK(decoded());
    CHECK(back == image_of({1000, 1000, 1000, 200, 200, 200, 1000, 1000, 1000}, {3, 1}, {3, 1000}));
    coded[1] = 0; // The background's scale.
    CHECK(decoded().error().code == errc::bad_header);

    link.separator.layers.ink_scale = 2;
    CHECK(outcome().first.error().code == errc::invalid_argument);
    link.separator.layers.mask = drawn({".#"});
    CHECK(std::string_view{outcome().first.error().message} ==
          "the mask is not the size of the page");
}

} // namespace mixed_raster_test
