#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/pictures.hpp"

#include <pelpipe/presets/ccitt.hpp>

#include <sstream>

namespace ghostscript_peer_test {

using namespace pelpipe;
using namespace pelpipe::support;

std::vector<pdf_fax_parameters> every_parameter_set(extent size) {
    std::vector<pdf_fax_parameters> sets;
    for (const int k : {-1, 0, 1, 4}) {
        for (unsigned flags = 0; flags < 16; ++flags) {
            sets.push_back({.k = k,
                            .end_of_line = (flags & 1U) != 0,
                            .encoded_byte_align = (flags & 2U) != 0,
                            .columns = size.width,
                            .rows = size.height,
                            .end_of_block = (flags & 4U) != 0,
                            .black_is_1 = (flags & 8U) != 0});
        }
    }
    return sets;
}

std::string dictionary(const pdf_fax_parameters& set) {
    std::ostringstream text;
    text << std::boolalpha << "<< /K " << set.k << " /EndOfLine " << set.end_of_line
         << " /EncodedByteAlign " << set.encoded_byte_align << " /Columns " << set.columns
         << " /Rows " << set.rows << " /EndOfBlock " << set.end_of_block << " /BlackIs1 "
         << set.black_is_1 << " >>";
    return text.str();
}

TEST_CASE("Ghostscript and this codec read each other under every set of PDF parameters") {
    SKIP_UNLESS(has_program("gs"), "Ghostscript");
    const bilevel_image page = GENERATE(strokes({1728, 50}, 1), noise({200, 31}, 0.03, 2));
    const std::vector<pdf_fax_parameters> sets = every_parameter_set(page.size());
    const scratch_folder folder;
    write_file(folder / "page", page.bytes());
    std::ostringstream script;
    script << "/copy { /to exch def /from exch def { from 4096 string readstring exch to exch "
              "writestring "
              "not { exit } if } loop to closefile } def\n";
    for (std::size_t i = 0; i < sets.size(); ++i) {
        fax_format format = sets[i].format();
        format.tag_without_eol = false;
        std::vector<std::uint8_t> ours = encode(page, fax{format});
        // With no RTC, Ghostscript can drop the last row, even of its own data, unless more
        // follows.
        ours.resize(ours.size() + (format.end_of_block ? 0 : 2));
        write_file(folder / ("ours" + std::to_string(i)), ours);
        script << "/out (theirs" << i << ") (w) file def (page) (r) file out "
               << dictionary(sets[i]) << " /CCITTFaxEncode filter copy out closefile\n"
               << "{ (ours" << i << ") (r) file " << dictionary(sets[i])
               << " /CCITTFaxDecode filter (read" << i << ") (w) file copy } stopped clear\n";
    }
    write_file(folder / "script.ps", script.str());
    const auto run = folder.run("gs -q -dNODISPLAY -dBATCH --permit-file-all='*' script.ps");
    INFO(run.out << run.err);
    REQUIRE(run.status == 0);

    for (std::size_t i = 0; i < sets.size(); ++i) {
        INFO(dictionary(sets[i]));
        CHECK(std::ranges::equal(read_file(folder / ("read" + std::to_string(i))), page.bytes()));
        const std::vector<std::uint8_t> theirs = read_file(folder / ("theirs" + std::to_string(i)));
        for (const extent size : {page.size(), extent{page.width(), 0}}) {
            const auto decoded = decode_fax(theirs, size, {sets[i].format()});
            REQUIRE_OK(decoded);
            CHECK(decoded->image == page);
        }
    }
}

} // namespace ghostscript_peer_test
