#include "command_shell.hpp"

namespace command_pdf_test {

using namespace pelpipe;
using namespace pelpipe::support;

bool has_pdf_tools() {
    return command_shell::has({"qpdf", "pdftoppm", "mutool", "tiff2pdf", "pamflip"});
}
constexpr const char* pdf_tools = "the command, qpdf, poppler, MuPDF, netpbm and libtiff's tools";

/// Both renderers must give back the pages of `expected`, at this resolution.
void check_rendering(const command_shell& sh, const std::string& dpi, const std::string& expected) {
    sh.ok("qpdf --check o.pdf; pamdepth 255 " + expected + " > expected.pgm");
    sh.ok("pdftoppm -gray -r " + dpi + " o.pdf | cmp - expected.pgm");
    sh.ok("mutool draw -q -c gray -F pgm -r " + dpi + " -o - o.pdf | cmp - expected.pgm");
    sh.ok("pelpipe decode o.pdf - | cmp - " + expected);
}

TEST_CASE("poppler and MuPDF render a fax PDF exactly") {
    SKIP_UNLESS(has_pdf_tools(), pdf_tools);
    const command_shell sh;
    sh.prints("pelpipe encode ab.pbm o.pdf; pdfimages -list o.pdf | grep -c ccitt; grep -ac '/K "
              "-1' o.pdf",
              "2\n2\n");
    check_rendering(sh, "72", "ab.pbm");
    sh.ok("pelpipe encode -p g3-2d --dpi 300 ab.pbm o.pdf");
    check_rendering(sh, "300", "ab.pbm");
    sh.ok("pelpipe encode --k 0 --byte-align --no-eol --dpi 200 ab.pbm o.pdf");
    check_rendering(sh, "200", "ab.pbm");
    sh.ok("pelpipe encode --dpi 150 g.pgm o.pdf", "Deflate");
    check_rendering(sh, "150", "g.pgm");
}

TEST_CASE("poppler and MuPDF render a JBIG2 PDF exactly") {
    SKIP_UNLESS(has_pdf_tools() && is_built("jbig2"), pdf_tools);
    const command_shell sh;
    sh.prints(
        "pelpipe encode -p jbig2 --dpi 300 ab.pbm o.pdf; pdfimages -list o.pdf | grep -c jbig2",
        "2");
    check_rendering(sh, "300", "ab.pbm");
}

TEST_CASE("A PDF page has the physical size of the picture") {
    SKIP_UNLESS(has_pdf_tools(), pdf_tools);
    const command_shell sh;
    sh.prints("pbmmake 1728 1078 | pelpipe encode --dpi 204x98 - o.pdf; pdfinfo o.pdf",
              "609.882 x 792 pts");
    sh.prints("pelpipe info o.pdf", "1728x1078, bilevel, 204x98 dpi");
}

TEST_CASE("A PDF page past 14,400 units has a UserUnit") {
    SKIP_UNLESS(has_pdf_tools(), pdf_tools);
    const command_shell sh;
    sh.ok("pnmtile 204 14400 a.pbm | pelpipe encode - o.pdf; head -1 o.pdf | grep -q 1.4;"
          "test $(grep -ac UserUnit o.pdf) = 0");
    sh.ok("pnmtile 204 30000 a.pbm > long.pbm; pelpipe encode long.pbm o.pdf; qpdf --check o.pdf;"
          "head -1 o.pdf | grep -q 1.6; grep -aq 'MediaBox . 0 0 68 10000 .*UserUnit 3' o.pdf");
    sh.ok("mutool draw -q -c gray -F pgm -o o.pgm o.pdf; pamdepth 255 long.pbm | cmp - o.pgm");
    sh.prints("pelpipe info o.pdf", "204x30000, bilevel, 72x72 dpi");
}

TEST_CASE("The command's own PDF is recoded in place to the same bytes") {
    SKIP_UNLESS(has_pdf_tools(), pdf_tools);
    const command_shell sh;
    for (const std::string dpi : {"72", "204x98", "72.009", "300.1", "0.7", "9600"}) {
        sh.ok("cat ab.pbm g.pgm | pelpipe encode -q --dpi " + dpi +
              " - o.pdf; cp o.pdf first.pdf; pelpipe encode -q --strict o.pdf o.pdf;"
              "cmp o.pdf first.pdf");
    }
}

TEST_CASE("The command reads the scanned pages of other programs' PDFs") {
    SKIP_UNLESS(has_pdf_tools(), pdf_tools);
    const command_shell sh;
    for (const std::string flags : {"-g4 -miniswhite", "-g4 -minisblack", "-none -minisblack"}) {
        sh.ok(
            "pamtotiff " + flags +
            " ab.pbm > in.tif; tiff2pdf -o in.pdf in.tif; pelpipe decode in.pdf - | cmp - ab.pbm");
    }
    sh.ok("pelpipe encode a.pbm o.pdf; for turn in 90:-cw 180:-r180 270:-ccw; do"
          "  qpdf --rotate=${turn%:*} o.pdf in.pdf; pelpipe decode in.pdf o.pbm; pamflip "
          "${turn#*:} a.pbm | cmp - o.pbm; "
          "done");
    sh.expect(
        1, "echo '0 0 9 9 re f' > page; mutool create -o in.pdf page; pelpipe decode in.pdf o.pbm",
        "renderer");
    sh.expect(1, "head -c 40 o.pdf | pelpipe decode - o.pbm", "PDF");
}

} // namespace command_pdf_test
