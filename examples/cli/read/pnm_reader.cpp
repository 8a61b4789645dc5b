#include "reader.hpp"
#include "trailing_bytes.hpp"

#include "base/failure.hpp"

#include <pelpipe/io/exact_pnm.hpp>

#include <algorithm>

namespace pelpipe::cli {
namespace {

struct pnm_page {
    page picture;
    std::size_t bytes_read;
    bool comments;
};

pnm_page read_reduced_pnm(byte_span bytes, const read_settings& wanted) {
    pnm_extras extras;
    pnm_picture read = checked(read_pnm_with_extras(bytes, extras, wanted.limits));
    page made = page_from(std::move(read.image), read.dropped, extras.transparency);
    if (extras.planes != 0) {
        made.report(finding::loss, "the PAM picture has " + counted(extras.planes, "plane") +
                                       " beyond its tuple type, and that is left out");
    }
    if (wanted.exact && extras.planes != 0) {
        made.approximated =
            "a PAM with " + counted(extras.planes, "plane") + " beyond its tuple type";
    }
    return {std::move(made), read.bytes_read, extras.comments};
}

pnm_page read_pnm_page(byte_span bytes, bool bitmap, const read_settings& wanted) {
    if (wanted.exact && !bitmap) {
        result<exact_pnm_picture> read = read_exact_pnm(bytes, wanted.limits);
        const auto failed = [&](errc why) { return !read && read.error().code == why; };
        if (!failed(errc::unsupported) && !(wanted.gray_will_do && failed(errc::limit_exceeded))) {
            exact_pnm_picture all = checked(std::move(read));
            return {exact_page(std::move(all.image)), all.bytes_read, all.comments};
        }
    }
    return read_reduced_pnm(bytes, wanted);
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
        const std::string_view text = as_text(rest);
        const std::string magic{text.substr(text.find('P'), 2)};
        plain = magic <= "P3";
        const auto read_page = [&] {
            return read_pnm_page(rest, magic == "P1" || magic == "P4", file.wanted);
        };
        pnm_page read = number > 1 ? at("page " + std::to_string(number), read_page) : read_page();
        if (read.comments) {
            read.picture.report(finding::loss, "a PNM comment is left out");
        }
        rest = rest.subspan(read.bytes_read);
        const double left =
            static_cast<double>(rest.size()) / static_cast<double>(file.bytes.size());
        if (!file.found(already_decoded("Netpbm " + magic, std::move(read.picture), 1 - left))) {
            return;
        }
    }
    report_after_pnm(file, rest, plain);
}

} // namespace pelpipe::cli
