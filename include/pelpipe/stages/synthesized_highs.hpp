#pragma once

#include <pelpipe/core/detail/all_below.hpp>
#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/core/subband_plane.hpp>
#include <pelpipe/filters/detail/filter_probes.hpp>
#include <pelpipe/filters/edge_operator.hpp>
#include <pelpipe/filters/resampler.hpp>
#include <pelpipe/stages/dpcm.hpp>

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// Sends the picture's edges, from which the receiver makes the highs: it integrates them, and
/// takes away what `LowPass`, the filter of the lows, lets through. `Magnitudes` is a quantizer
/// whose level 0 means no edge, which is symbol 0. Any other edge point is the symbol
/// 1 + direction + directions * (level - 1).
template <detail::checked_edge_operator Operator, detail::tabulated_quantizer Magnitudes,
          detail::checked_resampler<std::int32_t> LowPass>
struct synthesized_highs {
    using input = subband_plane;
    using output = symbol_plane;
    static constexpr bool lossy = true;

    [[no_unique_address]] Operator edges{};
    [[no_unique_address]] Magnitudes magnitudes{};
    [[no_unique_address]] LowPass low_pass{};

    /// The symbols that `encode` hands on. Each is less than `alphabet()`.
    [[nodiscard]] result<gray_image> symbols(gray_view picture) const {
        const auto table = detail::quantizer_lookup::of(magnitudes);
        if (const status usable = check(table); !usable) {
            return usable.error();
        }
        const plane<edge_point> found = edges.detect(picture);
        assert(found.size() == picture.size() && "the edge operator's detect gives another size");
        assert(has_known_directions(found) &&
               "the edge operator gives a direction that is not below its `directions`");
        gray_image marks{picture.size()};
        std::ranges::transform(found.pels(), marks.data(), [&lookup = *table](edge_point edge) {
            const unsigned level = lookup.quantize(edge.magnitude);
            const unsigned symbol = 1 + edge.direction + (Operator::directions * (level - 1));
            // A factor, to spare a branch for each pel.
            const unsigned is_edge = level != 0 ? 1 : 0;
            return static_cast<std::uint8_t>(is_edge * symbol);
        });
        return marks;
    }
    [[nodiscard]] unsigned alphabet() const { return alphabet_of(magnitudes.levels()); }

    template <coder_of<symbol_plane> Next>
    void encode(subband_view subband, bit_writer& out, const Next& next) const {
        const result<gray_image> marks = symbols(subband.picture);
        if (!marks) {
            out.fail(marks.error());
            return;
        }
        detail::send_policy(edges, detail::edge_probe{subband.picture.size()}, out);
        detail::send_policy(low_pass, low_pass_probe{subband.picture.size()}, out);
        detail::send_policy(magnitudes, detail::quantizer_probe{}, out);
        next.encode(symbol_view{*marks, alphabet()}, out);
    }

    template <coder_of<symbol_plane> Next>
    status decode(bit_reader& in, mutable_subband_view subband, const Next& next) const {
        const auto sent_edges =
            detail::receive_policy(edges, detail::edge_probe{subband.picture.size()}, in);
        if (!sent_edges) {
            return sent_edges.error();
        }
        const auto filter =
            detail::receive_policy(low_pass, low_pass_probe{subband.picture.size()}, in);
        if (!filter) {
            return filter.error();
        }
        const auto table = detail::receive_quantizer(magnitudes, in);
        status done = check(table);
        if (done) {
            done =
                next.decode(in, mutable_symbol_view{subband.picture, alphabet_of(table->levels())});
        }
        if (!done) {
            return done;
        }
        const plane<std::int32_t> sharp =
            sent_edges->integrate(edges_of(subband.picture, *table).view());
        assert(sharp.size() == subband.picture.size() &&
               "the edge operator's integrate gives another size");
        detail::assert_lows_cover(subband);
        plane<std::int32_t> blurred{sharp.size()};
        filter->enlarge(filter->reduce(sharp.view()).view(), blurred.mutable_view());
        constexpr int unit = edge_brightness_unit;
        for (std::size_t y = 0; y < sharp.height(); ++y) {
            const std::uint8_t* low = subband.lows.row(y).data();
            const std::int32_t* plus = sharp.row(y).data();
            const std::int32_t* minus = blurred.row(y).data();
            for (std::uint8_t& pel : subband.picture.row(y)) {
                const std::int32_t sum = (*low++ * unit) + *plus++ - *minus++;
                pel = static_cast<std::uint8_t>(detail::clip_sample((sum + (unit / 2)) / unit));
            }
        }
        return {};
    }

private:
    using low_pass_probe = detail::resampler_probe<std::int32_t>;

    static constexpr unsigned alphabet_of(unsigned levels) noexcept {
        return 1 + (Operator::directions * (levels - 1));
    }

    /// Where there is no edge, the direction means nothing.
    static bool has_known_directions(const plane<edge_point>& found) noexcept {
        return detail::all_below(found.pels(), Operator::directions, [](const edge_point& edge) {
            return static_cast<std::uint8_t>(edge.direction & -int{edge.magnitude != 0});
        });
    }

    static status check(const result<detail::quantizer_lookup>& table) noexcept {
        if (!table) {
            return table.error();
        }
        return alphabet_of(table->levels()) <= 256
                   ? status{}
                   : error{errc::invalid_argument, "directions times magnitudes is more than 255"};
    }

    static plane<edge_point> edges_of(gray_view marks, const detail::quantizer_lookup& table) {
        std::array<edge_point, 256> meaning{};
        for (unsigned i = 0; i + 1 < alphabet_of(table.levels()); ++i) {
            const int magnitude = table.restore(1 + (i / Operator::directions));
            meaning[i + 1] = {static_cast<std::uint8_t>(i % Operator::directions),
                              static_cast<std::uint8_t>(detail::clip_sample(magnitude))};
        }
        plane<edge_point> found{marks.size()};
        for (std::size_t y = 0; y < marks.height(); ++y) {
            std::ranges::transform(marks.row(y), found.row(y).begin(),
                                   [&](std::uint8_t symbol) { return meaning[symbol]; });
        }
        return found;
    }
};

} // namespace pelpipe
