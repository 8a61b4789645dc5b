#include "memory_tiff.hpp"
#include "reader.hpp"

#include "base/failure.hpp"
#include "base/tiff_tags.hpp"

#include <catalogue.hpp>
#include <pelpipe/io/carrier_tag.hpp>
#include <pelpipe/io/libtiff.hpp>

#include <memory>

namespace pelpipe::cli {
namespace {

/// Runs a pipeline's stages backwards on the fax page that they made.
void restore_carried(page& decoded, const std::string& description, const limits& allowed) {
    const auto refuse = [](const std::string& cause) {
        return failure(cause + "; --carried gives the page as it is stored");
    };
    result<carrier_tag> tag = read_carrier_tag(description);
    if (!tag) {
        throw refuse(tag.error().message);
    }
    const any_pipeline* const chain = find_pipeline(catalogue(), tag->pipeline);
    if (chain == nullptr || !chain->format()) {
        throw refuse("this program has no fax pipeline named '" + tag->pipeline + "'");
    }
    if (!decoded.bilevel()) {
        throw refuse("the page that " + tag->pipeline + " made is no longer two-level");
    }
    auto& carrier = std::get<bilevel_image>(decoded.image);
    if (!tag->matches(carrier)) {
        decoded.report(finding::damage, "the page has changed since " + tag->pipeline + " made it");
    }
    result<any_image> restored =
        chain->from_fax_page({tag->size, std::move(carrier), std::move(tag->side_data)}, allowed);
    if (!restored) {
        throw refuse(describe(restored.error()));
    }
    decoded.image = *std::move(restored);
}

bool has_coloured_palette(const memory_tiff& tiff) {
    std::uint16_t* red = nullptr;
    std::uint16_t* green = nullptr;
    std::uint16_t* blue = nullptr;
    return tiff.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_PALETTE &&
           TIFFGetField(tiff.get(), TIFFTAG_COLORMAP, &red, &green, &blue) != 0 &&
           !(std::min(red[0], red[1]) == 0 && std::max(red[0], red[1]) >= 0xFF00 &&
             std::equal(red, red + 2, green) && std::equal(red, red + 2, blue));
}

stored_page stored_fax_page(const memory_tiff& tiff, const read_context& file) {
    const auto coded =
        std::make_shared<result<tiff_fax_page>>(read_tiff_fax(tiff.get(), file.wanted.limits));
    stored_page stored{.coding = "CCITT", .size = tiff.size(), .bits_per_pel = 1, .decode = {}};
    if (*coded) {
        const tiff_fax_page& data = **coded;
        std::uint64_t bytes = 0;
        for (const auto& piece : data.pieces) {
            bytes += piece.size();
        }
        stored.coding =
            fax_coding(data.format) + ", " + counted(bytes, "byte") + " in " +
            counted(data.pieces.size(), TIFFIsTiled(tiff.get()) != 0 ? "tile" : "strip");
    }
    const bool coloured = *coded && has_coloured_palette(tiff);
    stored.decode = [coded, coloured, &wanted = file.wanted, &pool = file.pool] {
        page decoded = page_from(checked(decode_tiff_fax(
            checked(std::move(*coded)), fax_options_for({}, wanted), std::ref(pool))));
        if (coloured) {
            decoded.report(finding::tones,
                           "of the palette's two colours, the darker is taken as black "
                           "and the other as white");
        }
        return decoded;
    };
    return stored;
}

stored_page stored_sample_page(const memory_tiff& tiff, const read_context& file) {
    const auto compression = tiff.field<std::uint16_t>(TIFFTAG_COMPRESSION);
    const TIFFCodec* const codec = TIFFFindCODEC(compression);
    const auto bits = tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
    const auto channels = tiff.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
    return {.coding = "compression " +
                      (codec != nullptr ? codec->name : std::to_string(compression)) + ", " +
                      counted(channels, "sample") + " of " + counted(bits, "bit") + " a pel",
            .size = tiff.size(),
            .bits_per_pel = bits == 1 ? 1U : 8U,
            .decode = [bytes = file.bytes, allowed = file.wanted.limits,
                       directory = TIFFCurrentDirOffset(tiff.get())] {
                const memory_tiff own{bytes};
                if (TIFFCurrentDirOffset(own.get()) != directory &&
                    TIFFSetSubDirectory(own.get(), directory) == 0) {
                    throw failure("the TIFF directory cannot be read: " + take_tiff_error());
                }
                return read_tiff_samples(own, allowed);
            }};
}

stored_page stored_tiff_page(const memory_tiff& tiff, found_tags tags, const read_context& file) {
    stored_page stored =
        is_tiff_fax(tiff.get()) ? stored_fax_page(tiff, file) : stored_sample_page(tiff, file);
    std::string carrier;
    if (const auto text = tags.kept.find(tag::description);
        text != tags.kept.end() && is_carrier_tag(text->second)) {
        carrier = std::move(tags.kept.extract(text).mapped());
    }
    if (const result<carrier_tag> parsed = read_carrier_tag(carrier)) {
        stored.coding += ", carrying pipeline " + parsed->pipeline;
    }
    const orientation direction = tiff_orientation(tiff.get());
    if (direction != orientation::top_left) {
        stored.coding += ", orientation " + std::to_string(static_cast<unsigned>(direction));
    }
    stored.decode = [as_stored = std::move(stored.decode), carrier = std::move(carrier),
                     tags = std::move(tags), direction, density = tiff_resolution(tiff.get()),
                     &wanted = file.wanted] {
        page decoded = as_stored();
        decoded.resolution = density != no_tiff_resolution ? density : resolution{};
        decoded.findings.insert(decoded.findings.end(), tags.findings.begin(), tags.findings.end());
        attach_tags(decoded, tags.kept);
        if (!carrier.empty() && !wanted.carried) {
            restore_carried(decoded, carrier, wanted.limits);
        }
        turn_upright(decoded, direction, wanted.limits);
        return decoded;
    };
    return stored;
}

} // namespace

void read_tiff_file(const read_context& file) {
    const memory_tiff tiff{file.bytes};
    const std::size_t directories = std::max<std::size_t>(TIFFNumberOfDirectories(tiff.get()), 1);
    for (std::size_t number = 1; number <= directories; ++number) {
        take_tiff_error();
        if (number > 1 && TIFFReadDirectory(tiff.get()) == 0) {
            file.report(finding::damage,
                        "directory " + std::to_string(number) +
                            " of the TIFF file cannot be read, and its page is left out: " +
                            take_tiff_error());
        } else if (number > 1 &&
                   (tiff.field<std::uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0) {
            file.report(finding::loss, "a thumbnail is left out");
        } else {
            stored_page stored =
                stored_tiff_page(tiff, read_tags(tiff.get(), number - 1, directories), file);
            stored.progress = static_cast<double>(number) / static_cast<double>(directories);
            if (!file.found(std::move(stored))) {
                return;
            }
        }
    }
    if (TIFFLastDirectory(tiff.get()) == 0) {
        file.report(finding::damage,
                    "the TIFF file's chain of directories breaks or loops after number " +
                        std::to_string(directories) + ", so later pages may be lost");
    }
}

} // namespace pelpipe::cli
