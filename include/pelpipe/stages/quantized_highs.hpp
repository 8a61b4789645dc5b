#pragma once

#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/core/subband_plane.hpp>
#include <pelpipe/stages/dpcm.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe {

namespace detail {

/// Renumbers a quantizer's levels in a ring, so that the one for 0 is level 0.
inline quantizer_lookup zero_first(const quantizer_lookup& source) noexcept {
    struct ring {
        const quantizer_lookup* table;

        [[nodiscard]] unsigned levels() const noexcept { return table->levels(); }
        [[nodiscard]] unsigned quantize(int value) const noexcept {
            return (table->quantize(value) + levels() - table->quantize(0)) % levels();
        }
        [[nodiscard]] int restore(unsigned level) const noexcept {
            return table->restore((level + table->quantize(0)) % levels());
        }
    };
    return *quantizer_lookup::of(ring{&source});
}

} // namespace detail

/// The picture less the lows, quantized. A pel that the lows have right gives the symbol 0.
template <detail::tabulated_quantizer Quantizer>
struct quantized_highs {
    using input = subband_plane;
    using output = symbol_plane;
    static constexpr bool lossy = lossy_policy<Quantizer>;

    [[no_unique_address]] Quantizer quantizer{};

    template <coder_of<symbol_plane> Next>
    void encode(subband_view subband, bit_writer& out, const Next& next) const {
        const auto sent = detail::send_quantizer(quantizer, out);
        if (!sent) {
            return;
        }
        const detail::quantizer_lookup table = detail::zero_first(*sent);
        detail::require_both_signs(quantizer, out);
        detail::assert_lows_cover(subband);
        gray_image levels{subband.picture};
        for (std::size_t y = 0; y < levels.height(); ++y) {
            const std::uint8_t* low = subband.lows.row(y).data();
            for (std::uint8_t& pel : levels.row(y)) {
                pel = table.choose(pel - *low++).level;
            }
        }
        next.encode(symbol_view{levels, table.levels()}, out);
    }

    template <coder_of<symbol_plane> Next>
    status decode(bit_reader& in, mutable_subband_view subband, const Next& next) const {
        const auto sent = detail::receive_quantizer(quantizer, in);
        if (!sent) {
            return sent.error();
        }
        const detail::quantizer_lookup table = detail::zero_first(*sent);
        detail::assert_lows_cover(subband);
        const status done = next.decode(in, mutable_symbol_view{subband.picture, table.levels()});
        for (std::size_t y = 0; done && y < subband.picture.height(); ++y) {
            const std::uint8_t* low = subband.lows.row(y).data();
            for (std::uint8_t& pel : subband.picture.row(y)) {
                pel = detail::rebuild<detail::modular_quantizer<Quantizer>>(*low++,
                                                                            table.restore(pel));
            }
        }
        return done;
    }
};

} // namespace pelpipe
