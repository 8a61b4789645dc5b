#include "command_shell.hpp"
#include "support/mixed_pages.hpp"

#include <cmath>
#include <string>
#include <variant>
#include <vector>

namespace command_fax_test {

using namespace pelpipe;
using namespace pelpipe::support;

#ifdef PELPIPE_SPANDSP_CALL
constexpr std::string_view spandsp_call = PELPIPE_SPANDSP_CALL;
#else
constexpr std::string_view spandsp_call{};
#endif
constexpr bool has_spandsp = !spandsp_call.empty();

struct fax_shell : command_shell {
    /// The one page that `encode --fax` makes with these arguments.
    [[nodiscard]] bilevel_image faxed(const std::string& arguments) const {
        const std::string pbm =
            output(0, "pelpipe encode --fax " + arguments + " o.tif; pelpipe decode o.tif -");
        const std::vector<std::uint8_t> bytes{pbm.begin(), pbm.end()};
        result<pnm_picture> read = read_pnm(bytes);
        REQUIRE(read.has_value());
        return std::get<bilevel_image>(std::move(read->image));
    }

    template <class View>
    [[nodiscard]] bilevel_image faxed(const std::string& flags, View picture) const {
        put("in.pnm", picture);
        return faxed(flags + " in.pnm");
    }
};

void paint(bilevel_image& page, std::size_t left, std::size_t top, extent size, bool black = true) {
    for (std::size_t y = top; y < top + size.height; ++y) {
        for (std::size_t x = left; x < left + size.width; ++x) {
            page.set(x, y, black);
        }
    }
}

double black_share(bilevel_view page, std::size_t left, std::size_t top, extent size) {
    double black = 0;
    for (std::size_t y = top; y < top + size.height; ++y) {
        for (std::size_t x = left; x < left + size.width; ++x) {
            black += page(x, y) ? 1 : 0;
        }
    }
    return black / static_cast<double>(size.area());
}

double black_share(bilevel_view page) { return black_share(page, 0, 0, page.size()); }

/// The lengths of the runs of a colour that a row, or else a column, crosses.
std::vector<int> runs_along(bilevel_view page, bool row, std::size_t place, bool black) {
    std::vector<int> runs;
    bool inside = false;
    for (std::size_t i = 0; i < (row ? page.width() : page.height()); ++i) {
        const bool here = (row ? page(i, place) : page(place, i)) == black;
        if (here && !inside) {
            runs.push_back(0);
        }
        if (here) {
            ++runs.back();
        }
        inside = here;
    }
    return runs;
}

gray_image in_tones(bilevel_view page, std::uint8_t ink, std::uint8_t paper) {
    gray_image gray{page.size()};
    for (std::size_t y = 0; y < page.height(); ++y) {
        for (std::size_t x = 0; x < page.width(); ++x) {
            gray(x, y) = page(x, y) ? ink : paper;
        }
    }
    return gray;
}

TEST_CASE("--fax fills the width, and keeps a page's proportions whatever its pels' shape") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const fax_shell sh;
    // Four inches by five, with a square inch: 1728 x 5/4 x 98/204 is 1038 rows.
    bilevel_image page{extent{400, 250}};
    paint(page, 100, 50, {100, 50});
    const bilevel_image standard = sh.faxed("standard --dpi 100x50", page.view());
    CHECK(standard.size() == extent{1728, 1038});
    CHECK(runs_along(standard, true, 300, true) == std::vector{432});
    CHECK(runs_along(standard, false, 600, true) == std::vector{207});
    sh.prints("pelpipe info o.tif", "204x98 dpi");
    CHECK(sh.faxed("fine --dpi 100x50", page.view()).size() == extent{1728, 2075});
    sh.prints("pelpipe info o.tif", "204x196 dpi");
}

