#include "command_shell.hpp"
#include "support/mixed_pages.hpp"

#include <array>
#include <string>

namespace command_print_test {

using namespace pelpipe;
using namespace pelpipe::support;

using colour = std::array<std::uint8_t, 3>;

/// Has words.pbm, which is as wide as a fax, and makes pages of it in colour.
struct print_shell : command_shell {
    bilevel_image words{extent{1728, 96}};

    print_shell() {
        const bilevel_image lines = lettering({400, 48}, 1);
        copy_pels(lines,
                  mutable_bilevel_view{words.row(24).data() + 4, lines.size(), words.stride()});
        put("words.pbm", words.view());
    }

    void print(std::string_view name, colour ink, colour paper) const {
        std::string ppm = "P6 1728 96 255\n";
        for (std::size_t y = 0; y < words.height(); ++y) {
            for (std::size_t x = 0; x < words.width(); ++x) {
                for (const std::uint8_t tone : words(x, y) ? ink : paper) {
                    ppm += static_cast<char>(tone);
                }
            }
        }
        write_file(*this / name, ppm);
    }
};

// Both have the gray tone 166.
constexpr colour pink{255, 120, 170};
constexpr colour green{80, 220, 115};

TEST_CASE("--threshold auto finds print of any colour, in every command") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const print_shell sh;
    sh.print("hue.ppm", pink, green);
    sh.print("light.ppm", {240, 240, 240}, {60, 60, 60});
    sh.ok("pelpipe decode --threshold auto hue.ppm - | cmp - words.pbm", "reduced to gray");
    sh.ok("pelpipe encode --threshold=auto light.ppm o.tif; pelpipe decode o.tif - | cmp - "
          "words.pbm");
    const std::string compared = "pelpipe compare --csv -p g4 --threshold auto ";
    const std::string but_the_name = " | cut -d, -f2-6";
    CHECK(sh.output(0, compared + "hue.ppm" + but_the_name) ==
          sh.output(0, compared + "words.pbm" + but_the_name));
    sh.ok("pelpipe decode --threshold auto a.pbm - | cmp - a.pbm");
    sh.expect(2, "pelpipe decode --threshold=best g.pgm o.pbm", "auto or a whole number");
}

TEST_CASE("--threshold may still stand alone before a file that is called auto") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const print_shell sh;
    sh.print("hue.ppm", pink, green);
    sh.ok("pelpipe decode --threshold=128 g.pgm fixed.pbm; cp g.pgm auto");
    sh.ok("pelpipe decode --threshold auto - | cmp - fixed.pbm");
    sh.prints("pelpipe compare --csv -p g4 --threshold auto a.pbm", "auto");
    sh.ok("pelpipe decode --threshold auto hue.ppm - | cmp - words.pbm");
    sh.ok("rm auto; pelpipe decode -f pbm g.pgm --threshold auto; cmp auto fixed.pbm");
}

TEST_CASE("--fax and scan keep print that only its colour shows") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const print_shell sh;
    sh.print("hue.ppm", pink, green);
    sh.ok("pelpipe encode --fax fine --dpi 204x196 hue.ppm o.tif;"
          "pelpipe decode o.tif - | cmp - words.pbm");
    SKIP_UNLESS(is_built("scan"), "the family of scan");
    sh.ok("pelpipe encode -p scan hue.ppm o.pel", "-p mixed-raster keeps it");
    sh.ok("pelpipe decode --threshold 128 o.pel - | cmp - words.pbm");
}

TEST_CASE("compare gives scan the page that encode does") {
    SKIP_UNLESS(command_shell::has(), "the command");
    SKIP_UNLESS(is_built("scan"), "the family of scan");
    const print_shell sh;
    sh.print("hue.ppm", pink, green);
    sh.ok("pelpipe encode -p scan hue.ppm o.raw; pelpipe compare --csv -p scan hue.ppm |"
          "grep -q \",$(($(wc -c < o.raw))),\"");
}

TEST_CASE("A colour page for scan need be within the limits only as gray") {
    SKIP_UNLESS(command_shell::has(), "the command");
    SKIP_UNLESS(is_built("scan"), "the family of scan");
    const print_shell sh;
    sh.print("red.ppm", {160, 0, 0}, {255, 255, 240});
    sh.ok("pelpipe decode --exact red.ppm red.png");
    for (const std::string name : {"red.ppm", "red.png"}) {
        CAPTURE(name);
        sh.ok("pelpipe encode -p scan --max-page-bytes 170000 " + name +
              " o.pel; pelpipe decode --threshold 128 o.pel - | cmp - words.pbm");
        sh.ok("pelpipe segment --max-page-bytes 170000 " + name + " o.png");
        sh.expect(1, "pelpipe encode -p scan --max-page-bytes 160000 " + name + " o.pel", "limit");
    }
    sh.ok("pelpipe encode -p scan --max-page-bytes 500000 --dpi 200x100 --square-pels red.ppm "
          "o.pel");
}

/// The share of black in a part of the page, once it is a fax of the same size.
double faxed_darkness(const gray_image& page, std::size_t left, std::size_t top, extent size) {
    const command_shell sh;
    sh.put("page.pgm", with_noise(page, 4, 1).view());
    sh.ok("pelpipe encode --fax fine --dpi 204x196 page.pgm o.tif; pelpipe decode o.tif o.pbm");
    const result<pnm_picture> read = read_pnm(read_file(sh / "o.pbm"));
    REQUIRE_OK(read);
    const auto& fax = std::get<bilevel_image>(read->image);
    std::size_t dots = 0;
    for (std::size_t y = top; y < top + size.height; ++y) {
        for (std::size_t x = left; x < left + size.width; ++x) {
            dots += fax(x, y) ? 1U : 0U;
        }
    }
    return static_cast<double>(dots) / static_cast<double>(size.area());
}

TEST_CASE("--fax keeps the tint of a bar that has an outline and no print") {
    SKIP_UNLESS(command_shell::has(), "the command");
    gray_image page = printed(lettering({1728, 300}, 1), 30, 235);
    page = with_picture(page, gray_image{{400, 200}, 235}, 0, 100);
    page = with_picture(page, gray_image{{104, 144}, 30}, 100, 130);
    page = with_picture(page, gray_image{{100, 140}, 195}, 102, 132);
    CHECK(faxed_darkness(page, 120, 150, {60, 100}) == Approx(1 - (195.0 / 235)).margin(0.04));
}

TEST_CASE("--fax keeps a picture's shadow that is as dark as the paper around") {
    SKIP_UNLESS(command_shell::has(), "the command");
    gray_image page = printed(lettering({1728, 300}, 1), 230, 40);
    page = with_picture(page, gray_image{{600, 240}, 40}, 0, 60);
    page = with_picture(page, gray_image{{200, 160}, 140}, 80, 100);
    page = with_picture(page, gray_image{{200, 160}, 140}, 320, 100);
    CHECK(faxed_darkness(page, 288, 120, {24, 120}) == Approx(1 - (40.0 / 255)).margin(0.04));
}

} // namespace command_print_test
