#include "command_shell.hpp"

namespace command_usage_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("list gives one pipeline a line: name, kind, loss and source") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const auto lines = split_at('\n', command_shell{}.output(0, "pelpipe list | tr -s ' '"));
    REQUIRE(lines.size() == catalogue().size());
    CHECK(std::ranges::count(lines, "g4 bilevel lossless ITU-T T.6") == 1);
}

TEST_CASE("Wrong usage exits with 2, names the cause and writes nothing") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const command_shell sh;
    const std::vector<std::pair<std::string, std::string>> cases{
        {"", "a command is needed"},
        {"transmogrify", "transmogrify"},
        {"encode a.pbm", "OUT"},
        {"encode -p nothing a.pbm o.pel", "pelpipe list"},
        {"encode -p g3_2d a.pbm o.pel", "g3-2d"},
        {"encode a.pbm o.gif", ".pel"},
        {"decode a.pbm o.pel", ".png"},
        {"encode --threshold 300 g.pgm o.tif", "0 to 255"},
        {"encode --threshold --dither g.pgm o.tif", "excludes"},
        {"dither --matrix 3 g.pgm o.pbm", "2, 4, 8 or 16"},
        {"encode -p g4 --k 0 a.pbm o.raw", "g3-1d"},
        {"encode --k -1 a.pbm o.pel", ".raw"},
        {"encode --k -1 --byte-align a.pbm o.tif", "TIFF"},
        {"decode --columns -5 a.pbm o.pbm", "--columns"},
        {"decode --dpi fine a.pbm o.tif", "--dpi"},
        {"decode --max-page-bytes 1X a.pbm o.tif", "64M"}};
    for (const auto& [arguments, message] : cases) {
        CHECK(sh.output(2, "pelpipe " + arguments, message).empty());
    }
    CHECK(sh.output(0, "LC_ALL=C ls -A | xargs") == ".stderr .stdout a.pbm ab.pbm b.pbm g.pgm\n");
    sh.prints("pelpipe decode --help", "--byte-align");
}

TEST_CASE("A failed run exits with 1 and leaves an existing output untouched") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const command_shell sh;
    sh.ok("echo old > o.tif; : > empty; seq 2000 > text; cat a.pbm g.pgm > mixed.pnm; head -c 1700 "
          "ab.pbm > cut.pbm");
    sh.expect(1, "pelpipe encode absent o.tif", "absent: cannot open");
    sh.expect(1, "pelpipe encode . o.tif", "directory");
    sh.expect(1, "pelpipe encode empty o.tif", "empty");
    sh.expect(1, "pelpipe decode text o.tif", "not PNM, PNG");
    sh.expect(1, "echo '      call sub' | pelpipe decode - o.tif", "not PNM, PNG");
    sh.expect(1, "pelpipe decode cut.pbm o.tif", "page 2: the PNM data ends");
    sh.expect(1, "pelpipe encode -p g4 mixed.pnm o.tif", "--threshold or --dither");
    sh.expect(1, "pelpipe decode --page 3 ab.pbm o.tif", "2 pages");
    sh.expect(1, "pelpipe decode --max-width 202 a.pbm o.tif", "--max-width");
    sh.expect(1, "pelpipe decode --max-page-bytes 1K a.pbm o.tif", "--max-page-bytes");
    sh.expect(1, "ulimit -f 1; pelpipe encode --k 0 ab.pbm o.tif", "cannot write o.tif");
    sh.expect(1, "pelpipe decode a.pbm nowhere/o.tif", "cannot write nowhere/o.tif");
    sh.expect(1, "pelpipe decode ab.pbm o.png", "--page");
    CHECK(sh.output(0, "cat o.tif; ls -A | grep -e pelpipe -e png || true") == "old\n");
}

TEST_CASE("An output keeps its link and permissions, and may be the input") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const command_shell sh;
    sh.prints(
        "echo > real.tif; chmod 640 real.tif; ln -s real.tif o.TIFF; pelpipe encode ab.pbm o.TIFF;"
        "pelpipe encode -p g3-2d o.TIFF o.TIFF; test -L o.TIFF;"
        "pelpipe decode real.tif - | cmp - ab.pbm; ls -l real.tif",
        "-rw-r-----");
}

TEST_CASE("A dash is standard input or output, in any format") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const command_shell sh;
    sh.ok("cat ab.pbm | pelpipe encode -p g4 - - | pelpipe decode - - | cmp - ab.pbm");
    sh.ok("pelpipe encode -f tif - - < ab.pbm | pelpipe decode --page 2 -f png - - | pelpipe "
          "decode - - | cmp - b.pbm");
}

TEST_CASE("A .pel file keeps pages and resolutions, and damage to one page spares the others") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const command_shell sh;
    sh.ok("pelpipe encode -p g3-2d --dpi 204x98 ab.pbm o.pel; pelpipe decode o.pel o.pbm; cmp "
          "o.pbm ab.pbm");
    sh.prints("pelpipe info o.pel", "page 2: 64x40, bilevel, 204x98 dpi, pipeline g3-2d");
    std::string bytes = sh.text("o.pel");
    bytes[100] ^= 4;
    write_file(sh / "o.pel", bytes);
    sh.expect(1, "pelpipe decode o.pel o.pbm", "page 1: a checksum");
    sh.ok("pelpipe decode --page 2 o.pel - | cmp - b.pbm");
}

TEST_CASE("The output does not depend on the number of threads") {
    SKIP_UNLESS(command_shell::has(), "the command");
    command_shell{}.ok(
        "cat $(yes ab.pbm | head -n 40) > many.pbm;"
        "for j in 1 7; do pelpipe encode -j $j --rows-per-strip 5 many.pbm $j.tif; done;"
        "cmp 1.tif 7.tif; pelpipe decode -j 3 7.tif - | cmp - many.pbm");
}

} // namespace command_usage_test
