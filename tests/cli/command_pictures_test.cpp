#include "command_shell.hpp"

namespace command_pictures_test {

using namespace pelpipe;
using namespace pelpipe::support;
using namespace std::literals;

#define NEEDS_PICTURE_TOOLS                                                                        \
    SKIP_UNLESS(command_shell::has({"pnmtopng", "convert", "tiffcp"}),                             \
                "the command, netpbm, ImageMagick and libtiff's tools")

/// The largest difference between the samples of two pictures.
int difference(const command_shell& sh, const std::string& a, const std::string& b) {
    return std::stoi(
        sh.output(0, "pamarith -difference " + a + " " + b + " | pamsumm -max -brief"));
}

TEST_CASE("Gray comes back exactly from every lossless container") {
    NEEDS_PICTURE_TOOLS;
    const command_shell sh;
    for (const std::string make :
         {"pamtopnm -plain g.pgm", "pamdepth 65535 g.pgm", "ppmtoppm < g.pgm", "pamtopam < g.pgm",
          "pnmtopng -interlace g.pgm", "pamdepth 65535 g.pgm | pnmtopng -force",
          "convert g.pgm png8:-", "convert g.pgm png64:-", "pamtotiff -lzw -miniswhite g.pgm",
          "convert g.pgm -depth 16 -define tiff:endian=msb -define tiff:tile-geometry=32x32 tif:-",
          "convert g.pgm -type truecolor -interlace plane tif:-",
          "ppmtoppm < g.pgm | pamtotiff -color"}) {
        sh.ok(make +
              " > in; pelpipe decode in o.pgm 2> said; cmp o.pgm g.pgm; ! grep -vE '(tag|chunk)s? "
              ".* left out' said");
    }
    sh.ok("pelpipe decode g.pgm o.png; pngtopam o.png | cmp - g.pgm");
    sh.ok("pelpipe decode g.pgm o.tif; tifftopnm o.tif | cmp - g.pgm");
    sh.ok(
        "pamdepth 15 g.pgm > 4.pgm; pamdepth 255 4.pgm > 8.pgm;"
        "for tool in pnmtopng pamtotiff; do $tool 4.pgm | pelpipe decode - - | cmp - 8.pgm; done");
}

TEST_CASE("A file of only black and white is two-level, whatever its depth") {
    NEEDS_PICTURE_TOOLS;
    const command_shell sh;
    for (const std::string make :
         {"pnmtopng a.pbm", "pnmtopng -interlace a.pbm", "convert a.pbm png24:-",
          "convert a.pbm png8:-", "pamdepth 1000 a.pbm", "pamtotiff -packbits a.pbm",
          "pamtotiff -miniswhite a.pbm"}) {
        sh.ok(make + " | pelpipe encode -p g4 - - | pelpipe decode - - | cmp - a.pbm");
    }
    sh.ok("pelpipe decode a.pbm o.png; pngtopam o.png | cmp - a.pbm");
    sh.ok("pelpipe decode a.pbm o.pgm; pamdepth 255 a.pbm | cmp - o.pgm");
    for (const std::string nearly : {"P2 2 1 65535 0 65534", "P3 1 1 255 0 0 1"}) {
        sh.expect(1, "echo " + nearly + " | pelpipe encode -p g4 - o.pel",
                  "--threshold or --dither");
    }
    sh.expect(1, "pelpipe decode g.pgm o.pbm", "--threshold or --dither");
}

TEST_CASE("Colour becomes luma with a note, and alpha lies over white") {
    NEEDS_PICTURE_TOOLS;
    const command_shell sh;
    sh.ok(
        "pamflip -lr g.pgm > r.pgm; pamflip -tb g.pgm > u.pgm; rgb3toppm r.pgm g.pgm u.pgm > c.ppm;"
        "ppmtopgm c.ppm > luma.pgm; pnmtopng -force -alpha u.pgm g.pgm > alpha.png;"
        "pngtopam -mix -background white alpha.png > mixed.pgm");
    for (const std::string make :
         {"pnmtopng c.ppm", "convert c.ppm tif:-", "convert c.ppm -colorspace cmyk tif:-"}) {
        sh.ok(make + " | pelpipe decode - o.pgm", "colour is reduced to gray");
        CHECK(difference(sh, "o.pgm", "luma.pgm") <= 1);
    }
    for (const std::string make : {"cat alpha.png", "convert alpha.png tif:-",
                                   "convert alpha.png -define tiff:alpha=associated tif:-"}) {
        sh.ok(make + " | pelpipe decode - o.pgm");
        CHECK(difference(sh, "o.pgm", "mixed.pgm") <= 1);
    }
    for (const std::string make : {"pnmtojpeg -quality 100 -sample 1x1 -progressive c.ppm",
                                   "convert c.ppm -colorspace cmyk -quality 100 jpg:-"}) {
        sh.ok(make + " | pelpipe decode - o.pgm");
        CHECK(difference(sh, "o.pgm", "luma.pgm") <= 5);
    }
}

TEST_CASE("A JPEG is decoded as netpbm does, turned by Exif, and recovered if cut short") {
    NEEDS_PICTURE_TOOLS;
    const command_shell sh;
    sh.ok("pnmtojpeg -density 300x150dpi g.pgm > g.jpg; jpegtopnm g.jpg > j.pgm; pelpipe decode "
          "g.jpg - | cmp - j.pgm");
    const std::string exif =
        "\xFF\xE1\0\x22"s + "Exif\0\0MM\0*\0\0\0\x08\0\1\1\x12\0\3\0\0\0\1\0\6\0\0\0\0\0\0"s;
    write_file(sh / "turned.jpg", sh.text("g.jpg").insert(20, exif));
    sh.ok("pelpipe decode turned.jpg o.pgm; pamflip -cw j.pgm | cmp - o.pgm");
    sh.prints("pelpipe info turned.jpg", "48x75, gray, 150x300 dpi");
    sh.expect(3, "head -c 500 g.jpg | pelpipe decode - o.pgm", "damaged JPEG");
    sh.expect(1, "head -c 100 g.jpg | pelpipe decode - o.pgm", "JPEG");
    sh.expect(1, "pnmtopng g.pgm | head -c 300 | pelpipe decode - o.pgm", "cut short");
}

TEST_CASE("Both resolutions survive each format, and --square-pels evens them") {
    NEEDS_PICTURE_TOOLS;
    const command_shell sh;
    sh.prints("pamtotiff -g3 -xresolution 204 -yresolution 98 a.pbm > fax.tif; pelpipe encode -p "
              "g4 fax.tif o.pel;"
              "pelpipe decode o.pel o.png; pelpipe encode o.png o.tif; tiffinfo o.tif",
              "204, 98 pixels/inch");
    sh.prints("identify -format '%x %y' o.png | awk '{ print $1 + 0, $2 + 0 }'", "80.31 38.58");
    sh.prints("pamtotiff -xresolution 80 -yresolution 40 -resolutionunit cm a.pbm | pelpipe info -",
              "203.2x101.6 dpi");
    sh.prints("pelpipe decode --square-pels fax.tif o.tif; pelpipe info o.tif",
              "203x127, bilevel, 204x204 dpi");
    sh.ok("pelpipe decode --dpi 200x100 --square-pels a.pbm o.pbm; pamenlarge -yscale 2 a.pbm | "
          "cmp - o.pbm");
    sh.ok("pelpipe decode --dpi 100x300 --square-pels g.pgm o.pgm; pamenlarge -xscale 3 g.pgm | "
          "cmp - o.pgm");
}

TEST_CASE(
    "dither follows eq. (1) of Johnsen and Netravali, or a matrix file however it was saved") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const command_shell sh;
    const gray_image gray = scene({75, 48}, 3);
    const auto expect_levels = [&](std::size_t width, std::vector<std::size_t> levels) {
        bilevel_image expected{gray.size()};
        for (std::size_t i = 0; i < gray.pels().size(); ++i) {
            const std::size_t x = i % 75;
            const std::size_t y = i / 75;
            const std::size_t level = levels[((y * width) + (x % width)) % levels.size()];
            expected.set(x, y, gray(x, y) <= ((256 * level) + 128) / levels.size());
        }
        sh.put("expected.pbm", expected.view());
    };
    expect_levels(4, {0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5});
    sh.ok("pelpipe dither g.pgm - | cmp - expected.pbm");
    sh.ok("pelpipe encode -p g4 --dither g.pgm - | pelpipe decode - - | cmp - expected.pbm");
    expect_levels(2, {0, 2, 3, 1});
    sh.ok("pelpipe decode --dither 2 g.pgm - | cmp - expected.pbm");
    expect_levels(3, {4, 0, 2, 1, 5, 3});
    for (const std::string& text :
         {"# a screen\n4 0 2\n\n1 5 3"s, "\xEF\xBB\xBF\"4\";0;2\r\n1;5;3\r\n;;\r\n"s,
          "[[5, 1, 3],\r [2, 6e+00, 4.0]]"s,
          "\xFF\xFE"
          "4\0\t\0"
          "0\0\t\0"
          "2\0\n\0"
          "1\0\t\0"
          "5\0\t\0"
          "3\0"s}) {
        write_file(sh / "m.txt", text);
        sh.ok("pelpipe dither --matrix m.txt g.pgm - | cmp - expected.pbm");
    }
    sh.expect(1, R"(printf '0 1\n2\n' > m.txt; pelpipe decode --dither=m.txt g.pgm o.pbm)",
              "line 2");
    sh.expect(1, "echo '0,5;1,5' > m.txt; pelpipe dither -m m.txt g.pgm o.pbm", "'0,5'");
    sh.expect(1, "echo '#REF!,1' > m.txt; pelpipe dither -m m.txt g.pgm o.pbm", "'#REF!'");
    sh.expect(1, "echo 0,,1 > m.txt; pelpipe dither -m m.txt g.pgm o.pbm", "empty");
}

