#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/pictures.hpp"

#include <pelpipe/io/jbig2_file.hpp>
#include <pelpipe/presets/jbig2.hpp>

#include <deque>
#include <string>

namespace jbig2_peers_test {

using namespace pelpipe;
using namespace pelpipe::support;
using bytes = std::vector<std::uint8_t>;
using places = std::array<pel_offset, 4>;

/// Pages, what they should look like, and the streams that they point into.
struct document {
    std::vector<jbig2_page> pages;
    std::vector<bilevel_image> pictures;
    std::deque<bytes> streams;
    bool last_trips_poppler = false;

    void begin_page(extent size, bool black = false) {
        pages.push_back({size, {}, {}, black});
        pictures.push_back(noise(size, black ? 1 : 0, 0));
    }

    template <class Coder>
    void draw(const bilevel_image& pels, const Coder& coder, std::size_t left = 0,
              std::size_t top = 0, jbig2_operator how = jbig2_operator::bit_or) {
        streams.push_back(encode(pels.view(), coder));
        pages.back().regions.push_back({pels.size(), streams.back(), left, top, how});
        bilevel_image& page = pictures.back();
        for (std::size_t y = top; y < std::min(top + pels.height(), page.height()); ++y) {
            for (std::size_t x = left; x < std::min(left + pels.width(), page.width()); ++x) {
                const bool a = page(x, y);
                const bool b = pels(x - left, y - top);
                page.set(
                    x, y,
                    std::array{a || b, a && b, a != b, a == b, b}[static_cast<std::size_t>(how)]);
            }
        }
    }

