#include "reader.hpp"

#include "base/failure.hpp"
#include "pdf/pdf_file.hpp"

#include <pelpipe/fax/container_parameters.hpp>
#include <pelpipe/io/jbig2_file.hpp>

#include <algorithm>
#include <memory>
#include <utility>

namespace pelpipe::cli {
namespace {

/// With 1 for what the page shows as black.
pdf_fax_parameters fax_parameters(const pdf_picture& picture) {
    const pdf_ccitt_entries& given = picture.ccitt;
    return {.k = given.k,
            .end_of_line = given.end_of_line,
            .encoded_byte_align = given.encoded_byte_align,
            .columns = given.columns,
            .rows = picture.height,
            .end_of_block = given.end_of_block,
            .black_is_1 = given.black_is_1 == picture.inverted};
}

page decode_pdf_fax(const pdf_picture& picture, const read_settings& wanted) {
    const pdf_fax_parameters given = fax_parameters(picture);
    decoded_fax fax =
        checked(decode_fax(picture.data, given.size(), fax_options_for(given.format(), wanted)));
    if (picture.width < fax.image.width()) {
        fax.image = bilevel_image{
            bilevel_view{fax.image.data(), {picture.width, picture.height}, fax.image.stride()}};
    }
    return page_from(std::move(fax));
}

page decode_pdf_samples(pdf_picture& picture) {
    if (picture.inverted == (picture.bits == 8)) {
        std::ranges::for_each(picture.data,
                              [](std::uint8_t& byte) { byte = static_cast<std::uint8_t>(~byte); });
    }
    const extent size{picture.width, picture.height};
    return picture.bits == 8 ? page_from(gray_image{gray_view{picture.data.data(), size}})
                             : page_from(bilevel_image{bilevel_view{picture.data.data(), size}});
}

/// JBIG2Globals are not read: only symbols need them, and those are refused by name.
page decode_pdf_jbig2(const pdf_picture& picture, const limits& allowed) {
    bilevel_image image =
        checked(decode_jbig2(checked(read_embedded_jbig2(picture.data)), allowed));
    for (std::size_t y = 0; picture.inverted && y < image.height(); ++y) {
        invert_row(image.row(y), image.width());
    }
    return page{std::move(image)};
}

page decode_as_stored(pdf_picture& picture, const read_settings& wanted) {
    switch (picture.filter) {
    case pdf_filter::ccitt:
        return decode_pdf_fax(picture, wanted);
    case pdf_filter::jbig2:
        return decode_pdf_jbig2(picture, wanted.limits);
    default:
        return decode_pdf_samples(picture);
    }
}

page decode_pdf_picture(pdf_picture& picture, const read_settings& wanted) {
    page decoded = decode_as_stored(picture, wanted);
    if (const resolution density{picture.x_dpi, picture.y_dpi}; density.known()) {
        decoded.resolution = density;
    }
    if (picture.among_other_marks) {
        decoded.report(finding::omission,
                       "only the picture is taken from a page that also has text or lines");
    }
    turn_upright(decoded, to_orientation(picture.orientation), wanted.limits);
    return decoded;
}

std::string pdf_coding(const pdf_picture& picture) {
    if (picture.filter == pdf_filter::none) {
        return std::to_string(picture.bits) + "-bit gray";
    }
    return (picture.filter == pdf_filter::jbig2 ? "JBIG2"
                                                : fax_coding(fax_parameters(picture).format())) +
           ", " + counted(picture.data.size(), "byte");
}

stored_page stored_pdf_page(pdf_input& pdf, std::size_t index, const read_settings& wanted) {
    const auto picture =
        std::make_shared<pdf_picture>(pdf.picture(index, [&](const pdf_picture& found) {
            if (found.width == 0 || found.height == 0) {
                throw failure("the PDF page's picture has no pels");
            }
            check(wanted.limits.check({found.width, found.height}, found.bits));
        }));
    return {.coding = pdf_coding(*picture),
            .size = {picture->width, picture->height},
            .bits_per_pel = picture->bits,
            .decode = [picture, &wanted] { return decode_pdf_picture(*picture, wanted); }};
}

} // namespace

void read_pdf_file(const read_context& file) {
    pdf_input pdf{file.bytes.data(), file.bytes.size()};
    if (!pdf.damage().empty()) {
        file.report(finding::damage, "the PDF file is damaged: " + pdf.damage());
    }
    for (std::size_t i = 0; i < pdf.page_count(); ++i) {
        stored_page stored;
        try {
            stored = stored_pdf_page(pdf, i, file.wanted);
        } catch (const std::runtime_error& problem) {
            stored = unreadable_page(problem.what());
        }
        stored.progress = static_cast<double>(i + 1) / static_cast<double>(pdf.page_count());
        if (!file.found(std::move(stored))) {
            return;
        }
    }
}

} // namespace pelpipe::cli
