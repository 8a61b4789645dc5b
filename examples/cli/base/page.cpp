#include "page.hpp"
#include "failure.hpp"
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

} // namespace

page page_from(any_image image, dropped_detail dropped, bool transparent) {
    page made{std::move(image)};
    if (transparent) {
        made.report(finding::tones, "what is transparent is laid over white");
    }
    if (dropped.colour) {
        made.report(finding::tones, "colour is reduced to gray");
    }
    if (dropped.depth) {
        made.report(finding::tones, "samples are rounded to 8 bits");
    }
    made.rounded = dropped.colour || dropped.depth;
    reduce_if_two_level(made);
    return made;
}

void attach_tags(page& picture, metadata tags) {
    constexpr std::size_t colour_space_at = 16; // ICC.1, section 7.2.6.
    const auto profile = tags.find(tag::icc_profile);
    if (profile != tags.end() && profile->second.find("GRAY", colour_space_at) != colour_space_at) {
        picture.report(finding::loss, "the ICC profile is not for gray, and is left out");
        tags.erase(profile);
    }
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
    check(allowed.check(upright(stored.size(), direction), stored.bilevel() ? 1 : 8));
    stored.image = std::visit([&](auto picture) { return any_image{upright(picture, direction)}; },
                              view_of(stored.image));
    if (is_transposed(direction)) {
        std::swap(stored.resolution.x, stored.resolution.y);
    }
}

void require_bilevel(page& picture, std::string_view taker) {
    reduce_if_two_level(picture);
    if (!picture.bilevel()) {
        throw failure("the picture has tones other than black and white, which " +
                      std::string{taker} + " cannot hold; give --threshold or --dither");
    }
}

void require_gray(page& picture, const limits& allowed) {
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
    } else {
        require_gray(picture, allowed);
    }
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
