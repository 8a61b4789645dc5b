#include "reader.hpp"

#include "base/failure.hpp"

#include <pelpipe/io/pnm.hpp>

#include <algorithm>

namespace pelpipe::cli {

void read_pnm_file(const read_context& file) {
    byte_span rest = file.bytes;
    for (std::size_t number = 1; is_pnm(rest); ++number) {
        result<pnm_picture> picture = read_pnm(rest, file.wanted.limits);
        if (!picture) {
            throw failure((number > 1 ? "page " + std::to_string(number) + ": " : "") +
                          describe(picture.error()));
        }
        const std::string_view text = as_text(rest);
        const std::string coding = "Netpbm " + std::string{text.substr(text.find('P'), 2)};
        rest = rest.subspan(picture->bytes_read);
        const double left =
            static_cast<double>(rest.size()) / static_cast<double>(file.bytes.size());
        if (!file.found(already_decoded(
                coding, page_from(std::move(picture->image), picture->dropped), 1 - left))) {
            return;
        }
    }
    // Old systems pad a file with zeros or with Ctrl-Z.
    if (!std::ranges::all_of(rest, [](std::uint8_t byte) { return byte == 0 || byte == 0x1A; })) {
        file.report(finding::damage,
                    "the file goes on for " + counted(rest.size(), "byte") +
                        " after the last picture, whose header may give the wrong size");
    }
}

} // namespace pelpipe::cli
