#include "pdf_shell.hpp"

namespace command_mixed_raster_test {

using namespace pelpipe;
using namespace pelpipe::support;

/// A shell with page.ppm: blue and red print on uneven paper, over a photograph. No layer's scale
/// divides its sides.
class layers_shell : public pdf_shell {
public:
    static constexpr const char* needs = "the command with mixed-raster and jbig2-symbols, qpdf, "
                                         "MuPDF, poppler, Ghostscript, ImageMagick and netpbm";
    static bool is_ready() {
        return has_tools() && has({"pdftoppm", "convert"}) && is_built("mixed-raster") &&
               is_built("jbig2-symbols");
    }

    layers_shell() {
        const extent size{251, 211};
        const bilevel_image print = scanned_print({size.width, 130}, 1);
        const gray_image photograph = scene({120, 70}, 2);
        std::string file = "P6\n251 211\n255\n";
        for (std::size_t y = 0; y < size.height; ++y) {
            for (std::size_t x = 0; x < size.width; ++x) {
                std::array<std::size_t, 3> colour{245 - (x / 10), 235 - (y / 10), 200};
                if (y < print.height() && print(x, y)) {
                    colour =
                        x < 128 ? decltype(colour){20, 30, 110} : decltype(colour){170, 20, 20};
                } else if (x >= 131 && y >= 141) {
                    const std::size_t tone = photograph(x - 131, y - 141);
                    colour = {tone, 40 + (tone / 2), tone / 2};
                }
                file.append(colour.begin(), colour.end());
            }
        }
        write_file(*this / "page.ppm", file);
        put("print.pbm", print.view());
    }

    /// The PSNR in dB of the worst channel, between the pictures that two commands print.
    [[nodiscard]] double likeness(const std::string& one, const std::string& other) const {
        const std::string figures = output(0, one + " > 1.ppm; " + other + " > 2.ppm; " +
                                                  "pnmpsnr -rgb -machine -max=99 1.ppm 2.ppm");
        std::istringstream in{figures};
        double least = 0;
        in >> least;
        for (double figure = 0; in >> figure;) {
            least = std::min(least, figure);
        }
        return least;
    }

