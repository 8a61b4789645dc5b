#include "command_shell.hpp"

namespace command_jbig2_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("jbig2dec and the command both read a .jb2 file of two pages") {
    SKIP_UNLESS(command_shell::has({"jbig2dec"}) && is_built("jbig2"),
                "jbig2dec, and the command with jbig2");
    const command_shell sh;
    sh.ok("pelpipe encode --dpi 204x98 ab.pbm o.jb2; jbig2dec -t pbm -o o.pbm o.jb2; cmp o.pbm "
          "ab.pbm",
          "jbig2");
    sh.ok("pelpipe decode - - < o.jb2 | cmp - ab.pbm");
    sh.prints("pelpipe info o.jb2", "page 2: 64x40, bilevel, 204x98 dpi");
    sh.expect(1, "head -c 100 o.jb2 | pelpipe decode - o.pbm", "JBIG2");
    sh.expect(1, "pelpipe encode g.pgm o.jb2", "--threshold or --dither");
    sh.expect(2, "pelpipe encode -p g4 a.pbm o.jb2", "only jbig2");
    sh.expect(2, "pelpipe encode -p jbig2 a.pbm o.tif", ".pel");
}

TEST_CASE("With no pipeline named, encode chooses a lossless one for each page, and says which") {
    SKIP_UNLESS(command_shell::has() && is_built("jbig2") && is_built("lossless-gray"),
                "the command with jbig2 and lossless-gray");
    const command_shell sh;
    const std::string smallest = is_built("archive") ? "archive" : "jbig2";
    sh.ok("cat a.pbm g.pgm b.pbm > in.pnm; pelpipe encode in.pnm o.pel; pelpipe decode o.pel - | "
          "cmp - in.pnm",
          "pipeline " + smallest + "\npelpipe: chose the lossless pipeline lossless-gray\n");
    sh.prints("pelpipe info --page 3 o.pel", "pipeline " + smallest);
}

} // namespace command_jbig2_test
