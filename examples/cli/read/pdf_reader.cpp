#include "pdf_image.hpp"
#include "pdf_layers.hpp"
#include "reader.hpp"

#include "base/failure.hpp"
#include "base/pasting.hpp"
#include "base/scaled_samples.hpp"
#include "pdf/pdf_file.hpp"

#include <algorithm>
#include <memory>
#include <utility>

namespace pelpipe::cli {
namespace {

page upright_pdf_tile(const pdf_tile& tile, const read_settings& wanted) {
    page decoded = decode_pdf_image(tile.image, wanted);
    if (tile.image.alpha) {
        add_alpha(decoded, decode_pdf_image(*tile.image.alpha, wanted), wanted.limits);
    }
    turn_upright(decoded, to_orientation(tile.orientation), wanted.limits);
    return decoded;
}

page join_pdf_tiles(const pdf_page& shown, const read_settings& wanted) {
    page joined{bilevel_image{extent{shown.width, shown.height}}};
    for (const pdf_tile& tile : shown.tiles) {
        page part = upright_pdf_tile(tile, wanted);
        paste_pels(part, tile.shown.x, tile.shown.y, {tile.shown.width, tile.shown.height}, joined,
                   tile.x, tile.y, wanted.limits);
        take_account_of(part, joined);
    }
    if (!wanted.exact) {
        simplify(joined); // A crop may have cut off all the gray.
    }
    return joined;
}

bool is_one_whole_image(const pdf_page& shown) {
    return shown.tiles.size() == 1 &&
           extent{shown.tiles[0].image.width, shown.tiles[0].image.height}.area() ==
               extent{shown.width, shown.height}.area();
}

page pdf_page_picture(const pdf_page& shown, const read_settings& wanted) {
    if (!shown.layers.empty()) {
        return merge_pdf_layers(shown, wanted);
    }
    return is_one_whole_image(shown) ? upright_pdf_tile(shown.tiles[0], wanted)
                                     : join_pdf_tiles(shown, wanted);
}

page decode_pdf_page(const pdf_page& shown, read_settings wanted) {
    constexpr unsigned most_bits = 64; // Of RGB and alpha, to which tiles and masks may add up.
    wanted.exact =
        wanted.exact && !wanted.falls_back_on_gray({shown.width, shown.height}, most_bits);
    wanted.keeps_jpeg =
        wanted.keeps_jpeg && is_one_whole_image(shown) && !shown.tiles[0].image.alpha;
    page decoded = pdf_page_picture(shown, wanted);
    if (wanted.exact && shown.tiles.size() == 1 && !decoded.jpeg) {
        restore_maxval(decoded, shown.tiles[0].image.scaled_from);
    }
    if (const resolution density{shown.x_dpi, shown.y_dpi}; density.known()) {
        decoded.resolution = density;
    }
    decoded.findings.insert(decoded.findings.end(), shown.findings.begin(), shown.findings.end());
    return decoded;
}

std::string pdf_page_coding(const pdf_page& shown) {
    if (shown.tiles.empty()) {
        return shown.layers.empty() ? "blank" : pdf_layers_coding(shown);
    }
    const pdf_image& first = shown.tiles.front().image;
    std::string coding = pdf_coding(first);
    std::uint64_t bytes = 0;
    for (const pdf_tile& tile : shown.tiles) {
        bytes += tile.image.data.size();
        if (pdf_coding(tile.image) != coding) {
            coding = "several codings";
        }
    }
    return coding + (shown.tiles.size() > 1 ? ", " + counted(shown.tiles.size(), "tile") : "") +
           (first.filter != pdf_filter::none ? ", " + counted(bytes, "byte") : "");
}

stored_page stored_pdf_page(pdf_input& file, std::size_t index, const std::vector<finding>& losses,
                            const read_settings& wanted) {
    try {
        pdf_limits allowed = pdf_limits_for(wanted.limits);
        allowed.exact = wanted.exact;
        const auto shown = std::make_shared<pdf_page>(file.page(index, allowed));
        shown->findings.insert(shown->findings.end(), losses.begin(), losses.end());
        const unsigned layer_bits = has_colour_layer(*shown) ? 24 : 8;
        unsigned bits = shown->layers.empty() ? 1 : layer_bits;
        for (const pdf_tile& tile : shown->tiles) {
            const pdf_image& image = tile.image;
            bits = std::max({bits, image.bilevel() ? 1U : 8U, image.bits * image.components});
        }
        return {.coding = pdf_page_coding(*shown),
                .size = {shown->width, shown->height},
                .bits_per_pel = bits,
                .decode = [shown, &wanted] { return decode_pdf_page(*shown, wanted); }};
    } catch (const std::runtime_error& problem) {
        return unreadable_page(problem.what());
    }
}

} // namespace

void read_pdf_file(const read_context& file) {
    pdf_input input{as_text(file.bytes)};
    // The file's losses go with its pages, so that they are named only if a page is converted.
    std::vector<finding> losses;
    for (const finding& found : input.findings()) {
        if (found.what == finding::loss) {
            losses.push_back(found);
        } else {
            file.report(found.what, found.text);
        }
    }
    for (std::size_t i = 0; i < input.page_count(); ++i) {
        stored_page stored = stored_pdf_page(input, i, losses, file.wanted);
        stored.progress = static_cast<double>(i + 1) / static_cast<double>(input.page_count());
        if (!file.found(std::move(stored))) {
            return;
        }
    }
}

} // namespace pelpipe::cli
