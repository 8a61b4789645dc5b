#pragma once

#include <pelpipe/bits/multichannel_plane.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/core/detail/rescaled.hpp>
#include <pelpipe/segmenters/page_layers.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe {

/// Codes a gray or colour page as a mask, an ink and a background, each with a coder of its own.
/// The page comes back in its own format, but opaque, and with the tones of 8 bits.
template <layer_separator Separator, coder_of<bit_plane> Mask, coder_of<multichannel_plane> Ink,
          coder_of<multichannel_plane> Background = Ink>
struct raster_layers {
    using input = multichannel_plane;
    static constexpr bool lossy = true;

    [[no_unique_address]] Separator separator{};
    Mask mask{};
    Ink ink{};
    Background background{};

    void encode(const multichannel_view& page, bit_writer& out) const {
        if (!detail::has_samples_to_code(page, out)) {
            return;
        }
        const page_layers layers = separator.separate(page);
        if (const status sound = check(layers, page); !sound) {
            out.fail(sound.error());
            return;
        }
        out.put(static_cast<unsigned>(layers.ink_scale), field_bits);
        out.put(static_cast<unsigned>(layers.background_scale), field_bits);
        out.put(layers.background.format().channels, field_bits);
        // Each layer has a measure of its own, and their sum would mean nothing.
        double* const total = out.meter_into(nullptr);
        mask.encode(layers.mask.view(), out);
        ink.encode(layers.ink.view(), out);
        background.encode(layers.background.view(), out);
        out.meter_into(total);
    }

    status decode(bit_reader& in, const mutable_multichannel_view& page) const {
        if (!page.check() || page.size().empty()) {
            return page.check();
        }
        page_layers layers;
        layers.ink_scale = in.get(field_bits);
        layers.background_scale = in.get(field_bits);
        const multichannel_format format{.channels = in.get(field_bits)};
        if (layers.ink_scale == 0 || layers.background_scale == 0) {
            return in.fault(errc::bad_header, "a layer's scale is 0");
        }
        if (format.channels != 1 && format.channels != colours_in(page.format())) {
            return in.fault(errc::bad_header, "the layers have other channels than the page");
        }
        layers.mask = bilevel_image{page.size()};
        layers.ink =
            multichannel_image{detail::ink::grid_of(page.size(), layers.ink_scale), format};
        layers.background =
            multichannel_image{detail::ink::grid_of(page.size(), layers.background_scale), format};
        status done = mask.decode(in, layers.mask.mutable_view());
        done = done && !in.overrun() ? ink.decode(in, layers.ink.mutable_view()) : done;
        done =
            done && !in.overrun() ? background.decode(in, layers.background.mutable_view()) : done;
        if (!done || in.overrun()) {
            return done ? in.truncation() : done;
        }
        return copy_into(layers.picture(), page);
    }

private:
    static constexpr unsigned field_bits = 8;

    static constexpr unsigned colours_in(multichannel_format format) noexcept {
        return format.channels >= 3 ? 3 : 1;
    }

    static status check(const page_layers& layers, const multichannel_view& page) noexcept {
        if (layers.mask.size() != page.size()) {
            return error{errc::invalid_argument, "the mask is not the size of the page"};
        }
        if (layers.background.format().channels > colours_in(page.format())) {
            return error{errc::invalid_argument, "the layers have more colours than the page"};
        }
        return layers.check();
    }

    static status copy_into(const multichannel_image& picture,
                            const mutable_multichannel_view& page) {
        const auto [channels, maxval] = page.format();
        const unsigned step = picture.format().channels == 1 ? 0 : 1;
        // Alpha, if there is any, keeps this value.
        std::vector<std::uint16_t> row(page.width() * channels, static_cast<std::uint16_t>(maxval));
        status done;
        for (std::size_t y = 0; done && y < page.height(); ++y) {
            for (std::size_t x = 0; x < page.width(); ++x) {
                for (unsigned c = 0; c < colours_in(page.format()); ++c) {
                    row[(x * channels) + c] = static_cast<std::uint16_t>(
                        detail::rescaled(picture(x, y, c * step), 255, maxval));
                }
            }
            done = page.write_row(y, row);
        }
        return done;
    }
};

} // namespace pelpipe