TEST_CASE("--fax turns a landscape page, and centres a strip that would be over a metre long") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const fax_shell sh;
    bilevel_image page{extent{250, 200}};
    paint(page, 0, 0, {125, 50});
    const bilevel_image turned = sh.faxed("standard", page.view());
    REQUIRE(turned.size() == extent{1728, 1038});
    CHECK(black_share(turned, 0, 521, {432, 517}) == 1);
    CHECK(black_share(turned) == Approx(0.125).margin(0.001));

    const bilevel_image strip = sh.faxed("standard", noise({1, 100}, 1, 1).view());
    REQUIRE(strip.size() == extent{1728, 3858});
    CHECK(runs_along(strip, true, 0, false) == std::vector{824, 824});
    sh.expect(1, "pelpipe encode --fax fine --dpi 300x0.001 a.pbm o.tif", "--max-page-bytes");
}

TEST_CASE("--fax keeps A4 at its true size, in the middle") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const bilevel_image fax =
        fax_shell{}.faxed("standard --dpi 25.4", noise({210, 297}, 1, 1).view());
    CHECK(fax.size() == extent{1728, 1145});
    CHECK(runs_along(fax, true, 0, true) == std::vector{1685});
    CHECK(runs_along(fax, true, 0, false) == std::vector{16, 27});
}

TEST_CASE("--fax leaves a fax as it is, or changes only its rows") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const fax_shell sh;
    const bilevel_image page = noise({1728, 40}, 0.3, 1);
    for (const std::string flags : {"fine --dpi 204x196", "fine --dpi 200", "fine",
                                    "standard --dpi 203.2x97.8", "standard"}) {
        CAPTURE(flags);
        CHECK(sh.faxed(flags, page.view()) == page);
    }
    bilevel_image doubled{extent{1728, 80}};
    for (std::size_t y = 0; y < doubled.height(); ++y) {
        std::ranges::copy(page.row(y / 2), doubled.row(y).begin());
    }
    CHECK(sh.faxed("fine --dpi 204x98", page.view()) == doubled);
    CHECK(sh.faxed("standard --dpi 204x196", doubled.view()) == page);
}

TEST_CASE("--fax keeps lines of one pel at 600 dpi, whole and thin, in either colour") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const fax_shell sh;
    // The lines are 61 pels apart, so that they fall on a fax's pels in every way.
    constexpr std::size_t side = 5100;
    constexpr std::size_t lines = 20;
    bilevel_image page{extent{side, side}};
    for (std::size_t y = side / 2; y < side; ++y) {
        std::ranges::fill(page.row(y), 0xFF);
    }
    for (const bool black : {true, false}) {
        const std::size_t top = black ? 100 : 2700;
        for (std::size_t i = 0; i < lines; ++i) {
            paint(page, 0, top + (61 * i), {1200, 1}, black);
            paint(page, 1300 + (61 * i), top + 1300, {1, 1000}, black);
            for (std::size_t step = 0; step < 1000; ++step) {
                page.set(2600 + (61 * i) + step, top + 1300 + step, black);
            }
        }
    }
    const bilevel_image fax = sh.faxed("standard --dpi 600", page.view());
    REQUIRE(fax.size() == extent{1728, 830});
    for (const bool black : {true, false}) {
        const bilevel_view half = fax.view().rows(black ? 0 : 416, 414);
        for (std::size_t x = 0; x < 400; ++x) {
            REQUIRE(runs_along(half, false, x, black) == std::vector<int>(lines, 1));
        }
        for (std::size_t y = 255; y < 385; ++y) {
            // A slanting line crosses two pels of a row, and touches a third.
            const std::vector<int> runs = runs_along(half, true, y, black);
            REQUIRE(runs.size() == 2 * lines);
            REQUIRE(std::count(runs.begin(), runs.begin() + lines, 1) == lines);
            REQUIRE(std::ranges::max(runs) <= 3);
        }
    }
}

