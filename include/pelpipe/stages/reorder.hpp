#pragma once

#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/orderers/picture_orderer.hpp>
#include <pelpipe/stages/stage.hpp>

#include <algorithm>
#include <cassert>
#include <cstddef>

namespace pelpipe {

namespace detail {

inline void clear_spare_bits(mutable_bilevel_view picture) noexcept {
    for (std::size_t y = 0; picture.width() % 8 != 0 && y < picture.height(); ++y) {
        picture.row(y).back() &= last_byte_mask(picture.width());
    }
}

/// Has the orderer restore noise of the picture's size.
struct orderer_probe {
    static constexpr const char* mismatch = "the stream was coded with another orderer";

    extent size;

    template <picture_orderer Orderer>
    fingerprint operator()(const Orderer& orderer) const {
        bilevel_image noise{size};
        probe_noise{}.fill(noise.bytes());
        clear_spare_bits(noise);
        bilevel_image restored{size};
        orderer.restore(noise.view(), restored.mutable_view());
        clear_spare_bits(restored);
        return fingerprint{restored.bytes()};
    }
};

/// Never holds more of the reordered picture than a few bands.
template <picture_orderer Bands, row_coder Next>
void encode_by_bands(const Bands& bands, bilevel_view picture, bit_writer& out, const Next& next) {
    assert(bands.band_height() != 0 && "the orderer's band_height is 0");
    // Spreads the cost of a call to the orderer over many bands. It has no effect on the stream.
    constexpr std::size_t lines_at_once = 256;
    const std::size_t lines =
        bands.band_height() * std::max<std::size_t>(1, lines_at_once / bands.band_height());
    bilevel_image strip{extent{picture.width(), std::min(lines, picture.height())}};
    auto encoder = next.row_encoder(picture.width(), out);
    for (std::size_t top = 0; top < picture.height(); top += lines) {
        const std::size_t count = std::min(lines, picture.height() - top);
        bands.reorder(picture.rows(top, count), strip.mutable_view().rows(0, count));
        for (std::size_t y = 0; y < count; ++y) {
            encoder.put_row(strip.row(y));
        }
    }
    encoder.finish();
}

template <picture_orderer Orderer, coder_of<bit_plane> Next>
void encode_reordered(const Orderer& orderer, bilevel_view picture, bit_writer& out,
                      const Next& next) {
    if constexpr (band_orderer<Orderer> && row_coder<Next>) {
        // A coder measures the entropy only of a whole picture.
        if (!out.metering()) {
            encode_by_bands(orderer.for_width(picture.width()), picture, out, next);
            return;
        }
    }
    bilevel_image reordered{picture.size()};
    orderer.reorder(picture, reordered.mutable_view());
    next.encode(reordered.view(), out);
}

template <picture_orderer Orderer, coder_of<bit_plane> Next>
status decode_reordered(const Orderer& orderer, bit_reader& in, mutable_bilevel_view picture,
                        const Next& next) {
    if constexpr (band_orderer<Orderer>) {
        if (const status done = next.decode(in, picture); !done) {
            return done;
        }
        orderer.for_width(picture.width()).restore(picture, picture);
    } else {
        bilevel_image reordered{picture.size()};
        if (const status done = next.decode(in, reordered.mutable_view()); !done) {
            return done;
        }
        orderer.restore(reordered.view(), picture);
    }
    clear_spare_bits(picture);
    return {};
}

template <class Orderer>
concept checked_picture_orderer =
    picture_orderer<Orderer> || trained_picture_orderer<Orderer> ||
    slip_among<Orderer, member::reorder(bilevel_view, mutable_bilevel_view),
               member::restore(bilevel_view, mutable_bilevel_view)> ||
    slip_among<Orderer, member::train(bilevel_view, bit_writer&),
               member::read(bit_reader&, extent)>;

} // namespace detail

/// Rearranges the pels of a two-level picture, so that the coder after it does better. It takes a
/// `picture_orderer` or a `trained_picture_orderer`.
template <detail::checked_picture_orderer Orderer>
struct reorder {
    using input = bit_plane;
    using output = bit_plane;
    static constexpr bool lossy = lossy_policy<Orderer>;

    [[no_unique_address]] Orderer orderer{};

    template <coder_of<bit_plane> Next>
    void encode(bilevel_view picture, bit_writer& out, const Next& next) const {
        if constexpr (trained_picture_orderer<Orderer>) {
            detail::encode_reordered(orderer.train(picture, out), picture, out, next);
        } else {
            detail::send_policy(orderer, detail::orderer_probe{picture.size()}, out);
            detail::encode_reordered(orderer, picture, out, next);
        }
    }

    template <coder_of<bit_plane> Next>
    status decode(bit_reader& in, mutable_bilevel_view picture, const Next& next) const {
        if constexpr (trained_picture_orderer<Orderer>) {
            const auto chosen = orderer.read(in, picture.size());
            return chosen ? detail::decode_reordered(*chosen, in, picture, next) : chosen.error();
        } else {
            const auto sent =
                detail::receive_policy(orderer, detail::orderer_probe{picture.size()}, in);
            if (!sent) {
                return sent.error();
            }
            return detail::decode_reordered(*sent, in, picture, next);
        }
    }
};

} // namespace pelpipe