TEST_CASE("--threshold makes black of what lies below it") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const command_shell sh;
    write_file(sh / "ramp.pgm", "P2 4 1 255 9 10 127 128"sv);
    CHECK(sh.output(0, "pelpipe decode --threshold ramp.pgm -") == "P4\n4 1\n\xE0");
    CHECK(sh.output(0, "pelpipe decode --threshold 010 ramp.pgm -") == "P4\n4 1\n\x80");
}

TEST_CASE("segment shows print as black and white, and a photograph as gray") {
    NEEDS_PICTURE_TOOLS;
    const command_shell sh;
    gray_image sheet{{400, 400}, 255};
    const gray_image picture = photo("chelsea");
    for (std::size_t y = 0; y < 160; ++y) {
        std::copy_n(picture.row(y + 60).begin() + 100, 200, &sheet(100, 200 + y));
        sheet(40 + (2 * y), 50) = sheet(40 + (2 * y), 51) = 0;
    }
    sh.put("sheet.pgm", sheet.view());
    for (const std::string flags : {"", "--window 5"}) {
        sh.ok("pelpipe segment " + flags + " sheet.pgm o.png; pngtopam o.png > o.pgm");
        const gray_image shown = std::get<gray_image>(read_pnm(read_file(sh / "o.pgm"))->image);
        CHECK(shown(40, 50) == 0);
        CHECK(shown(10, 10) == 255);
        CHECK(std::ranges::count(shown.pels(), 128) == Approx(200 * 160).epsilon(0.1));
    }
}

#undef NEEDS_PICTURE_TOOLS

} // namespace command_pictures_test
