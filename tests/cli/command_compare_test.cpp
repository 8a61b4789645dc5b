#include "command_shell.hpp"

#include "support/libtiff_peer.hpp"

namespace command_compare_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("compare prints the CSV columns, summed over a file's pages") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const auto lines = split_at(
        '\n', command_shell{}.output(0, "pelpipe compare --csv -p g4 -p g3-1d ab.pbm a.pbm"));
    REQUIRE(lines.size() == 5);
    CHECK(lines[0] == "file,pipeline,bytes,bits_per_pel,entropy_bits_per_pel,psnr_db,encode_mpel_s,"
                      "decode_mpel_s");
    const auto cells = split_at(',', lines[1]);
    REQUIRE(cells.size() == 8);
    const std::size_t bytes =
        libtiff_encode(strokes({203, 61}, 1)).size() + libtiff_encode(strokes({64, 40}, 2)).size();
    CHECK(lines[1].starts_with("ab.pbm,g4," + std::to_string(bytes) + ","));
    CHECK(std::stod(cells[3]) ==
          Approx(8.0 * static_cast<double>(bytes) / ((203 * 61) + (64 * 40))));
    CHECK(std::stod(cells[4]) < std::stod(cells[3]));
    CHECK(cells[5] == "inf");
    CHECK(std::stod(cells[6]) > 0);
    CHECK(std::stod(cells[7]) > 0);
    CHECK(lines[4].starts_with("a.pbm,g3-1d,"));
}

TEST_CASE("compare runs every pipeline that fits, and goes on past a bad file") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const command_shell sh;
    std::string bilevel = "pipeline\n";
    for (const any_pipeline& chain : catalogue()) {
        bilevel.append(chain.input() == picture_type::bilevel ? std::string{chain.name()} + "\n"
                                                              : "");
    }
    CHECK(sh.output(0, "pelpipe compare --csv --dither g.pgm > o.csv; cut -d, -f2 o.csv") ==
          bilevel);
    sh.expect(1, "pelpipe compare -p g4 g.pgm", "--threshold or --dither");
    CHECK(sh.output(1, "echo old > o.html; pelpipe compare -p g4 --html o.html absent b.pbm",
                    "absent")
              .starts_with("b.pbm: 64x40\npipeline"));
    CHECK(sh.text("o.html") == "old\n");
}

TEST_CASE("compare's PSNR is netpbm's, and its page holds the decoded picture") {
    SKIP_UNLESS(command_shell::has({"pnmpsnr"}) && is_built("gharavi-gray"),
                "netpbm, and the command with gharavi-gray");
    const command_shell sh;
    sh.ok("pelpipe encode -p gharavi-gray g.pgm - | pelpipe decode - decoded.pgm");
    const double ours = std::stod(sh.output(
        0, "pelpipe compare --csv --html o.html -p gharavi-gray g.pgm | tail -n 1 | cut -d, -f6"));
    CHECK(ours ==
          Approx(std::stod(sh.output(0, "pnmpsnr -machine g.pgm decoded.pgm"))).margin(0.01));
    sh.ok("grep -o 'base64,[^\"]*' o.html | cut -c 8- | while read -r png; do echo $png | base64 "
          "-d | pngtopam; done > shown;"
          "cat g.pgm decoded.pgm | cmp - shown; grep -q '<circle' o.html");
    sh.expect(1, "grep -E 'https?:|<link|src=\"[^d]' o.html");
}

TEST_CASE("compare's report opens with a plot that has a mark for each pipeline") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const command_shell sh;
    const std::string html = sh.output(0, "pelpipe compare --html - -p g4 -p g3-1d ab.pbm");
    CHECK(html.starts_with("<!DOCTYPE html>"));
    CHECK(html.find("size against speed") < html.find("<title>g4: "));
    CHECK(html.find("<title>g4: ") < html.find("<table"));
    CHECK(html.find("<title>g3-1d: ") < html.find("<table"));
    CHECK(html.find("2 pages, the first 203x61") != std::string::npos);
}

TEST_CASE("A report never replaces a picture") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const command_shell sh;
    const std::string before = sh.text("a.pbm");
    sh.expect(2, "pelpipe compare -p g4 --csv --html a.pbm b.pbm", "is no HTML");
    sh.expect(2, "pelpipe compare -p g4 --html a.pbm a.pbm", "is no HTML");
    CHECK(sh.text("a.pbm") == before);
    sh.ok("pelpipe compare -p g4 --html report a.pbm; pelpipe compare -p g4 --html report b.pbm");
}

TEST_CASE("File names stay text in CSV and HTML") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const command_shell sh;
    const std::vector<std::pair<std::string, std::string>> cases{
        {"=1+2", "\"'=1+2\""},
        {"@SUM(A1)", "\"'@SUM(A1)\""},
        {"-2+3", "\"'-2+3\""},
        {"a,\"b\"\nc", "\"a,\"\"b\"\"\nc\""},
        {"<script>&", "<script>&"}};
    for (const auto& [name, field] : cases) {
        write_file(sh / name, sh.text("b.pbm"));
        sh.prints("pelpipe compare -p g4 --csv --html o.html -- '" + name + "'",
                  "\n" + field + ",g4,");
    }
    sh.prints("grep '<h2>' o.html", "<h2>&lt;script&gt;&amp;</h2>");
}

} // namespace command_compare_test
