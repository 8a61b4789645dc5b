#include "image_object.hpp"
#include "colour_space.hpp"
#include "stream_data.hpp"

#include <stdexcept>

namespace pelpipe::cli::pdf {
namespace {

[[noreturn]] void refuse_image(const std::string& reason) {
    throw std::runtime_error("the PDF page's picture " + reason);
}

pdf_ccitt_entries ccitt_entries(const object& given) {
    pdf_ccitt_entries ccitt;
    ccitt.k = given["/K"].integer(ccitt.k);
    ccitt.columns = static_cast<std::size_t>(
        std::max(given["/Columns"].integer(static_cast<int>(ccitt.columns)), 0));
    ccitt.end_of_line = given["/EndOfLine"].flag(ccitt.end_of_line);
    ccitt.encoded_byte_align = given["/EncodedByteAlign"].flag(ccitt.encoded_byte_align);
    ccitt.end_of_block = given["/EndOfBlock"].flag(ccitt.end_of_block);
    ccitt.black_is_1 = given["/BlackIs1"].flag(ccitt.black_is_1);
    return ccitt;
}

void read_coding(const image_object& source, pdf_image& image) {
    const std::vector<filter> filters = filters_of(source.entries);
    const filter last = filters.empty() ? filter{} : filters.back();
    if (last.name == "/CCITTFaxDecode") {
        image.filter = pdf_filter::ccitt;
        image.ccitt = ccitt_entries(last.parameters);
    } else if (last.name == "/JBIG2Decode") {
        image.filter = pdf_filter::jbig2;
    } else if (last.name == "/DCTDecode") {
        image.filter = pdf_filter::jpeg;
        image.bits = 8;
        if (const object transform = last.parameters["/ColorTransform"]; transform.is_number()) {
            image.jpeg_transform = transform.integer() != 0;
        }
    } else if (last.name == "/JPXDecode") {
        refuse_image("is JPEG 2000, which is not read; pdfimages can extract it");
    } else if (!source.is_stencil()) {
        const int bits = source.entries["/BitsPerComponent"].integer(1);
        if (!is_one_of(std::to_string(bits), "1 2 4 8 16")) {
            refuse_image("has " + std::to_string(bits) +
                         " bits a sample, which PDF does not allow");
        }
        image.bits = static_cast<unsigned>(bits);
    }
}

void read_stencil(const object& entries, const stencil_colours& colours, pdf_image& image) {
    if (image.bits != 1) {
        refuse_image("is an image mask, but its data is JPEG");
    }
    image.palette = {colours.ink, colours.paper};
    if (const auto range = entries["/Decode"].numbers(2); !range.empty() && range[0] > range[1]) {
        std::swap(image.palette[0], image.palette[1]);
    }
}

void read_colours(const image_object& source, pdf_image& image) {
    const object given = source.entries["/ColorSpace"];
    if (!given.exists() && image.bits != 1) {
        refuse_image("has no colour space");
    }
    const colour_space space =
        given.exists() ? read_colour_space(given, source.resources) : device_space(1);
    if (!space.colour) {
        refuse_image("is in the colour space " + space.family +
                     ", which is not read; pdfimages can extract it");
    }
    image.components = space.components;
    image.findings = space.findings;
    image.inks = space.inks;
    image.has_profile = space.profile.exists();
    image.scaled_from =
        static_cast<unsigned>(std::max(source.entries[pdf_maxval_key].integer(), 0));
    if (image.components != 1 &&
        (image.filter == pdf_filter::ccitt || image.filter == pdf_filter::jbig2)) {
        refuse_image("has two-level data, but a colour space of several components");
    }
    const bool indexed = space.family == "/Indexed";
    const unsigned greatest = (1U << image.bits) - 1;
    std::vector<double> ranges =
        source.entries["/Decode"].numbers(2 * static_cast<int>(space.components));
    while (ranges.size() < std::size_t{2} * space.components) {
        ranges.insert(ranges.end(), {0, indexed ? greatest : 1.0});
    }
    for (std::size_t i = 0; !indexed && greatest > 1 && i < ranges.size(); i += 2) {
        if (std::min(ranges[i], ranges[i + 1]) != 0 || std::max(ranges[i], ranges[i + 1]) != 1) {
            image.findings.push_back({finding::loss, "tones that Decode merges are left out"});
            break;
        }
    }
    if (image.components == 1 && image.bits <= 8) {
        for (unsigned sample = 0; sample <= greatest; ++sample) {
            image.palette.push_back(
                space.colour({ranges[0] + ((ranges[1] - ranges[0]) * sample / greatest)}));
        }
    } else if (space.family == "/Device") {
        image.decode = std::move(ranges);
    } else {
        refuse_image("has 16 bits in the colour space " + space.family + ", which is not read");
    }
}

/// How much data a picture may inflate to. CCITT codes can take several times the bytes of the
/// pels, and a small JPEG picture can have a large profile.
std::uint64_t most_data(const pdf_image& image) {
    constexpr std::uint64_t mebibyte = 1 << 20;
    const std::uint64_t samples = image.row_bytes() * image.height;
    return samples + std::min(8 * samples, 256 * mebibyte) + mebibyte;
}

/// A scanner may start its JPEG data before it knows the height, and give that in a DNL marker at
/// the end (T.81, B.2.5). libjpeg needs it in the frame header.
void supply_jpeg_height(pdf_image& image) {
    constexpr std::uint8_t baseline_frame = 0xC0;
    constexpr std::uint8_t progressive_frame = 0xC2;
    constexpr std::size_t height_at = 5; // After the marker, the length and the precision.
    std::vector<std::uint8_t>& data = image.data;
    const auto word = [&](std::size_t at) { return (std::size_t{data[at]} << 8) | data[at + 1]; };
    for (std::size_t at = 2; at + height_at + 2 <= data.size() && data[at] == 0xFF;
         at += 2 + word(at + 2)) {
        if (data[at + 1] >= baseline_frame && data[at + 1] <= progressive_frame &&
            word(at + height_at) == 0) {
            data[at + height_at] = static_cast<std::uint8_t>(image.height >> 8);
            data[at + height_at + 1] = static_cast<std::uint8_t>(image.height);
        }
    }
}

std::vector<std::uint8_t> noting_damage(stream_data data, pdf_image& image) {
    if (!data.damage.empty()) {
        image.findings.push_back({finding::damage, data.damage});
    }
    return std::move(data.bytes);
}

pdf_image describe_samples(const image_object& source) {
    const int width = source.entries["/Width"].integer();
    const int height = source.entries["/Height"].integer();
    if (width < 1 || height < 1) {
        refuse_image("has no pels");
    }
    pdf_image image;
    image.width = static_cast<std::size_t>(width);
    image.height = static_cast<std::size_t>(height);
    read_coding(source, image);
    return image;
}

void read_data(const image_object& source, pdf_image& image) {
    std::vector<filter> wrappers = filters_of(source.entries);
    if (image.filter != pdf_filter::none) {
        const object globals = wrappers.back().parameters["/JBIG2Globals"];
        if (image.filter == pdf_filter::jbig2 && globals.is_stream()) {
            // They serve many pictures, so this one's size says nothing of theirs.
            constexpr std::uint64_t most_globals = 64 << 20;
            image.jbig2_globals = noting_damage(read_stream(globals, most_globals), image);
        }
        wrappers.pop_back();
    }
    image.data = noting_damage(
        undo_filters(source.entries.is_stream() ? stored_bytes(source.entries) : source.inline_data,
                     wrappers, most_data(image)),
        image);
}

} // namespace

pdf_image describe_image(const image_object& source, const stencil_colours& colours) {
    pdf_image image = describe_samples(source);
    if (source.is_stencil()) {
        read_stencil(source.entries, colours, image);
    } else {
        read_colours(source, image);
    }
    if (image.palette.size() == 2 && image.palette[0] == image.palette[1]) {
        image.findings.push_back(
            {finding::loss, "the picture is painted in one colour, so its pels are left out"});
    }
    return image;
}

pdf_image read_image(const image_object& source, const pdf_limits& allowed,
                     const stencil_colours& colours) {
    pdf_image image = describe_image(source, colours);
    const unsigned held_bits = image.filter == pdf_filter::none ? image.bits * image.components : 1;
    allowed.admit(image.width, image.height, std::max(held_bits, image.bilevel() ? 1U : 8U));

    read_data(source, image);
    if (image.filter == pdf_filter::jpeg) {
        supply_jpeg_height(image);
    }
    return image;
}

void image_budget::spend(const pdf_image& image) {
    const std::uint64_t decoded =
        (image.bilevel() ? image.row_bytes() : image.width) * std::uint64_t{image.height};
    const std::uint64_t bytes = std::max<std::uint64_t>(decoded, image.data.size()) +
                                image.jbig2_globals.size() + image.profile.size();
    if (bytes > left_) {
        throw std::runtime_error(
            "the PDF page's pictures together are larger than the limit (max_page_bytes)");
    }
    left_ -= bytes;
}

pdf_image read_bare_samples(const object& stream, const pdf_limits& allowed) {
    const image_object source{stream, {}, {}};
    pdf_image image = describe_samples(source);
    allowed.admit(image.width, image.height, image.bits);
    read_data(source, image);
    return image;
}

std::string read_profile(const image_object& source) {
    constexpr std::uint64_t most_bytes = 16 << 20; // As much as a JPEG file can have.
    const object stream =
        read_colour_space(source.entries["/ColorSpace"], source.resources).profile;
    try {
        const stream_data data =
            stream.is_stream() ? read_stream(stream, most_bytes) : stream_data{};
        return data.damage.empty() ? std::string(data.bytes.begin(), data.bytes.end()) : "";
    } catch (const std::runtime_error&) {
        return "";
    }
}

} // namespace pelpipe::cli::pdf
