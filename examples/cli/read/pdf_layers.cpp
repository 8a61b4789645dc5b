#include "pdf_layers.hpp"
#include "pdf_image.hpp"
#include "pdf_samples.hpp"

#include "base/failure.hpp"
#include "base/pasting.hpp"
#include "base/stretched_rows.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace pelpipe::cli {
namespace {

/// Viewers smooth a picture that they enlarge up to this much, even if it does not ask for that.
constexpr double always_smoothed = 2;

stretched_rows rows_on_page(const page& part, const pdf_layer& layer, bool is_paint) {
    const auto side = [&](pdf_span span, std::size_t pels, std::size_t first, std::size_t count) {
        const bool slight = span.length <= always_smoothed * static_cast<double>(pels);
        return stretch{span.length, static_cast<double>(first) - span.start, count,
                       is_paint && (layer.interpolated || slight)};
    };
    return {part.channels(),
            side(layer.across, part.size().width, layer.shown.x, layer.shown.width),
            side(layer.down, part.size().height, layer.shown.y, layer.shown.height)};
}

class layer_painter {
public:
    layer_painter(const pdf_page& shown, const read_settings& wanted)
        : wanted_(&wanted), format_{wanted.exact && has_colour_layer(shown) ? 3U : 1U, 255} {
        const extent size{shown.width, shown.height};
        check(wanted.limits.check(size, format_.bits_per_pel()));
        pels_ = multichannel_image{size, format_};
        std::ranges::fill(pels_.samples8(), std::uint8_t{255});
    }

    void paint(const pdf_layer& layer) {
        page colours = paint_of(layer);
        prepare(colours, layer, format_);
        page mask{gray_image{extent{1, 1}, 0}};
        if (layer.mask) {
            mask = decode_pdf_image(*layer.mask, *wanted_);
            prepare(mask, layer, gray_format);
        }
        const auto [left, top, width, height] = layer.shown;
        stretched_rows colour_rows = rows_on_page(colours, layer, true);
        stretched_rows mask_rows = rows_on_page(mask, layer, false);
        const std::size_t channels = format_.channels;
        for (std::size_t y = 0; y < height; ++y) {
            const std::span<const float> colour = colour_rows(y);
            const std::span<const float> clear = mask_rows(y);
            const std::span<std::uint8_t> row =
                pels_.samples8().subspan((((top + y) * pels_.width()) + left) * channels);
            for (std::size_t x = 0; x < width; ++x) {
                const float kept = clear[x] / 255;
                for (std::size_t i = x * channels; kept < 1 && i < (x + 1) * channels; ++i) {
                    row[i] = nearest_sample(colour[i] +
                                            (kept * (static_cast<float>(row[i]) - colour[i])));
                }
            }
        }
    }

    page finish() && {
        page merged = exact_page(std::move(pels_));
        attach_tags(merged, std::exchange(account_.tags, {}));
        take_account_of(account_, merged);
        if (!wanted_->exact) {
            simplify(merged);
        }
        return merged;
    }

private:
    static std::uint8_t nearest_sample(float level) {
        return static_cast<std::uint8_t>((static_cast<int>(2 * level) + 1) / 2);
    }

    [[nodiscard]] page paint_of(const pdf_layer& layer) const {
        if (layer.image) {
            return decode_pdf_image(*layer.image, *wanted_);
        }
        return painted({1, 1}, {layer.colour}, *wanted_,
                       [](std::size_t, std::vector<std::uint16_t>& indices) { indices = {0}; });
    }

    void prepare(page& part, const pdf_layer& layer, multichannel_format format) {
        if (part.format().maxval > format.maxval) {
            part.report(finding::tones, "samples are rounded to 8 bits");
            part.rounded = true;
        }
        turn_upright(part, to_orientation(layer.orientation), wanted_->limits);
        widen(part, format, wanted_->limits);
        const auto profile = part.tags.find(tag::icc_profile);
        if (profile != part.tags.end() &&
            account_.tags.insert(*profile).first->second != profile->second) {
            part.report(finding::loss, "the ICC profile of a layer is left out");
        }
        take_account_of(part, account_);
    }

    const read_settings* wanted_;
    multichannel_format format_;
    multichannel_image pels_;
    page account_{any_image{}}; ///< The tags and findings of all the parts.
};

} // namespace

page merge_pdf_layers(const pdf_page& shown, const read_settings& wanted) {
    layer_painter painter{shown, wanted};
    for (const pdf_layer& layer : shown.layers) {
        painter.paint(layer);
    }
    return std::move(painter).finish();
}

bool has_colour_layer(const pdf_page& shown) {
    return std::ranges::any_of(shown.layers, [](const pdf_layer& layer) {
        return layer.image ? !is_gray_image(*layer.image) : !is_gray(layer.colour);
    });
}

std::string pdf_layers_coding(const pdf_page& shown) {
    std::vector<std::string> codings;
    std::uint64_t bytes = 0;
    bool lossy = false;
    for (const pdf_layer& layer : shown.layers) {
        for (const std::optional<pdf_image>* const part : {&layer.image, &layer.mask}) {
            if (!*part) {
                continue;
            }
            const pdf_image& image = **part;
            bytes += image.data.size();
            lossy = lossy || image.filter == pdf_filter::jpeg;
            if (std::ranges::count(codings, pdf_coding(image)) == 0) {
                codings.push_back(pdf_coding(image));
            }
        }
    }
    std::string words = "mixed raster";
    for (const std::string& coding : codings) {
        words += (&coding == codings.data() ? " of " : " and ") + coding;
    }
    return words + ", " + counted(bytes, "byte") + (lossy ? ", lossy" : "");
}

} // namespace pelpipe::cli
