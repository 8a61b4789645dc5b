#include "pdf_image.hpp"
#include "jbig2_image.hpp"
#include "jpeg.hpp"
#include "pdf_samples.hpp"

#include "base/failure.hpp"
#include "base/pasting.hpp"

#include <pelpipe/bits/copy_bits.hpp>

#include <algorithm>
#include <utility>

namespace pelpipe::cli {
namespace {

bool starts_light(const std::vector<pdf_rgb>& palette) {
    const auto gray_of = [](pdf_rgb colour) {
        std::uint8_t gray = 0;
        gray_converter{3, 255}.convert(
            std::array<std::uint16_t, 3>{colour[0], colour[1], colour[2]}, {&gray, 1});
        return gray;
    };
    return gray_of(palette.front()) > gray_of(palette.back());
}

/// Keeps the findings that the page has already.
void replace_pels(page& picture, page made) {
    made.rounded = made.rounded || picture.rounded;
    made.findings.insert(made.findings.end(), picture.findings.begin(), picture.findings.end());
    picture = std::move(made);
}

void invert_pels(bilevel_image& pels) {
    for (std::size_t y = 0; y < pels.height(); ++y) {
        invert_row(pels.row(y), pels.width());
    }
}

/// Crops the picture or pads it with white. Only the spare bits of a row may be missing unnoticed.
void fit_to_stated_size(page& decoded, const pdf_image& image, const limits& allowed) {
    const extent size = decoded.size();
    if (size == stated_size(image)) {
        return;
    }
    const std::string sizes = "the picture's data is " + to_text(size) +
                              ", and its stated size is " + to_text(stated_size(image));
    if (image.filter == pdf_filter::jpeg || size.height < image.height ||
        packed_size(size.width) < packed_size(image.width)) {
        decoded.report(finding::damage, sizes);
    } else if (size.height > image.height || packed_size(size.width) > packed_size(image.width)) {
        decoded.report(finding::loss, sizes + ", so the rest is left out");
    }
    page fitted{bilevel_image{stated_size(image)}};
    paste_pels(decoded, 0, 0,
               {std::min(size.width, image.width), std::min(size.height, image.height)}, fitted, 0,
               0, allowed);
    decoded.image = std::move(fitted.image);
}

/// Gives the first `rows` their colours. `decoded` has 1 for the darker of the palette's two.
void paint_two_levels(page& decoded, std::size_t rows, const pdf_image& image,
                      const read_settings& wanted) {
    if (image.bilevel() && image.palette[0] != image.palette[1]) {
        return;
    }
    const bilevel_image& bits = std::get<bilevel_image>(decoded.image);
    const bool one_is_darker = starts_light(image.palette);
    const auto indices_of = [&](std::size_t y, std::vector<std::uint16_t>& indices) {
        for (std::size_t x = 0; y < rows && x < bits.width(); ++x) {
            indices.push_back(bits(x, y) == one_is_darker ? 1 : 0);
        }
    };
    replace_pels(decoded, painted(bits.size(), image.palette, wanted, indices_of));
}

page decode_pdf_fax(const pdf_image& image, const read_settings& wanted) {
    pdf_fax_parameters given = fax_parameters(image);
    given.black_is_1 = given.black_is_1 == starts_light(image.palette); // 1 is the darker colour.
    fax_options options = fax_options_for(given.format(), wanted);
    options.fill_with_black = !given.black_is_1;
    decoded_fax fax = checked(decode_fax(image.data, given.size(), options));
    const std::size_t rows = fax.report.rows;
    const bool surplus = !fax.report.damaged() && has_more_rows(image.data, fax.report);
    page decoded = page_from(std::move(fax));
    if (surplus) {
        decoded.report(finding::loss, surplus_data);
    }
    paint_two_levels(decoded, rows, image, wanted);
    return decoded;
}

page decode_pdf_jbig2(const pdf_image& image, const read_settings& wanted) {
    page decoded = decode_jbig2_stream(image.data, image.jbig2_globals, wanted.limits);
    if (starts_light(image.palette)) { // JBIG2's black is the sample 0.
        invert_pels(std::get<bilevel_image>(decoded.image));
    }
    paint_two_levels(decoded, image.height, image, wanted);
    return decoded;
}

/// Whether each sample stands for itself, as it does if there is no palette.
bool is_plain_gray(const std::vector<pdf_rgb>& palette) {
    unsigned level = 0;
    return std::ranges::all_of(
        palette, [&](pdf_rgb colour) { return is_gray(colour) && colour[0] == level++; });
}

page pdf_jpeg_samples(const pdf_image& image, const read_settings& wanted,
                      const jpeg_colours& colours) {
    constexpr int adobe = jpeg_segment::app0 + 14;
    jpeg_contents read = read_jpeg(image.data, wanted, colours);
    if (read.components != image.components || read.picture.size() != stated_size(image) ||
        !is_plain_gray(image.palette)) {
        read.picture.jpeg.reset();
    }
    if (!read.picture.jpeg && std::ranges::any_of(read.segments, [](const jpeg_segment& segment) {
            return segment.marker != jpeg_segment::app0 && segment.marker != adobe;
        })) {
        read.picture.report(finding::loss, "the metadata inside the JPEG picture is left out");
    }
    return std::move(read.picture);
}

page decode_pdf_jpeg(const pdf_image& image, const read_settings& wanted) {
    jpeg_colours colours{image.jpeg_transform, image.decode, false};
    if (is_plain_gray(image.palette)) {
        return pdf_jpeg_samples(image, wanted, colours);
    }
    // The palette is made to end in its lighter colour, which is what lost rows then get.
    std::vector<pdf_rgb> palette = image.palette;
    if (starts_light(palette)) {
        std::ranges::reverse(palette);
        colours.decode = {1, 0};
    }
    page samples = pdf_jpeg_samples(image, wanted, colours);
    require_gray(samples, wanted.limits);
    const auto& gray = std::get<gray_image>(samples.image);
    const auto indices_of = [&](std::size_t y, std::vector<std::uint16_t>& indices) {
        indices.assign(gray.row(y).begin(), gray.row(y).end());
    };
    replace_pels(samples, painted(gray.size(), palette, wanted, indices_of));
    return samples;
}

page decode_pdf_data(const pdf_image& image, const read_settings& wanted) {
    switch (image.filter) {
    case pdf_filter::ccitt:
        return decode_pdf_fax(image, wanted);
    case pdf_filter::jbig2:
        return decode_pdf_jbig2(image, wanted);
    case pdf_filter::jpeg:
        return decode_pdf_jpeg(image, wanted);
    default:
        return decode_pdf_samples(image, wanted);
    }
}

/// Keeps what the page can of the image's profile and inks, and reports the rest.
void account_for_colour_space(page& decoded, const pdf_image& image, bool exact) {
    if (image.has_profile && image.profile.empty()) {
        decoded.report(finding::loss, "the picture's ICC profile is left out");
    } else if (decoded.jpeg && profile_fits(image.profile, image.components)) {
        decoded.jpeg->profile = image.profile;
    } else if (image.has_profile) {
        attach_tags(decoded, {{tag::icc_profile, image.profile}});
    }
    if (!image.inks || decoded.jpeg) {
        return;
    }
    // Inks that are mixed to gray are lost as well. A palette of grays loses no sample.
    if (exact && decoded.format().channels == 3) {
        decoded.approximated = "CMYK";
    } else if (!image.has_profile) {
        decoded.report(finding::loss, "the picture's separation into CMYK inks is left out");
    }
}

} // namespace

pdf_limits pdf_limits_for(const limits& allowed) {
    return {[&allowed](std::size_t width, std::size_t height, unsigned bits_per_pel) {
                check(allowed.check({width, height}, bits_per_pel));
            },
            allowed.max_page_bytes};
}

pdf_fax_parameters fax_parameters(const pdf_image& image) {
    const pdf_ccitt_entries& given = image.ccitt;
    return {.k = given.k,
            .end_of_line = given.end_of_line,
            .encoded_byte_align = given.encoded_byte_align,
            .columns = given.columns,
            .rows = image.height,
            .end_of_block = given.end_of_block,
            .black_is_1 = given.black_is_1};
}

page decode_pdf_image(const pdf_image& image, const read_settings& wanted) {
    // Damage to the data's wrapping is the true cause of any failure to decode it.
    const auto damage = std::ranges::find(image.findings, finding::damage, &finding::what);
    const auto decode = [&] { return decode_pdf_data(image, wanted); };
    page decoded = damage != image.findings.end() ? at(damage->text, decode) : decode();
    decoded.findings.insert(decoded.findings.begin(), image.findings.begin(), image.findings.end());
    decoded.resolution = {};
    fit_to_stated_size(decoded, image, wanted.limits);
    if (damage != image.findings.end()) {
        decoded.jpeg.reset();
    }
    account_for_colour_space(decoded, image, wanted.exact);
    return decoded;
}

void add_alpha(page& picture, page mask, const limits& allowed) {
    const unsigned colours = colours_in(picture.format());
    const unsigned maxval = std::max({picture.format().maxval, mask.format().maxval, 255U});
    widen(mask, {1, maxval}, allowed);
    widen(picture, {colours + 1, maxval}, allowed);
    const mutable_multichannel_view alpha =
        std::get<multichannel_image>(picture.image).mutable_view().select_channels({colours});
    std::vector<std::uint16_t> row(alpha.width());
    for (std::size_t y = 0; y < alpha.height(); ++y) {
        mask.channels().read_row(y, row);
        check(alpha.write_row(y, row));
    }
    picture.findings.insert(picture.findings.end(), mask.findings.begin(), mask.findings.end());
}

std::string pdf_coding(const pdf_image& image) {
    switch (image.filter) {
    case pdf_filter::ccitt:
        return fax_coding(fax_parameters(image).format());
    case pdf_filter::jbig2:
        return "JBIG2";
    case pdf_filter::jpeg:
        return image.components == 1 ? "gray DCT" : "colour DCT";
    default:
        return std::to_string(image.bits) + (is_gray_image(image) ? "-bit gray" : "-bit colour");
    }
}

} // namespace pelpipe::cli