    /// The pages that are not as they should be in a series of PBM pictures.
    [[nodiscard]] std::vector<std::size_t> wrong_in(const std::string& pbm) const {
        std::vector<std::size_t> wrong;
        std::size_t at = 0;
        for (std::size_t i = 0; i < pictures.size(); ++i) {
            const bilevel_image& page = pictures[i];
            const std::string header =
                "P4\n" + std::to_string(page.width()) + " " + std::to_string(page.height()) + "\n";
            const std::size_t size = header.size() + page.bytes().size();
            const auto* data = reinterpret_cast<const std::uint8_t*>(pbm.data());
            // Copying clears the spare bits, which are each program's own affair.
            if (at + size > pbm.size() || pbm.compare(at, header.size(), header) != 0 ||
                bilevel_image{bilevel_view{data + at + header.size(), page.size()}} != page) {
                wrong.push_back(i);
            }
            at += size;
        }
        return wrong;
    }
};

/// Noise, strokes, repeated rows, and white and black areas with specks in them.
bilevel_image varied_picture() {
    const extent size{333, 200};
    const std::array parts{strokes(size, 1), noise(size, 0.002, 2), noise(size, 0.998, 3),
                           noise(size, 0.5, 4)};
    bilevel_image page{size};
    for (std::size_t y = 2; y < size.height; ++y) {
        std::ranges::copy(parts[y / 50].row(y % 20 < 4 ? y - (y % 20) : y), page.row(y).begin());
    }
    return page;
}

template <generic_coding Coding>
void add_template(document& all) {
    const bilevel_image page = varied_picture();
    for (const std::optional<places> adaptive :
         {std::optional<places>{},
          {places{{{-7, 0}, {5, -3}, {-1, -1}, {0, -9}}}},
          {places{{{127, -128}, {-128, 0}, {-128, -128}, {-65, 0}}}}}) {
        for (const bool typical : {false, true}) {
            all.begin_page(page.size());
            all.draw(page, generic_region<Coding>{typical, adaptive});
        }
    }
}

document every_coding() {
    document all;
    add_template<generic_coding::template_0>(all);
    add_template<generic_coding::template_1>(all);
    add_template<generic_coding::template_2>(all);
    add_template<generic_coding::template_3>(all);
    for (const bilevel_image& page : {noise({333, 50}, 0.1, 1), varied_picture()}) {
        all.begin_page(page.size());
        all.draw(page, generic_region<generic_coding::t6>{});
    }
    // In a white MMR row, poppler 22.12 draws runs that are left over from the row before.
    all.last_trips_poppler = true;
    return all;
}

/// Regions that overlap, with every operator, on a white page and on a black.
document overlaid() {
    document all;
    for (const bool black : {false, true}) {
        all.begin_page({150, 70}, black);
        for (std::size_t i = 0; i < 10; ++i) {
            all.draw(noise({77, 30}, 0.5, i), jbig2{}, 11 * i, 5 * i,
                     static_cast<jbig2_operator>(i % 5));
        }
    }
    // poppler 22.12 does not AND the last byte of a region's rows.
    all.last_trips_poppler = true;
    return all;
}

/// A region for each 32 rows, coded both ways.
document in_stripes() {
    document all;
    all.begin_page({100, 96});
    all.draw(strokes({100, 32}, 1), jbig2{});
    all.draw(strokes({100, 32}, 2), generic_region<generic_coding::t6>{}, 0, 32);
    all.draw(strokes({100, 32}, 3), jbig2{}, 0, 64);
    return all;
}

void check_files(const document& all, jbig2_layout layout) {
    const scratch_folder folder;
    const auto file = write_jbig2(all.pages, layout);
    REQUIRE_OK(file);
    const auto pages = read_jbig2(*file);
    REQUIRE_OK(pages);
    for (std::size_t i = 0; i < all.pages.size(); ++i) {
        CAPTURE(i);
        CHECK(*decode_jbig2(pages->at(i)) == all.pictures[i]);
    }
    write_file(folder / "in.jb2", *file);
    const auto ran = folder.run("jbig2dec -t pbm -o out.pbm in.jb2 && cat out.pbm");
    INFO(ran.err);
    CHECK_THAT(all.wrong_in(ran.out), Catch::Matchers::Equals(std::vector<std::size_t>{}));
}

TEST_CASE("jbig2dec reads every coding and every layout of our files") {
    SKIP_UNLESS(has_program("jbig2dec"), "jbig2dec");
    check_files(every_coding(), {});
    check_files(overlaid(), {.organisation = jbig2_organisation::random_access});
    check_files(in_stripes(), {.stripe_height = 32});
    check_files(in_stripes(), {.unknown_lengths = true});
}

std::string join(const auto&... parts) {
    std::string all;
    ((all += parts), ...);
    return all;
}

/// A PDF that shows each page at one pel a point.
std::string pdf_of(const document& all) {
    std::vector<std::string> objects{"<</Type/Catalog/Pages 2 0 R>>", ""};
    const auto add = [&](const std::string& object) {
        objects.push_back(object);
        return std::to_string(objects.size()) + " 0 R";
    };
    const auto add_stream = [&](const std::string& entries, const std::string& data) {
        return add("<<" + entries + "/Length " + std::to_string(data.size()) + ">>\nstream\n" +
                   data + "\nendstream");
    };
    std::string kids;
    for (std::size_t i = 0; i < all.pages.size(); ++i) {
        const bytes data = *write_jbig2({&all.pages[i], 1}, {jbig2_organisation::embedded});
        CHECK(*decode_jbig2(*read_embedded_jbig2(data)) == all.pictures[i]);
        const std::string width = std::to_string(all.pages[i].size.width) + " ";
        const std::string height = std::to_string(all.pages[i].size.height) + " ";
        const std::string image = add_stream(
            join(
                "/Subtype/Image/ColorSpace/DeviceGray/BitsPerComponent 1/Filter/JBIG2Decode/Width ",
                width, "/Height ", height),
            {data.begin(), data.end()});
        const std::string drawing = add_stream("", join(width, "0 0 ", height, "0 0 cm /I Do"));
        kids += add(join("<</Type/Page/Parent 2 0 R/MediaBox[0 0 ", width, height, "]/Contents ",
                         drawing, "/Resources<</XObject<</I ", image, ">>>>>>")) +
                " ";
    }
    objects[1] =
        "<</Type/Pages/Count " + std::to_string(all.pages.size()) + "/Kids[" + kids + "]>>";
    const std::string count = std::to_string(objects.size() + 1);
    std::string pdf = "%PDF-1.4\n";
    std::string index = "xref\n0 " + count + "\n0000000000 65535 f \n";
    for (std::size_t i = 0; i < objects.size(); ++i) {
        index += std::to_string(10'000'000'000 + pdf.size()).substr(1) + " 00000 n \n";
        pdf += std::to_string(i + 1) + " 0 obj\n" + objects[i] + "\nendobj\n";
    }
    return pdf + index + "trailer<</Size " + count + "/Root 1 0 R>>\nstartxref\n" +
           std::to_string(pdf.size()) + "\n%%EOF\n";
}

TEST_CASE("poppler and MuPDF read every coding of our embedded streams") {
    SKIP_UNLESS(has_program("pdfimages") && has_program("mutool"), "poppler and MuPDF");
    for (const auto make : {every_coding, overlaid, in_stripes}) {
        const document all = make();
        const scratch_folder folder;
        write_file(folder / "in.pdf", pdf_of(all));
        CAPTURE(all.pages.size());
        const auto mupdf = folder.run("mutool draw -q -r 72 -o m%03d.pbm in.pdf && cat m*.pbm");
        CHECK_THAT(all.wrong_in(mupdf.out), Catch::Matchers::Equals(std::vector<std::size_t>{}));
        auto wrong = all.wrong_in(folder.run("pdfimages in.pdf p && cat p-*.pbm").out);
        if (all.last_trips_poppler) {
            std::erase(wrong, all.pages.size() - 1);
        }
        CHECK_THAT(wrong, Catch::Matchers::Equals(std::vector<std::size_t>{}));
    }
}

} // namespace jbig2_peers_test
