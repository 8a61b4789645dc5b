#include "command_shell.hpp"

#include "support/libtiff_peer.hpp"

namespace command_streams_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("A bare G4 stream is libtiff's strip, and decodes with or without its height") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const command_shell sh;
    sh.ok("pelpipe encode a.pbm o.raw", "g4");
    CHECK(read_file(sh / "o.raw") == libtiff_encode(strokes({203, 61}, 1)));
    sh.ok("pelpipe decode --k -1 --columns 203 --rows 61 o.raw - | cmp - a.pbm");
    sh.ok("pelpipe decode -p g4 --columns 203 o.raw - | cmp - a.pbm");
    sh.expect(3, "pelpipe decode --k -1 --columns 203 --rows 63 o.raw o.pbm", "2 missing rows");
    sh.expect(1, "pelpipe decode --k -1 --columns 203 --max-page-bytes 100 o.raw o.pbm", "limit");
    sh.expect(1, "head -c 99 /dev/zero | pelpipe decode --k -1 - o.pbm", "--columns");
    sh.expect(1, "pelpipe encode ab.pbm o.raw", "--page");
    sh.expect(1, "pelpipe encode --columns 200 a.pbm o.raw", "203x61");
}

TEST_CASE("The flags that write a bare stream also read it") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const command_shell sh;
    for (const std::string k : {"-1", "0", "3"}) {
        sh.ok("for more in '' --byte-align '--lsb-first --no-end-of-block' --no-eol '--no-eol "
              "--byte-align'; do"
              "  flags=\"--k " +
              k +
              " --columns 203 $more\"; echo $flags >&2;"
              "  pelpipe encode $flags a.pbm o.raw; pelpipe decode $flags o.raw o.pbm; cmp o.pbm "
              "a.pbm; "
              "done");
    }
}

TEST_CASE("Bare G3 needs no flags, and passes both ways with netpbm") {
    SKIP_UNLESS(command_shell::has({"pbmtog3"}), "the command and netpbm");
    const command_shell sh;
    for (const std::string flags : {"", "-reversebits", "-align8"}) {
        sh.ok("pbmtog3 -nofixedwidth " + flags + " a.pbm | pelpipe decode - o.pbm; cmp o.pbm a.pbm",
              "203 columns");
    }
    sh.ok("pelpipe encode -p g3-2d a.pbm o.raw; pelpipe decode o.raw o.pbm; cmp o.pbm a.pbm",
          "2-D");
    sh.ok("pelpipe encode --k 0 --lsb-first a.pbm o.raw; g3topbm -reversebits o.raw | cmp - a.pbm");
    // With no EOLs to show the width, PDF's default holds.
    sh.ok("pnmpad -white -width 1728 a.pbm > wide.pbm; pelpipe encode --no-eol wide.pbm o.raw;"
          "pelpipe decode o.raw o.pbm; cmp o.pbm wide.pbm");
    sh.ok("pelpipe encode --no-eol --byte-align wide.pbm o.raw; pelpipe decode --byte-align o.raw "
          "- | cmp - wide.pbm");
}

TEST_CASE("Damage in a bare G3 stream spoils its own row, and exits with 3") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const command_shell sh;
    sh.ok("pelpipe encode --k 0 --byte-align a.pbm o.raw");
    std::string bytes = sh.text("o.raw");
    // Each row follows a byte 01 that ends its EOL. No code word begins with eight zeros.
    bytes.replace(bytes.find(std::string{"\0\1", 2}, bytes.size() / 2) + 2, 2,
                  std::string{"\0\xAA", 2});
    write_file(sh / "o.raw", bytes);
    sh.expect(1, "pelpipe decode --strict o.raw o.pbm", "(row ");
    for (const bool white : {false, true}) {
        sh.expect(3, std::string{"pelpipe decode o.raw o.pbm"} + (white ? " --white-rows" : ""),
                  "1 row replaced");
        const auto got = std::get<bilevel_image>(read_pnm(read_file(sh / "o.pbm"))->image);
        bilevel_image expected = strokes({203, 61}, 1);
        REQUIRE(got.size() == expected.size());
        const auto bad =
            static_cast<std::size_t>(std::ranges::mismatch(got.bytes(), expected.bytes()).in1 -
                                     got.bytes().begin()) /
            26;
        REQUIRE(bad < 61);
        copy_pels(white ? bilevel_image{{203, 1}}.view() : got.view().rows(bad - 1, 1),
                  expected.mutable_view().rows(bad, 1));
        CHECK(got == expected);
    }
}

TEST_CASE("Any pipeline's bare stream is the library's, and decodes given its name and size") {
    SKIP_UNLESS(command_shell::has() && is_built("gharavi-gray"), "the command, with gharavi-gray");
    const command_shell sh;
    const any_pipeline& chain = *find_pipeline(catalogue(), "gharavi-gray");
    const std::vector<std::uint8_t> coded = *chain.encode(scene({75, 48}, 3).view());
    sh.put("expected.pgm", std::get<gray_image>(*chain.decode(coded, {75, 48}, {})).view());
    sh.ok("pelpipe encode -p gharavi-gray g.pgm o.raw");
    CHECK(read_file(sh / "o.raw") == coded);
    sh.ok("pelpipe decode -p gharavi-gray --columns 75 --rows 48 o.raw - | cmp - expected.pgm");
    sh.expect(2, "pelpipe decode -p gharavi-gray o.raw o.pgm", "--columns and --rows");
}

} // namespace command_streams_test