TEST_CASE("--fax gives print its own weight, from two levels or from a gray scan") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const fax_shell sh;
    // Letters like an E, whose bars are 2.4 of a fax's rows thick.
    bilevel_image page{extent{2400, 2400}};
    for (std::size_t top = 20; top < 2300; top += 131) {
        for (std::size_t left = 20; left < 2300; left += 97) {
            paint(page, left, top, {11, 95});
            for (const std::size_t bar : {0U, 44U, 88U}) {
                paint(page, left, top + bar, {60, 7});
            }
        }
    }
    CHECK(black_share(sh.faxed("standard", page.view())) ==
          Approx(black_share(page)).epsilon(0.03));

    bilevel_image print = lettering({1728, 50}, 1);
    print.set_height(100);
    CHECK(sh.faxed("fine --dpi 204x196", in_tones(print, 70, 190).view()) == print);
    CHECK(sh.faxed("fine --dpi 204x196", in_tones(print, 230, 70).view()) == print);
}

TEST_CASE("--fax whitens paper in a shadow, halftones no border, and keeps a picture's tone") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const fax_shell sh;
    constexpr std::size_t border = 40;
    bilevel_image print = lettering({1728, 400}, 1);
    paint(print, 0, 200, {1728, 200}, false);
    paint(print, 0, 0, {border, 400});
    paint(print, 0, 400 - border, {1728, border});
    // The light falls from 240 to 90 across the page, and the picture reflects 0.6 of it.
    gray_image lit{print.size()};
    for (std::size_t y = 0; y < lit.height(); ++y) {
        for (std::size_t x = 0; x < lit.width(); ++x) {
            const bool picture = x >= 800 && x < 960 && y >= 230 && y < 330;
            const double unprinted = picture ? 0.6 : 1;
            const double reflected = print(x, y) ? 0.15 : unprinted;
            lit(x, y) = static_cast<std::uint8_t>(reflected *
                                                  (240 - (150 * static_cast<double>(x) / 1728)));
        }
    }
    bilevel_image fax = sh.faxed("fine --dpi 204x196", lit.view());
    CHECK(black_share(fax, 810, 240, {140, 80}) == Approx(0.4).margin(0.06));
    paint(fax, 790, 220, {180, 120}, false);
    CHECK(fax == print);
}

TEST_CASE("--fax halftones neither a gray desk nor a tinted box of print") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const fax_shell sh;
    bilevel_image print{extent{1728, 400}};
    const bilevel_image words = lettering({1200, 60}, 1);
    for (const std::size_t top : {80U, 260U}) {
        copy_pels(words,
                  mutable_bilevel_view{print.row(top).data() + 32, words.size(), print.stride()});
    }
    gray_image lit{print.size(), 160};
    for (std::size_t y = 24; y < 376; ++y) {
        for (std::size_t x = 200; x < 1528; ++x) {
            const bool tinted = x >= 232 && x < 1480 && y >= 240 && y < 340;
            const int ground = tinted ? 170 : 240;
            lit(x, y) = static_cast<std::uint8_t>(print(x, y) ? 30 : ground);
        }
    }
    CHECK(sh.faxed("fine --dpi 204x196", with_noise(lit, 2, 1).view()) == print);
}

TEST_CASE("--fax keeps the tones of a photograph, and of a halftone") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const fax_shell sh;
    gray_image ramp{extent{1728, 96}};
    for (std::size_t y = 0; y < ramp.height(); ++y) {
        for (std::size_t x = 0; x < ramp.width(); ++x) {
            ramp(x, y) = static_cast<std::uint8_t>(20 + (x / 8));
        }
    }
    sh.put("ramp.pgm", ramp.view());
    sh.ok("pelpipe dither -m 16 ramp.pgm dithered.pbm");
    const std::string flags = "standard --dpi 204x196 ";
    for (const std::string input : {"ramp.pgm", "--dither 16 ramp.pgm", "dithered.pbm"}) {
        const bilevel_image fax = sh.faxed(flags + input);
        for (std::size_t x = 0; x < 1728; x += 192) {
            CAPTURE(input, x);
            CHECK(black_share(fax, x, 0, {192, 48}) ==
                  Approx(1 - (ramp(x + 96, 0) / 255.0)).margin(0.01));
        }
    }
    CHECK(runs_along(sh.faxed(flags + "--threshold ramp.pgm"), true, 9, true) == std::vector{864});
}

