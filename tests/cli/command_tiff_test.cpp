#include "command_shell.hpp"

#include "support/libtiff_peer.hpp"

#include <map>

namespace command_tiff_test {

using namespace pelpipe;
using namespace pelpipe::support;

bool has_tiff_tools() { return command_shell::has({"pamtotiff", "tiffcp", "convert"}); }
constexpr const char* tiff_tools = "the command, netpbm, ImageMagick and libtiff's tools";

TEST_CASE("The command reads each kind of fax TIFF that libtiff writes") {
    SKIP_UNLESS(has_tiff_tools(), tiff_tools);
    const command_shell sh;
    sh.ok("pamtotiff -miniswhite ab.pbm > white.tif; pamtotiff -minisblack ab.pbm > black.tif");
    for (const std::string flags :
         {"-c g4 white.tif", "-c g4 -f lsb2msb -r 7 black.tif", "-c g3:1d -B white.tif",
          "-c g3:2d:fill -r 9 white.tif", "-c g3:1d:fill -8 black.tif",
          "-c g4 -t -w 48 -l 16 black.tif", "-c g3:2d -t -w 256 -l 256 white.tif"}) {
        sh.ok("tiffcp " + flags + " in.tif; pelpipe decode in.tif o.pbm; cmp o.pbm ab.pbm");
    }
}

TEST_CASE("libtiff reads each kind of fax TIFF that the command writes") {
    SKIP_UNLESS(has_tiff_tools(), tiff_tools);
    const command_shell sh;
    const std::vector<std::pair<std::string, std::string>> cases{
        {"", "CCITT Group 4"},
        {"-p g3-1d", "CCITT Group 3"},
        {"-p g3-2d --byte-align --rows-per-strip 8", "2-d encoding+EOL padding"},
        {"--k -1 --lsb-first", "lsb-to-msb"},
        {"--k 0 --no-eol --byte-align", "CCITT RLE"}};
    for (const auto& [flags, shown] : cases) {
        sh.prints("pelpipe encode " + flags +
                      " ab.pbm o.tif; tiffinfo -D o.tif 2> said; test ! -s said;"
                      "tifftopnm -respectfillorder o.tif | cmp - ab.pbm",
                  shown);
    }
}

TEST_CASE("All eight orientations come out as ImageMagick turns them") {
    SKIP_UNLESS(has_tiff_tools(), tiff_tools);
    const command_shell sh;
    sh.ok("pamtotiff -g4 a.pbm > a.tif; pamtotiff g.pgm > g.tif;"
          "for n in 1 2 3 4 5 6 7 8; do for f in a g; do cp $f.tif $f$n.tif; tiffset -s 274 $n "
          "$f$n.tif; done; done;"
          "tiffcp a?.tif all-a.tif; tiffcp g?.tif all-g.tif");
    sh.ok("pelpipe decode all-a.tif o.pbm; convert all-a.tif -auto-orient -strip pbm:- | cmp - "
          "o.pbm");
    sh.ok("pelpipe decode all-g.tif o.pgm; convert all-g.tif -auto-orient -strip pgm:- | cmp - "
          "o.pgm");
}

TEST_CASE("Fax pages may stand beside LZW, gray and colour ones") {
    SKIP_UNLESS(has_tiff_tools(), tiff_tools);
    const command_shell sh;
    sh.ok(
        "pamtotiff -g3 a.pbm > 1.tif; pamtotiff -lzw b.pbm > 2.tif; pamtotiff -flate g.pgm > 3.tif;"
        "convert g.pgm -type truecolor 4.tif; pamtotiff -g4 a.pbm > 5.tif; tiffcp [1-5].tif in.tif;"
        "cat ab.pbm g.pgm g.pgm a.pbm > all.pnm; pelpipe decode in.tif - | cmp - all.pnm");
    sh.ok("pelpipe encode in.tif o.tif; tifftopnm o.tif | cmp - all.pnm", "Deflate");
    sh.expect(1, "pelpipe encode -p g4 in.tif o.tif", "page 3");
    sh.prints("pelpipe info in.tif", "5 pages");
}

/// A TIFF of a.pbm in G4 strips, whose fields a test can spoil.
struct handmade_tiff {
    std::string data;
    std::map<std::uint16_t, std::vector<std::uint32_t>> fields{
        {TIFFTAG_IMAGEWIDTH, {203}}, {TIFFTAG_IMAGELENGTH, {61}}, {TIFFTAG_COMPRESSION, {4}}};
    std::uint32_t next_directory = 0;
    static constexpr std::uint32_t data_start = 512;

