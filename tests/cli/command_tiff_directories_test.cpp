#include "reading_shell.hpp"

namespace command_tiff_directories_test {

using namespace pelpipe::support;
using namespace std::literals;
using fields = tiff_builder::fields;

const fields reduced{{TIFFTAG_SUBFILETYPE, {FILETYPE_REDUCEDIMAGE}}};

/// full.pgm is 4x2 with its last four pels white, and small.pgm is 2x1.
struct two_pictures : reading_shell {
    tiff_builder tiff;

    two_pictures() {
        write_file(*this / "full.pgm", "P5\n4 2\n255\nabcd\xFF\xFF\xFF\xFF"sv);
        write_file(*this / "small.pgm", "P5\n2 1\n255\nxy"sv);
    }
    fields full(const fields& others = {}) {
        return tiff.picture({4, 2}, "abcd\xFF\xFF\xFF\xFF", others);
    }
    fields small(const fields& others = {}) { return tiff.picture({2, 1}, "xy", others); }
    fields mask(const std::string& rows) {
        return tiff.picture({4, 2}, rows,
                            {{TIFFTAG_SUBFILETYPE, {FILETYPE_MASK}},
                             {TIFFTAG_BITSPERSAMPLE, {1}},
                             {TIFFTAG_PHOTOMETRIC, {PHOTOMETRIC_MASK}}});
    }
};

TEST_CASE("A thumbnail is no page, wherever it stands and however it is marked") {
    SKIP_UNLESS(command_shell::has(), "the command");
    for (const fields& mark : {reduced, fields{{TIFFTAG_OSUBFILETYPE, {OFILETYPE_REDUCEDIMAGE}}}}) {
        for (const bool first : {true, false}) {
            two_pictures sh;
            sh.tiff.chain(first ? sh.small(mark) : sh.full());
            sh.tiff.chain(first ? sh.full() : sh.small(mark));
            sh.loses(sh.tiff.bytes, "full.pgm", "a thumbnail");
        }
    }
}

TEST_CASE("A file of only reduced pictures gives the largest") {
    SKIP_UNLESS(command_shell::has(), "the command");
    two_pictures sh;
    sh.tiff.chain(sh.small(reduced));
    sh.is_whole(sh.tiff.bytes, "small.pgm");
    sh.tiff.chain(sh.full(reduced));
    sh.tiff.chain(sh.full(reduced));
    sh.ok("cat full.pgm full.pgm > twice.pgm");
    sh.loses(sh.tiff.bytes, "twice.pgm", "a thumbnail");
}

TEST_CASE("The picture may be in a SubIFD, and other SubIFDs are named") {
    SKIP_UNLESS(command_shell::has(), "the command");
    two_pictures sh;
    const auto with_below = [&](fields parent, const std::vector<std::uint32_t>& children) {
        tiff_builder tiff = sh.tiff;
        parent[TIFFTAG_SUBIFD] = children;
        tiff.chain(parent);
        return tiff.bytes;
    };
    const std::uint32_t picture = sh.tiff.directory(sh.full());
    const std::uint32_t level = sh.tiff.directory(sh.small(reduced));
    const std::uint32_t other = sh.tiff.directory(sh.small());
    const std::uint32_t deeper = sh.tiff.directory(sh.small(
        {{TIFFTAG_SUBFILETYPE, {FILETYPE_REDUCEDIMAGE}}, {TIFFTAG_SUBIFD, {level, picture}}}));
    sh.loses(with_below(sh.small(reduced), {level, picture}), "full.pgm", "a thumbnail");
    sh.loses(with_below(sh.small(reduced), {deeper}), "full.pgm", "a thumbnail");
    sh.loses(with_below(sh.full(), {level}), "full.pgm", "reduced copy");
    sh.loses(with_below(sh.full(), {other, other}), "full.pgm", "a further picture in a SubIFD");
    sh.loses(with_below(sh.full(), {99999}), "full.pgm", "a SubIFD cannot be read");
    sh.warns(with_below(sh.small(reduced), {99999}), "small.pgm", "a SubIFD cannot be read");
}

TEST_CASE("A mask is no page, and is a warning only if it hides ink") {
    SKIP_UNLESS(command_shell::has(), "the command");
    for (const bool mask_first : {false, true}) {
        two_pictures sh;
        const auto masked = [&](const std::string& rows) {
            sh.tiff = {};
            sh.tiff.chain(mask_first ? sh.mask(rows) : sh.full());
            sh.tiff.chain(mask_first ? sh.full() : sh.mask(rows));
            return sh.tiff.bytes;
        };
        sh.loses(masked("\xF0\xF0"), "full.pgm", "mask that hides nothing");
        sh.loses(masked("\xF0\x00"s), "full.pgm", "mask that hides nothing");
        sh.warns(masked("\xE0\xF0"), "full.pgm", "mask hides part of the picture");
    }
}

TEST_CASE("Pages are numbered without the thumbnails among them") {
    SKIP_UNLESS(command_shell::has(), "the command");
    two_pictures sh;
    for (const std::uint32_t number : {0U, 1U}) {
        sh.tiff.chain(sh.small(reduced));
        sh.tiff.chain(sh.full({{TIFFTAG_PAGENUMBER, {number, 2}}}));
    }
    write_file(sh / "in.tif", sh.tiff.bytes);
    CHECK(sh.made_by("pelpipe decode in.tif o.pgm 2>&1").find("PageNumber") == std::string::npos);
}

TEST_CASE("TIFF files that follow each other are all read, and other trailing bytes are named") {
    SKIP_UNLESS(command_shell::has({"pamtotiff", "tiffcp", "pnmtopng"}), "netpbm and tiffcp");
    const reading_shell sh;
    const std::string a = sh.made_by("pamtotiff -g4 a.pbm");
    const std::string b =
        sh.made_by("pamtotiff b.pbm > b.tif; tiffcp -8 -B -c lzw b.tif big.tif; cat big.tif");
    sh.is_whole(a + b, "ab.pbm");
    sh.is_whole(a + "\0\0\n"s + b + "\x1A\x1A", "ab.pbm");
    sh.ok("cat b.pbm ab.pbm > bab.pbm");
    write_file(sh / "three.tif", b + a + b);
    sh.ok("cat three.tif | pelpipe decode - - | cmp - bab.pbm");
    sh.ok("pelpipe decode --page 2 three.tif - | cmp - a.pbm");
    sh.loses(a + "signed" + b, "ab.pbm", "goes on for 6 bytes");
    sh.loses(a + "signed II*\0"s, "a.pbm", "goes on for 11 bytes");
    sh.warns(a + b.substr(0, 40), "a.pbm", "cannot be read");
    sh.warns(a + sh.made_by("pnmtopng b.pbm"), "a.pbm", "another file follows");
}

TEST_CASE("Tags that libtiff drops or cuts are named") {
    SKIP_UNLESS(command_shell::has({"tiffset"}), "the command and libtiff's tools");
    const two_pictures sh;
    const auto with = [](const fields& others) { return tiff_builder::file({2, 1}, "xy", others); };
    sh.loses(with({{TIFFTAG_PAGENUMBER, {1, 2, 3}}}), "small.pgm",
             "the tag PageNumber is left out");
    sh.loses(with({{TIFFTAG_ARTIST, {7}}}), "small.pgm", "the tag Artist is left out");
    sh.loses(with({{TIFFTAG_XRESOLUTION, {300, 300}}}), "small.pgm", "XResolution is left out");
    sh.loses(with({{TIFFTAG_ORIENTATION, {3, 3}}}), "small.pgm", "Orientation is left out");
    sh.is_whole(with({{TIFFTAG_ORIENTATION, {0}}, {TIFFTAG_MAXSAMPLEVALUE, {255}}}), "small.pgm");
    write_file(sh / "t.tif", with({}));
    std::string named = sh.made_by("tiffset -s 315 one+two t.tif; cat t.tif");
    sh.is_whole(named, "small.pgm");
    named[named.find("one+two") + 3] = '\0';
    sh.loses(named, "small.pgm", "the first string of the tag Artist");
}

} // namespace command_tiff_directories_test