TEST_CASE("--fax writes the fields that TIFF-F requires, and nothing but TIFF-F") {
    SKIP_UNLESS(command_shell::has({"tiffdump", "tiffset"}), "the command and libtiff's tools");
    const fax_shell sh;
    sh.put("f.pbm", strokes({1728, 30}, 1).view());
    sh.ok("pelpipe encode --dpi 200 f.pbm f.tif; tiffset -s 297 7 9 f.tif; tiffset -s 315 me f.tif;"
          "pelpipe encode --fax fine f.tif f.pbm - > o.tif");
    const std::string dump =
        sh.output(0, "tiffdump o.tif | sed -E 's/.*\\(([0-9]+)\\) [A-Z].* /\\1=/'");
    // RFC 3949, section 4.2.
    for (const std::string field :
         {"254=1<2>", "256=1<1728>", "257=1<30>", "258=1<1>", "259=1<4>", "262=1<0>", "266=1<1>",
          "277=1<1>", "278=1<30>", "282=1<204>", "283=1<196>", "293=1<0>", "296=1<2>"}) {
        CAPTURE(dump);
        CHECK(std::ranges::count(split_at('\n', dump), field) == 2);
    }
    CHECK(sh.output(0, "tiffdump o.tif | grep -e PageNumber -e Artist | grep -o '<.*>'") ==
          "<0 2>\n<me\\0>\n<1 2>\n");
    sh.expect(2, "pelpipe encode --fax best a.pbm o.tif", "standard or fine");
    sh.expect(2, "pelpipe encode --fax fine a.pbm o.pdf", ".tif");
    sh.expect(2, "pelpipe encode --fax fine --no-eol --byte-align a.pbm o.tif", "--no-eol");
    sh.expect(2, "pelpipe encode --fax fine -p g4 --no-end-of-block a.pbm o.tif", "excludes");
    sh.prints("pelpipe encode --fax fine --lsb-first f.pbm o.tif; pelpipe info o.tif", "G4");
    sh.expect(2, "pelpipe encode --fax fine --rows-per-strip 9 a.pbm o.tif", "excludes");
}

TEST_CASE("spandsp sends what --fax makes, and the same pels arrive") {
    SKIP_UNLESS(command_shell::has({"tifftopnm"}), "the command and netpbm");
    SKIP_UNLESS(has_spandsp, "spandsp (libspandsp-dev)");
    const fax_shell sh;
    const std::string call = "'" + std::string{spandsp_call} + "' sent.tif received.tif";
    sh.put("short.pbm", strokes({1728, 50}, 1).view());
    sh.put("photo.pgm", scene({1728, 20}, 1).view());
    sh.ok("pelpipe encode --dpi 204x196 short.pbm photo.pgm in.tif; pelpipe encode b.pbm b.pdf");
    for (const std::string flags :
         {"standard -p g3-2d", "standard --lsb-first --byte-align", "fine"}) {
        CAPTURE(flags);
        sh.prints("pelpipe encode --force --fax " + flags + " b.pdf in.tif sent.tif; " + call,
                  "3 pages");
        sh.ok("pelpipe decode sent.tif sent.pbm; tifftopnm received.tif | cmp - sent.pbm");
        sh.prints("pelpipe info received.tif", flags == "fine" ? "204x196 dpi" : "204x98 dpi");
    }
    sh.expect(1, "pelpipe encode --dpi 204x196 a.pbm sent.tif; " + call);
}

} // namespace command_fax_test
