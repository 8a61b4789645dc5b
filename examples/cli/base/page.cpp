#include "page.hpp"
#include "failure.hpp"
#include "page_builder.hpp"
#include "tiff_tags.hpp"

#include <catalogue.hpp>
#include <pelpipe/filters/ordered_dither.hpp>
#include <pelpipe/io/carrier_tag.hpp>

#include <algorithm>
#include <cctype>
#include <utility>

namespace pelpipe::cli {
namespace {

void reduce_if_two_level(page& picture) {
    const auto* const gray = std::get_if<gray_image>(&picture.image);
    if (gray != nullptr && !picture.rounded &&
        std::ranges::all_of(gray->pels(), [](std::uint8_t v) { return v == 0 || v == 255; })) {
        picture.image = binarize(*gray);
    }
}

void drop_unfit_profile(page& picture, metadata& tags) {
    const unsigned colours = colours_in(picture.format());
    const auto profile = tags.find(tag::icc_profile);
    if (profile != tags.end() && !profile_fits(profile->second, colours)) {
        picture.report(finding::loss, std::string{"the ICC profile is not for "} +
                                          (colours == 1 ? "gray" : "RGB") + ", and is left out");
        tags.erase(profile);
    }
}

} // namespace

page_image page_image_of(any_image image) {
    return std::visit([](auto& pels) { return page_image{std::move(pels)}; }, image);
}

any_view view_of(const page_image& image) {
    if (const auto* const bits = std::get_if<bilevel_image>(&image)) {
        return bits->view();
    }
    return std::get<gray_image>(image).view();
}

multichannel_view page::channels() const {
    if (const auto* const gray = std::get_if<gray_image>(&image)) {
        return multichannel_view::planar({gray->view()}, gray_format.maxval);
    }
    return std::get<multichannel_image>(image).view();
}

page page_from(any_image image, dropped_detail dropped, bool transparent) {
    page made{std::move(image)};
    if (transparent) {
        made.report(finding::tones, "what is transparent is laid over white");
    }
    if (dropped.colour) {
        made.report(finding::tones, std::string{colour_reduced});
    }
    if (dropped.depth) {
        made.report(finding::tones, "samples are rounded to 8 bits");
    }
    made.rounded = dropped.colour || dropped.depth;
    reduce_if_two_level(made);
    return made;
}

page exact_page(multichannel_image image) {
    page made{any_image{}};
    const auto bytes = [&] { return gray_view{image.samples8().data(), image.size()}; };
    if (image.format() == bilevel_format) {
        made.image = binarize(bytes(), 1);
    } else if (image.format() == gray_format) {
        made.image = gray_image{bytes()};
    } else {
        made.image = std::move(image);
    }
    return made;
}

void report_approximation(page& picture) {
    if (!picture.approximated.empty()) {
        picture.report(finding::tones, picture.approximated +
                                           " cannot be kept exactly, and is converted to " +
                                           (colours_in(picture.format()) == 1 ? "gray" : "RGB"));
    }
}

void attach_tags(page& picture, metadata tags) {
    drop_unfit_profile(picture, tags);
    for (const auto& [number, value] : tags) {
        if (value.empty() && !is_writable_tag(number, value)) {
            continue;
        }
        // A writer would take such a description for its own, and so would the next reader.
        const bool reserved = number == tag::description && is_carrier_tag(value);
        if (reserved || picture.tags.try_emplace(number, value).first->second != value) {
            picture.report(finding::loss, tags_left_out({tag_name(number)}));
        }
    }
}

void turn_upright(page& stored, orientation direction, const limits& allowed) {
    if (direction == orientation::top_left) {
        return;
    }
    check(allowed.check(upright(stored.size(), direction), stored.bits_per_pel()));
    if (const auto* const channels = std::get_if<multichannel_image>(&stored.image)) {
        stored.image = upright_channels(*channels, direction);
    } else {
        stored.image = std::visit([&](auto pels) { return page_image{upright(pels, direction)}; },
                                  view_of(stored.image));
    }
    if (stored.jpeg) {
        stored.jpeg->orientation = static_cast<unsigned>(direction);
    }
    if (is_transposed(direction)) {
        std::swap(stored.resolution.x, stored.resolution.y);
    }
}

void reduce_to_gray(page& picture) {
    if (!picture.multichannel()) {
        return;
    }
    const multichannel_view pels = picture.channels();
    read_settings reducing;
    reducing.limits = limits::none();
    page_builder builder{pels.size(), pels.format(), reducing};
    std::vector<std::uint16_t> row(pels.width() * pels.format().channels);
    for (std::size_t y = 0; y < pels.height(); ++y) {
        pels.read_row(y, row);
        builder.put(0, y, row);
    }
    page gray = std::move(builder).finish();
    picture.image = std::move(gray.image);
    picture.rounded = gray.rounded;
    picture.findings.insert(picture.findings.end(), gray.findings.begin(), gray.findings.end());
    drop_unfit_profile(picture, picture.tags);
}

void simplify(page& picture) {
    const multichannel_format format = picture.format();
    if (picture.multichannel() && format.sample_bytes() == 1) {
        const used_tones used = tones_in(picture.channels());
        const bool plain_rgb =
            format == multichannel_format{3, 255} && !picture.tags.contains(tag::icc_profile);
        if (!used.colour && !used.transparency && (!used.middle_tones || plain_rgb)) {
            reduce_to_gray(picture);
        }
    }
    reduce_if_two_level(picture);
}

void require_bilevel(page& picture, std::string_view taker) {
    reduce_to_gray(picture);
    reduce_if_two_level(picture);
    if (!picture.bilevel()) {
        throw failure("the picture has tones other than black and white, which " +
                      std::string{taker} + " cannot hold; give --threshold or --dither");
    }
}

void require_gray(page& picture, const limits& allowed) {
    reduce_to_gray(picture);
    if (!picture.bilevel()) {
        return;
    }
    const bilevel_view bits = std::get<bilevel_image>(picture.image);
    check(allowed.check(bits.size(), 8));
    gray_image gray{bits.size()};
    for (std::size_t y = 0; y < bits.height(); ++y) {
        const std::span<std::uint8_t> row = gray.row(y);
        for (std::size_t x = 0; x < row.size(); ++x) {
            row[x] = bits(x, y) ? 0 : 255;
        }
    }
    picture.image = std::move(gray);
}

void fit_to(const any_pipeline& chain, page& picture, const limits& allowed) {
    if (chain.input() == picture_type::bilevel) {
        require_bilevel(picture, chain.name());
    } else if (!chain.multichannel() || (picture.bilevel() && chain.lossy())) {
        require_gray(picture, allowed);
    } else if (const auto* const bits = std::get_if<bilevel_image>(&picture.image)) {
        picture.image = samples_of_bits(*bits, allowed);
    }
}

std::vector<std::uint8_t> encode_page(const any_pipeline& chain, const page& picture) {
    return checked(picture.multichannel() ? chain.encode_channels(picture.channels())
                                          : chain.encode(view_of(picture.image)));
}

page decode_page(const any_pipeline& chain, std::span<const std::uint8_t> stream, extent size,
                 const limits& allowed) {
    return chain.multichannel() ? exact_page(checked(chain.decode_channels(stream, size, allowed)))
                                : page{checked(chain.decode(stream, size, allowed))};
}

const any_pipeline& named_pipeline(std::string_view name) {
    if (const any_pipeline* const found = find_pipeline(catalogue(), name)) {
        return *found;
    }
    std::string as_alias;
    for (const char c : name) {
        if (c != '_' && c != ':') {
            as_alias += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
        } else if (!as_alias.ends_with('-')) {
            as_alias += '-';
        }
    }
    const bool near = find_pipeline(catalogue(), as_alias) != nullptr;
    throw usage_error("no pipeline is named '" + std::string{name} + "'; " +
                      (near ? "it is written " + as_alias : "`pelpipe list` gives the names"));
}

bool is_plain_fax(const any_pipeline& chain) {
    return chain.name() == "g3-1d" || chain.name() == "g3-2d" || chain.name() == "g4";
}

} // namespace pelpipe::cli