    explicit handmade_tiff(std::uint32_t rows) {
        const bilevel_image picture = strokes({203, 61}, 1);
        fields[TIFFTAG_ROWSPERSTRIP] = {rows};
        for (std::uint32_t y = 0; y < 61; y += rows) {
            const auto strip =
                libtiff_encode(bilevel_image{picture.view().rows(y, std::min(rows, 61 - y))});
            fields[TIFFTAG_STRIPOFFSETS].push_back(data_start +
                                                   static_cast<std::uint32_t>(data.size()));
            fields[TIFFTAG_STRIPBYTECOUNTS].push_back(static_cast<std::uint32_t>(strip.size()));
            data.append(strip.begin(), strip.end());
        }
    }

    void save(const command_shell& sh) const {
        const auto put = [](std::string& to, std::size_t value, int bytes) {
            for (int i = 0; i < bytes; ++i) {
                to += static_cast<char>(value >> (8 * i));
            }
        };
        constexpr std::size_t arrays_start = 256;
        std::string file{"II*\0\x08\0\0\0", 8};
        std::string arrays;
        put(file, fields.size(), 2);
        for (const auto& [tag, values] : fields) {
            put(file, tag, 2);
            put(file, TIFF_LONG, 2);
            put(file, values.size(), 4);
            put(file, values.size() == 1 ? values[0] : arrays_start + arrays.size(), 4);
            for (const std::uint32_t value : values) {
                put(arrays, value, 4);
            }
        }
        put(file, next_directory, 4);
        file.resize(arrays_start);
        file.append(arrays).resize(data_start);
        write_file(sh / "in.tif", file + data);
    }
};

TEST_CASE("Odd TIFF directories give the right page, or a clear answer") {
    SKIP_UNLESS(has_tiff_tools(), tiff_tools);
    const command_shell sh;
    const auto with = [&](std::uint32_t rows, std::uint16_t tag,
                          const std::vector<std::uint32_t>& values) {
        handmade_tiff tiff{rows};
        tiff.fields[tag] = values;
        if (values.empty()) {
            tiff.fields.erase(tag);
        }
        tiff.save(sh);
        return std::string{"pelpipe decode in.tif o.pbm"};
    };
    const std::string exact = "; cmp o.pbm a.pbm";
    sh.ok(with(61, TIFFTAG_ROWSPERSTRIP, {}) + exact);
    sh.ok(with(61, TIFFTAG_ROWSPERSTRIP, {0xFFFFFFFF}) + exact);
    sh.ok(with(61, TIFFTAG_STRIPBYTECOUNTS, {}) + exact);
    sh.ok(with(61, TIFFTAG_STRIPBYTECOUNTS, {0}) + exact);
    sh.ok(with(25, TIFFTAG_STRIPBYTECOUNTS, {0, 0, 0}) + exact);
    sh.ok(with(25, TIFFTAG_STRIPBYTECOUNTS, {0xFFFFFFF0, 9999, 9999}) + exact);
    sh.ok(with(61, TIFFTAG_ORIENTATION, {9}) + exact);
    sh.ok(with(61, TIFFTAG_PHOTOMETRIC, {1}) + "; pnminvert o.pbm | cmp - a.pbm");
    sh.expect(3, with(25, TIFFTAG_STRIPOFFSETS, {512, 0, 99999}), "36 missing rows");
    sh.expect(3, with(61, TIFFTAG_IMAGELENGTH, {70}), "9 missing rows");
    sh.expect(1, with(61, TIFFTAG_IMAGEWIDTH, {0x7FFFFFFF}), "--max-width");
    sh.expect(1, with(61, TIFFTAG_IMAGEWIDTH, {}), "TIFF");
    sh.expect(1, with(61, TIFFTAG_BITSPERSAMPLE, {8}), "more than a bit");
    sh.expect(1, with(61, TIFFTAG_COMPRESSION, {12345}), "12345");
    for (const std::uint32_t next : {8U, 600U, 99999U}) {
        handmade_tiff tiff{61};
        tiff.next_directory = next;
        tiff.save(sh);
        sh.expect(3, "rm o.pbm; pelpipe decode in.tif o.pbm", "director");
        sh.expect(1, "cmp o.pbm a.pbm; pelpipe decode --strict in.tif o.pbm", "director");
    }
}

TEST_CASE("A TIFF that is cut short keeps its good rows and exits with 3, unless strict") {
    SKIP_UNLESS(has_tiff_tools(), tiff_tools);
    const command_shell sh;
    handmade_tiff tiff{25};
    tiff.data.resize(tiff.fields[TIFFTAG_STRIPOFFSETS][2] - handmade_tiff::data_start - 5);
    tiff.save(sh);
    sh.expect(1, "pelpipe decode --strict in.tif o.pbm", "row 49");
    sh.expect(3, "test ! -e o.pbm; pelpipe decode in.tif o.pbm", "11 missing rows");
    sh.ok("pamcut -height 49 a.pbm > top.pbm; pamcut -height 49 o.pbm | cmp - top.pbm");
    sh.expect(3, "pelpipe encode in.tif o.pdf", "warning");
    sh.expect(3, "pelpipe info in.tif", "row 49");
}

TEST_CASE("A file can be recoded in place, unless it is damaged") {
    SKIP_UNLESS(command_shell::has(), "the command");
    const command_shell sh;
    sh.ok("pelpipe encode -p g3-1d a.pbm a.tif; pelpipe encode a.tif a.tif;"
          "pelpipe decode a.tif - | cmp - a.pbm");
    std::string damaged = sh.text("a.tif");
    damaged.replace(60, 20, 20, '\0');
    write_file(sh / "a.tif", damaged);
    sh.expect(3, "pelpipe encode a.tif other.tif");
    sh.expect(1, "pelpipe encode a.tif ./a.tif", "name another output file");
    CHECK(sh.text("a.tif") == damaged);
}

TEST_CASE("A pipeline that ends in a fax coder travels as an ordinary TIFF, even through tiffcp") {
    SKIP_UNLESS(has_tiff_tools(), tiff_tools);
    SKIP_UNLESS(is_built("johnsen-read-16x1") && is_built("gharavi-gray-complemented"),
                "two more families");
    const command_shell sh;
    for (const char* const name :
         {"johnsen-read-16x1", "johnsen-runs-4x4", "gharavi-gray-complemented"}) {
        const any_pipeline& chain = *find_pipeline(catalogue(), name);
        const std::string input = chain.input() == picture_type::bilevel ? "a.pbm" : "g.pgm";
        const any_image picture = read_pnm(read_file(sh / input))->image;
        sh.put("carried.pbm", chain.to_fax_page(view_of(picture))->page.view());
        const std::string encode =
            std::string{"pelpipe encode -p "}.append(name).append(" ").append(input);
        sh.ok(encode + " - | pelpipe decode - expected.pnm");
        sh.ok(encode + " o.tif; tifftopnm o.tif | cmp - carried.pbm; pelpipe decode --carried "
                       "o.tif - | cmp - carried.pbm");
        sh.ok("for c in g3:2d lzw; do tiffcp -c $c -r 8 o.tif c.tif; pelpipe decode c.tif - | cmp "
              "- expected.pnm; done");
        sh.prints("pelpipe info o.tif", name);
    }
    sh.expect(3,
              "pelpipe encode -p johnsen-read-16x1 a.pbm o.tif; tiffset -s 262 1 o.tif; pelpipe "
              "decode o.tif o.pbm",
              "has changed");
    sh.expect(1, "tiffset -s 270 'pelpipe/1 pipeline=x' o.tif; pelpipe decode o.tif o.pbm",
              "--carried");
    sh.expect(2, "pelpipe encode -p gharavi-gray g.pgm o.tif", ".pel");
    sh.expect(2, "pelpipe encode -p johnsen-read-16x1 a.pbm o.pdf", ".pel");
}

} // namespace command_tiff_test
