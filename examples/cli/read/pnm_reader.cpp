#include "reader.hpp"
#include "trailing_bytes.hpp"

#include "base/failure.hpp"

#include <pelpipe/io/pnm.hpp>

#include <algorithm>

namespace pelpipe::cli {
namespace {

page page_from_pnm(pnm_picture picture, const pnm_extras& extras) {
    page made = page_from(std::move(picture.image), picture.dropped, extras.transparency);
    if (extras.comments) {
        made.report(finding::loss, "a PNM comment is left out");
    }
    if (extras.planes != 0) {
        made.report(finding::loss, "the PAM picture has " + counted(extras.planes, "plane") +
                                       " beyond its tuple type, and that is left out");
    }
    return made;
}

/// Text may follow a plain picture. Further numbers, or any bytes after a raw one, may be pels.
void report_after_pnm(const read_context& file, byte_span rest, bool plain) {
    // Old systems pad a file with zeros or with Ctrl-Z.
    if (std::ranges::all_of(rest, [](std::uint8_t byte) { return byte == 0 || byte == 0x1A; })) {
        return;
    }
    const std::string_view line = as_text(rest).substr(0, as_text(rest).find_first_of("\r\n#"));
    if (!plain || line.find_first_not_of("0123456789 \t") == std::string_view::npos) {
        file.report(finding::damage,
                    "the file goes on for " + counted(rest.size(), "byte") +
                        " after the last picture, whose header may give the wrong size");
    } else if (const std::optional<finding> found = trailing_bytes(rest)) {
        file.report(found->what, found->text);
    }
}

} // namespace

void read_pnm_file(const read_context& file) {
    byte_span rest = file.bytes;
    bool plain = false;
    for (std::size_t number = 1; is_pnm(rest); ++number) {
        pnm_extras extras;
        result<pnm_picture> picture = read_pnm_with_extras(rest, extras, file.wanted.limits);
        if (!picture) {
            throw failure((number > 1 ? "page " + std::to_string(number) + ": " : "") +
                          describe(picture.error()));
        }
        const std::string_view text = as_text(rest);
        const std::string magic{text.substr(text.find('P'), 2)};
        plain = magic <= "P3";
        rest = rest.subspan(picture->bytes_read);
        const double left =
            static_cast<double>(rest.size()) / static_cast<double>(file.bytes.size());
        if (!file.found(already_decoded("Netpbm " + magic,
                                        page_from_pnm(*std::move(picture), extras), 1 - left))) {
            return;
        }
    }
    report_after_pnm(file, rest, plain);
}

} // namespace pelpipe::cli