    /// How like MuPDF's drawing of in.pdf its decoded page is.
    [[nodiscard]] double likeness_to_mupdf(const std::string& dpi = "72") const {
        return likeness("pelpipe decode -q --format ppm in.pdf -",
                        "mutool draw -q -N -F ppm -o - -r " + dpi + " in.pdf");
    }
};

const std::string encode_layers = "pelpipe encode -p mixed-raster ";
const std::string kinds_of_image =
    "; pdfimages -list in.pdf | awk 'NR > 2 { printf \"%s %s %s, \", $3, $6, $9 }'";

TEST_CASE("Viewers draw a layered PDF as decode reads it, and like the page") {
    SKIP_UNLESS(layers_shell::is_ready(), layers_shell::needs);
    const layers_shell sh;
    sh.ok(encode_layers + "--dpi 300 page.ppm in.pdf; qpdf --check in.pdf", "is lossy");
    CHECK(sh.output(0, ":" + kinds_of_image) == "image rgb jpeg, image rgb jpeg, mask - jbig2, ");
    sh.prints("pelpipe info in.pdf", "251x211, RGB, 8 bits, 300x300 dpi, mixed raster");
    sh.prints("pelpipe info in.pdf", "lossy");

    // A mask that is one pel off gives under 20 dB. Poppler shifts what it smooths by half a pel.
    const std::string decoded = "pelpipe decode -q --format ppm in.pdf -";
    CHECK(sh.likeness_to_mupdf("300") > 42);
    CHECK(sh.likeness(decoded, "gs -q -sDEVICE=ppmraw -r300 -o - in.pdf") > 42);
    CHECK(sh.likeness(decoded, "pdftoppm -r 300 in.pdf") > 30);
    CHECK(sh.likeness("mutool draw -q -F ppm -o - -r 300 in.pdf | pamscale -reduce 4",
                      "pamscale -reduce 4 page.ppm") > 28);

    sh.ok("pelpipe segment --layer mask page.ppm mask.pbm; pdfimages in.pdf part; pnminvert "
          "part-002.pbm | pamcut 0 0 251 211 | cmp - mask.pbm");
    sh.expect(0, "pelpipe decode in.pdf o.pgm", "colour is reduced to gray");
    sh.is_protected("layers are merged");
    sh.ok("pelpipe shrink -q -p g4 in.pdf small.pdf; mutool draw -q -o 1.ppm in.pdf; "
          "mutool draw -q -o 2.ppm small.pdf; cmp 1.ppm 2.ppm");
}

TEST_CASE("A higher --quality is larger and more like the page") {
    SKIP_UNLESS(layers_shell::is_ready(), layers_shell::needs);
    const layers_shell sh;
    for (const std::string kind : {".pdf", ".pel"}) {
        INFO(kind);
        const auto likeness_at = [&](const std::string& quality) {
            const std::string file = quality + kind;
            sh.ok(encode_layers + "--quality " + quality + " page.ppm " + file, "is lossy");
            return sh.likeness("pelpipe decode -q --format ppm " + file + " -", "cat page.ppm");
        };
        CHECK(likeness_at("1") < likeness_at("100"));
        CHECK(sh.text("1" + kind).size() < sh.text("100" + kind).size());
    }
    sh.prints("pelpipe info 1.pel", "lossy");
    sh.ok(encode_layers + "page.ppm a.pdf; " + encode_layers +
          "--quality 50 page.ppm b.pdf; cmp a.pdf b.pdf");
    sh.expect(2, encode_layers + "--quality 0 page.ppm o.pdf", "from 1 to 100");
    sh.expect(2, encode_layers + "--quality 9 --dither page.ppm o.pdf", "means nothing");
    sh.expect(2, "pelpipe encode --quality 9 page.ppm o.pdf", "only for -p mixed-raster");
    sh.expect(2, "pelpipe segment --quality 9 page.ppm o.png", "--layer");
}

TEST_CASE("mixed-raster never replaces its input") {
    SKIP_UNLESS(layers_shell::is_ready(), layers_shell::needs);
    const layers_shell sh;
    sh.ok("pelpipe encode page.ppm in.pdf; cp in.pdf kept.pdf; cp page.ppm kept.ppm");
    sh.expect(1, encode_layers + "in.pdf in.pdf", "never replaces");
    sh.expect(1, encode_layers + "--force a.pbm in.pdf in.pdf", "never replaces");
    sh.expect(1, "pelpipe segment --layer ink page.ppm page.ppm", "never replaces");
    sh.ok("cmp in.pdf kept.pdf; cmp page.ppm kept.ppm");
}

TEST_CASE("A layered PDF leaves out what a page does not need") {
    SKIP_UNLESS(layers_shell::is_ready(), layers_shell::needs);
    const layers_shell sh;
    const auto images_of = [&](const std::string& picture) {
        return sh.output(0,
                         picture + " | " + encode_layers + "--dpi 600 - in.pdf" + kinds_of_image);
    };
    CHECK(images_of("ppmtoppm < print.pbm") == "image gray jbig2, ");
    sh.ok("pelpipe decode in.pdf - | cmp - print.pbm");
    CHECK(images_of("pamdepth 255 print.pbm | pgmtoppm navy-rgb:e0/e0/e0") ==
          "image gray jpeg, stencil - jbig2, ");
    CHECK(sh.likeness_to_mupdf("600") > 42);
    for (const std::string size : {"101 53", "1 1", "1 40"}) {
        CHECK(images_of("ppmmake ivory " + size) == "image rgb jpeg, ");
        CHECK(sh.likeness("pelpipe decode -q --format ppm in.pdf -", "ppmmake ivory " + size) > 38);
    }
}

TEST_CASE("Layered pages share their symbols with two-level ones, and keep their order") {
    SKIP_UNLESS(layers_shell::is_ready(), layers_shell::needs);
    const layers_shell sh;
    sh.ok("ppmmake ivory 30 20 > blank.ppm; " + encode_layers +
          "page.ppm blank.ppm print.pbm g.pgm in.pdf");
    sh.prints("qpdf --qdf in.pdf - | grep -a JBIG2Globals | uniq | wc -l", "1\n");
    sh.prints("pelpipe info in.pdf | cut -d, -f1,2 | tail -n 4",
              "page 1: 251x211, RGB\npage 2: 30x20, RGB\npage 3: 251x130, bilevel\npage 4: 75x48, "
              "gray\n");
    sh.ok("mutool draw -q -c gray -F pgm -o - in.pdf 3 | pgmtopbm -threshold | cmp - print.pbm");
}

TEST_CASE("mixed-raster keeps a profile, and tells of depth and transparency") {
    SKIP_UNLESS(layers_shell::is_ready(), layers_shell::needs);
    const layers_shell sh;
    std::string profile(132, '\0'); // A header, and a table of no tags.
    profile[3] = static_cast<char>(profile.size());
    profile.replace(8, 16, std::string{"\x02\0\0\0mntrRGB XYZ ", 16}).replace(36, 4, "acsp");
    write_file(sh / "p.icc", profile);
    CHECK(sh.output(0, "convert page.ppm -profile p.icc in.tif; " + encode_layers +
                           "in.tif in.pdf; "
                           "qpdf --qdf in.pdf - | grep -ac ICCBased") == "2\n");
    sh.ok("pelpipe decode --exact in.pdf o.tif; convert o.tif o.icc; cmp o.icc p.icc");

    sh.ok("pamdepth 1000 g.pgm > deep.pgm; pamstack -tupletype GRAYSCALE_ALPHA g.pgm g.pgm > "
          "clear.pam");
    sh.ok(encode_layers + "deep.pgm o.pdf", "rounded to 8 bits");
    sh.ok(encode_layers + "clear.pam o.pdf", "laid over white");
    sh.expect(1, encode_layers + "--exact deep.pgm o.pdf", "cannot hold");
    sh.expect(1, encode_layers + "--exact clear.pam o.pdf", "transparency");
}

TEST_CASE("mixed-raster cuts a large profile down, or leaves it out") {
    SKIP_UNLESS(layers_shell::is_ready(), layers_shell::needs);
    const layers_shell sh;
    const auto number = [](int value) {
        return std::string{0, 0, static_cast<char>(value >> 8), static_cast<char>(value)};
    };
    const auto header = [&](int size) {
        std::string bytes = number(size) + std::string(124, '\0');
        return bytes.replace(8, 16, std::string{"\x02\0\0\0scnrGRAYXYZ ", 16})
            .replace(36, 4, "acsp");
    };
    const std::string curve = "curv" + number(0) + number(1) + "\x02\x33"; // A gamma of 2.2.
    const auto encode_with = [&](const std::string& curve_name, const std::string& note) {
        write_file(sh / "p.icc", header(20170) + number(2) + "A2B0" + number(156) + number(20000) +
                                     curve_name + number(20156) + number(14) +
                                     std::string(20000, 't') + curve);
        sh.ok("convert g.pgm -profile p.icc in.tif; " + encode_layers + "in.tif o.pdf", note);
    };
    const std::string fetch_profile = "pelpipe decode --exact o.pdf o.tif; convert o.tif o.icc";
    encode_with("kTRC", "profile of 20170 bytes is cut down");
    sh.ok(fetch_profile);
    CHECK(sh.text("o.icc") == header(160) + number(1) + "kTRC" + number(144) + number(14) + curve +
                                  std::string(2, '\0'));
    sh.ok(encode_layers + "--exact in.tif o.pdf; " + fetch_profile + "; cmp o.icc p.icc");
    encode_with("rTRC", "profile of 20170 bytes is left out");
    sh.expect(1, "qpdf --qdf o.pdf - | grep -aq ICCBased");
}

TEST_CASE("segment shows each layer over the page's area") {
    SKIP_UNLESS(layers_shell::is_ready(), layers_shell::needs);
    const layers_shell sh;
    const auto colour_at = [&](const std::string& layer, const std::string& place) {
        return sh.output(0, "pelpipe segment --layer " + layer +
                                " page.ppm o.png; convert o.png "
                                "-resize 251x211! -format '%[fx:p{" +
                                place + "}.r>0.5]%[fx:p{" + place + "}.g>0.5]' info:");
    };
    CHECK(colour_at("ink", "60,60") == "00");
    CHECK(colour_at("ink", "200,60") == "10");
    CHECK(colour_at("background", "60,60") == "11");
    sh.expect(2, "pelpipe segment --layer paper page.ppm o.png", "mask, ink or background");
    sh.expect(2, "pelpipe segment --layer ink --window 9 page.ppm o.png", "excludes");
}

TEST_CASE("The layered pages of other programs are read as MuPDF draws them") {
    SKIP_UNLESS(layers_shell::is_ready(), layers_shell::needs);
    const layers_shell sh;
    const std::string stencil = "/ImageMask true /Decode [1 0]";
    const auto colours = [](const std::string& entries, const std::string& samples) {
        return pdf_stream("/Subtype /Image /Width 2 /Height 1 /BitsPerComponent 8 /ColorSpace "
                          "/DeviceRGB /Interpolate true " +
                              entries,
                          samples);
    };
    const std::string paper = colours("", "\xF0\xE0\xC0\xC0\xD0\xF0");
    const std::string inks = "\x90\x10\x10\x10\x10\x70";
    const std::string draw_paper = "q 203 0 0 61 0 0 cm /X Do Q ";
    const std::string draw_ink = draw_paper + "203 0 0 61 0 0 cm /Y Do";
    const std::string twice = "1 0 0 rg" + draw_scan + "0 0 1 rg 1 0 0 1 40 -9 cm" + draw_scan;
    const std::vector<pdf_parts> pages{
        {.content = draw_ink, .image = stencil, .objects = {paper, colours("/Mask 5 0 R", inks)}},
        {.content = draw_ink,
         .page = "/Rotate 90 /CropBox [7 5 150 60]",
         .objects = {paper, colours("/SMask 5 0 R", inks)}},
        {.content = draw_paper + twice, .image = stencil, .objects = {paper}},
        {.content = "0 1 0 rg 0 0 203 61 re f " + twice, .image = stencil},
        {.content = draw_paper + "75 0 0 48 128 0 cm /Y Do",
         .size = "/Width 75 /Height 48",
         .image = "/ColorSpace /DeviceGray /BitsPerComponent 8",
         .data = "g.bytes",
         .objects = {paper, colours("/SMask 5 0 R", inks)}}};
    for (const pdf_parts& parts : pages) {
        INFO(parts.content << parts.page);
        sh.make(parts);
        CHECK(sh.likeness_to_mupdf() > 42);
        sh.is_protected("layers are merged");
    }

    sh.make({.content = draw_ink + " 0 0 .1 .1 re f",
             .objects = {paper, colours("/SMask 5 0 R", inks)}});
    sh.expect(3, "pelpipe decode -q in.pdf o.ppm", "filled shapes are left out");
    sh.make({.content = draw_ink, .objects = {paper, colours("/Mask [0 9 0 9 0 9]", inks)}});
    sh.is_refused("overlap");
    sh.make({.content = draw_ink,
             .image = "/Filter /JPXDecode",
             .objects = {paper, colours("/SMask 5 0 R", inks)}});
    sh.is_refused("JPEG 2000");
    sh.make(
        {.content = draw_ink, .image = stencil, .objects = {paper, colours("/Mask 5 0 R", inks)}});
    sh.expect(1, "pelpipe decode --max-page-bytes 20000 in.pdf o.ppm", "max_page_bytes");

    // The rows that a mask lacks show the paper.
    sh.ok("head -c 260 a.bits > cut.bits");
    sh.make({.content = draw_ink,
             .data = "cut.bits",
             .objects = {paper, colours("/SMask 5 0 R", inks)}});
    sh.expect(3, "pelpipe decode -q in.pdf o.ppm", "cut short");
    sh.prints("pamcut -top 10 o.ppm | pamsumm -min -brief", "192");
}

} // namespace command_mixed_raster_test
