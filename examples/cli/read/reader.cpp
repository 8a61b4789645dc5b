#include "reader.hpp"

#include "base/failure.hpp"

#include <memory>
#include <utility>

namespace pelpipe::cli {

stored_page already_decoded(std::string coding, page decoded, double progress) {
    const auto held = std::make_shared<page>(std::move(decoded));
    return {.coding = std::move(coding),
            .size = held->size(),
            .bits_per_pel = held->bilevel() ? 1U : 8U,
            .progress = progress,
            .decode = [held] { return std::move(*held); }};
}

stored_page unreadable_page(const std::string& cause) {
    return {.coding = cause, .size = {}, .decode = [cause]() -> page { throw failure(cause); }};
}

fax_options fax_options_for(const fax_format& format, const read_settings& wanted) {
    const fax_recovery recovery =
        wanted.white_rows ? fax_recovery::white_row : fax_recovery::repeat_row;
    return {.format = format,
            .recovery = wanted.strict ? fax_recovery::strict : recovery,
            .limits = wanted.limits};
}

page page_from(decoded_fax decoded) {
    page made = page_from(any_image{std::move(decoded.image)});
    const fax_report& report = decoded.report;
    std::string counts;
    const auto add = [&](std::size_t count, const char* noun, const char* fate) {
        if (count != 0) {
            counts.append(counts.empty() ? "" : ", ").append(counted(count, noun)).append(fate);
        }
    };
    add(report.long_rows, "long row", " clipped");
    add(report.short_rows, "short row", " padded");
    add(report.replaced_rows, "row", " replaced");
    add(report.missing_rows, "missing row", " left white");
    add(report.broken_eols, "broken EOL", "");
    if (report.damaged()) {
        made.report(finding::damage,
                    "damaged fax data: " + counts + "; first, " + describe(report.first_damage));
    }
    return made;
}

std::string fax_coding(const fax_format& format) {
    std::string text = format.k < 0 ? "CCITT G4" : "CCITT G3 ";
    if (format.k >= 0) {
        text.append(format.k == 0 ? "1-D" : "2-D").append(format.end_of_line ? "" : ", no EOLs");
    }
    if (format.alignment != fax_alignment::none) {
        text += format.alignment == fax_alignment::byte ? ", byte-aligned" : ", word-aligned";
    }
    return text.append(format.order == bit_order::lsb_first ? ", LSB first" : "");
}

orientation exif_orientation(byte_span exif) {
    const bool big_endian = as_text(exif).starts_with("MM");
    const auto number = [&](std::uint64_t offset, unsigned bytes) {
        std::uint32_t value = 0;
        for (unsigned i = 0; i < bytes && offset + bytes <= exif.size(); ++i) {
            value = (value << 8) |
                    exif[static_cast<std::size_t>(offset) + (big_endian ? i : bytes - 1 - i)];
        }
        return value;
    };
    constexpr std::uint32_t orientation_tag = 274;
    constexpr std::uint64_t entry_bytes = 12;
    const std::uint64_t directory = number(4, 4);
    for (std::uint32_t i = 0; i < number(directory, 2); ++i) {
        const std::uint64_t entry = directory + 2 + (i * entry_bytes);
        if (number(entry, 2) == orientation_tag) {
            return to_orientation(number(entry + 8, 2));
        }
    }
    return orientation::top_left;
}

} // namespace pelpipe::cli
