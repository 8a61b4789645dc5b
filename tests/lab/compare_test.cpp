#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/files.hpp"
#include "support/libtiff_peer.hpp"
#include "support/pictures.hpp"
#include "support/png_peer.hpp"

#include <pelpipe/lab/compare.hpp>
#include <pelpipe/lab/load_pnm.hpp>
#include <pelpipe/presets/ccitt.hpp>

#include <png.h>

#include <memory>

namespace compare_test {

using namespace pelpipe;
using namespace pelpipe::support;
using lines = std::vector<std::string>;

/// Stores the samples as they are. `drift` is added to them when they are decoded.
template <bool Lossy>
struct drifting {
    using input = sample_plane;
    static constexpr bool lossy = Lossy;
    std::function<int(extent)> drift;

    static void encode(gray_view picture, bit_writer& out) {
        for (std::size_t y = 0; y < picture.height(); ++y) {
            out.put_bytes(picture.row(y));
        }
    }
    status decode(bit_reader& in, mutable_gray_view picture) const {
        const int added = drift(picture.size());
        for (std::size_t y = 0; y < picture.height(); ++y) {
            for (std::uint8_t& sample : picture.row(y)) {
                sample = static_cast<std::uint8_t>(static_cast<int>(in.get(8)) + added);
            }
        }
        return {};
    }
};

template <bool Lossy>
any_pipeline drifting_by(std::string_view name, const std::function<int(extent)>& drift) {
    return make_any_pipeline(name, {}, drifting<Lossy>{drift});
}

int by_height(extent size) { return static_cast<int>(size.height) - 1; }

/// What libpng reads.
gray_image from_png(std::span<const std::uint8_t> file) {
    png_image header{};
    header.version = PNG_IMAGE_VERSION;
    REQUIRE(png_image_begin_read_from_memory(&header, file.data(), file.size()) != 0);
    header.format = PNG_FORMAT_GRAY;
    gray_image picture{{header.width, header.height}};
    REQUIRE(png_image_finish_read(&header, nullptr, picture.data(), 0, nullptr) != 0);
    CHECK(header.warning_or_error == 0);
    return picture;
}

TEST_CASE("Each pipeline's score is summed over the pictures of its kind") {
    const std::vector pipelines{make_any_pipeline<g4>("g4", "T.6"),
                                drifting_by<true>("drift-by/height", by_height)};
    const bilevel_image first = strokes({203, 61}, 1);
    const bilevel_image second = strokes({64, 40}, 2);
    const std::vector<any_image> pictures{gray_image{{10, 2}, 7}, first, gray_image{{10, 4}, 7},
                                          second};
    const comparison got = compare_pipelines(pipelines, pictures, "mixed");
    CHECK(got.failures.empty());
    CHECK(got.name == "mixed");
    CHECK(got.pages == 4);
    CHECK(got.size == extent{10, 2});
    REQUIRE(got.scores.size() == 2);

    const pipeline_score& fax = got.scores[0];
    CHECK(fax.source == "T.6");
    CHECK(fax.pages == 2);
    CHECK(fax.pels == (203 * 61) + (64 * 40));
    CHECK(fax.bytes == libtiff_encode(first).size() + libtiff_encode(second).size());
    CHECK(fax.exact());
    CHECK(fax.encode_seconds > 0);
    CHECK(fax.decode_seconds > 0);
    CHECK(fax.png.empty());

    // 20 pels are wrong by 1, and 40 by 3.
    const pipeline_score& drift = got.scores[1];
    CHECK(drift.family == "drift-by");
    CHECK(drift.bits_per_pel() == 8);
    CHECK(drift.psnr_db() == Approx(10 * std::log10(255.0 * 255 * 60 / (20 + (40 * 9)))));
    CHECK(from_png(got.png) == gray_image{{10, 2}, 7});
    CHECK(from_png(drift.png) == gray_image{{10, 2}, 8});
}

TEST_CASE("Pictures come as images or views, alone or in a container") {
    const std::vector pipelines{make_any_pipeline<g4>("g4-plain")};
    const bilevel_image page = strokes({64, 40}, 2);
    const std::size_t bytes = libtiff_encode(page).size();
    CHECK(compare_pipelines(pipelines, page).scores.at(0).bytes == bytes);
    CHECK(compare_pipelines(pipelines, any_image{page}).scores.at(0).family == "g4");
    CHECK(compare_pipelines(pipelines, std::array{page.view(), page.view()}).scores.at(0).bytes ==
          2 * bytes);
    CHECK(compare_pipelines(pipelines, page, "", {}).png.empty());
    const auto three_bytes = [](const any_view& /*page*/) { return std::vector<std::uint8_t>(3); };
    CHECK(compare_pipelines(pipelines, page, "", three_bytes).png.size() == 3);
}

TEST_CASE("A pipeline whose round trip fails is named, and the others go on") {
    const auto later = [](int first_drift) {
        return [calls = std::make_shared<int>(), first_drift](extent /*size*/) {
            return first_drift + ((*calls)++ == 0 ? 0 : 1);
        };
    };
    const std::vector pipelines{
        drifting_by<false>("claims", by_height), drifting_by<false>("wears", later(0)),
        drifting_by<true>("wanders", later(1)), drifting_by<true>("sound", by_height)};
    const comparison got =
        compare_pipelines(pipelines, std::vector{gray_image{{3, 1}}, gray_image{{3, 2}}});
    REQUIRE(got.failures.size() == 3);
    CHECK(got.failures[0].starts_with("claims, page 2: the pipeline changed the picture"));
    CHECK(got.failures[1] == "wears, page 1: the picture does not come back as it was");
    CHECK(got.failures[2] == "wanders, page 1: the picture comes back differently each time");
    REQUIRE(got.scores.size() == 1);
    CHECK(got.scores[0].name == "sound");
}

TEST_CASE("Having nothing to measure is a failure") {
    const std::vector pipelines{make_any_pipeline<g4>("g4")};
    CHECK(compare_pipelines({}, bilevel_image{{1, 1}}).failures == lines{"there are no pipelines"});
    CHECK(compare_pipelines(pipelines, std::vector<any_image>{}).failures ==
          lines{"there are no pictures"});
    CHECK(compare_pipelines(pipelines, bilevel_image{{0, 5}}).failures ==
          lines{"a picture has no pels"});
    CHECK(compare_pipelines(pipelines, gray_image{{1, 1}}).failures ==
          lines{"a picture is gray, and the pipelines take only two-level ones"});
    CHECK(!score_pipeline(pipelines[0], bilevel_view{}));
}

TEST_CASE("libpng reads the report's PNG files, which are nearly as small as its own") {
    std::vector<gray_image> grays = awkward_gray_pictures();
    // Runs of every length, and noise that takes more than one chunk.
    gray_image& runs = grays.emplace_back(extent{300, 300});
    for (std::size_t i = 0; i < runs.height(); ++i) {
        runs(i, i) = 200;
    }
    const std::vector<std::uint8_t> random = seeded_random{1}.bytes(std::size_t{1100} * 1000);
    grays.emplace_back(gray_view{random.data(), {1100, 1000}});
    for (const gray_image& picture : grays) {
        CHECK(from_png(detail::png::file_of(picture.view())) == picture);
    }
    for (const bilevel_image& page : awkward_bilevel_pictures()) {
        gray_image expected{page.size()};
        for (std::size_t i = 0; i < expected.pels().size(); ++i) {
            expected.pels()[i] = page(i % page.width(), i / page.width()) ? 0 : 255;
        }
        CHECK(from_png(detail::png::file_of(page.view())) == expected);
    }
    const gray_image camera = photo("camera");
    CHECK(detail::png::file_of(camera.view()).size() < png_size(camera) * 11 / 10);
}

TEST_CASE("load_pnm reads every picture of a file, or says what is wrong with it") {
    const scratch_folder folder;
    const auto load = [&](std::string_view text) {
        write_file(folder / "in", text);
        return load_pnm((folder / "in").string());
    };
    const auto both = load("P1 2 1 0 1\nP5 300 300 255\n" + std::string(90'000, 'A'));
    REQUIRE_OK(both);
    CHECK(*both == std::vector<any_image>{drawn({".#"}), gray_image{{300, 300}, 'A'}});
    CHECK(load_pnm((folder / "in").string(), {.max_width = 299}).error().code ==
          errc::limit_exceeded);

    using words = std::string_view;
    CHECK(load("").error().message == words{"the file is empty"});
    CHECK(load("GIF89a").error().code == errc::bad_header);
    CHECK(load("P5 2 2 255\nabc").error().code == errc::truncated);
    CHECK(words{load("P5 1 1 255\nabc").error().message}.starts_with("a picture is followed by"));
    CHECK(load_pnm((folder / "absent").string()).error().message == words{"there is no such file"});
    CHECK(load_pnm((folder / ".").string()).error().message == words{"it is a folder"});
}

} // namespace compare_test
