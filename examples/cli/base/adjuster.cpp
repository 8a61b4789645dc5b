#include "adjuster.hpp"
#include "coloured_print.hpp"
#include "failure.hpp"

#include <pelpipe/filters/ordered_dither.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace pelpipe::cli {
namespace {

/// The pel of a side of `from` that lies under the middle of pel `i` of a side of `to`.
std::size_t nearest(std::size_t i, std::size_t from, std::size_t to) {
    return static_cast<std::size_t>((((2 * std::uint64_t{i}) + 1) * from) /
                                    (2 * std::uint64_t{to}));
}

template <class Image>
page_image stretched(const Image& from, extent size) {
    Image to{size};
    for (std::size_t y = 0; y < size.height; ++y) {
        const std::size_t from_y = nearest(y, from.height(), size.height);
        if (size.width == from.width()) {
            std::ranges::copy(from.row(from_y), to.row(y).begin());
            continue;
        }
        for (std::size_t x = 0; x < size.width; ++x) {
            const auto pel = from(nearest(x, from.width(), size.width), from_y);
            if constexpr (std::same_as<Image, bilevel_image>) {
                to.set(x, y, pel);
            } else {
                to(x, y) = pel;
            }
        }
    }
    return to;
}

page_image stretched(const multichannel_image& from, extent size) {
    const unsigned channels = from.format().channels;
    multichannel_image to{size, from.format()};
    std::vector<std::uint16_t> row(size.width * channels);
    for (std::size_t y = 0; y < size.height; ++y) {
        const std::size_t from_y = nearest(y, from.height(), size.height);
        for (std::size_t x = 0; x < size.width; ++x) {
            for (unsigned c = 0; c < channels; ++c) {
                row[(x * channels) + c] = from(nearest(x, from.width(), size.width), from_y, c);
            }
        }
        check(to.mutable_view().write_row(y, row));
    }
    return to;
}

void make_pels_square(page& picture, const limits& allowed) {
    resolution& density = picture.resolution;
    if (!density.known()) {
        picture.report(finding::note, "no resolution is given, so --square-pels needs --dpi");
        return;
    }
    const double finer = std::max(density.x, density.y);
    const auto scaled = [&](std::size_t side, double now) {
        return std::llround(std::min(static_cast<double>(side) * finer / now, 2.0 * max_side));
    };
    const extent size{scaled(picture.size().width, density.x),
                      scaled(picture.size().height, density.y)};
    if (size != picture.size()) {
        check(allowed.check(size, picture.bits_per_pel()));
        picture.image =
            std::visit([&](const auto& from) { return stretched(from, size); }, picture.image);
    }
    density.x = density.y = finer;
}

} // namespace

adjuster::adjuster(adjustments wanted, const limits& allowed)
    : wanted_(std::move(wanted)), allowed_(allowed) {
    if (wanted_.dither) {
        matrix_ = load_dither_matrix(*wanted_.dither);
    }
}

void adjuster::operator()(page& picture) const {
    picture.resolution = wanted_.dpi.value_or(picture.resolution);
    if (wanted_.needs_colour() && !wanted_.threshold) {
        // First, so that stretching takes no more memory than for a gray page.
        reduce_to_gray_keeping_print(picture, allowed_);
    }
    if (wanted_.square_pels) {
        make_pels_square(picture, allowed_);
    }
    if (wanted_.needs_colour() && wanted_.threshold) {
        reduce_to_print(picture);
    } else if (matrix_ || wanted_.threshold) {
        reduce_to_gray(picture);
    }
    const auto* const gray = std::get_if<gray_image>(&picture.image);
    if (gray != nullptr && matrix_) {
        picture.image = ordered_dither(*gray, *matrix_);
    } else if (gray != nullptr && wanted_.threshold) {
        picture.image = binarize(*gray, wanted_.threshold->level);
    }
    for (finding& found : picture.findings) {
        if (wanted_.for_scan && found.text == colour_reduced) {
            found.text += "; -p mixed-raster keeps it";
        }
    }
}

} // namespace pelpipe::cli
