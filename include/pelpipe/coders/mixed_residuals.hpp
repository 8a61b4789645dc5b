#pragma once

#include <pelpipe/coders/arithmetic_symbols.hpp>
#include <pelpipe/coders/detail/residuals/count_tables.hpp>
#include <pelpipe/coders/detail/residuals/repeat_tables.hpp>
#include <pelpipe/coders/detail/residuals/residual_model.hpp>
#include <pelpipe/coders/sample_context.hpp>
#include <pelpipe/core/detail/next_window.hpp>
#include <pelpipe/core/multichannel_format.hpp>

#include <algorithm>

namespace pelpipe {

/// The contexts in which `mixed_residuals` counts how often each sample comes.
template <sample_context... Contexts>
    requires(sizeof...(Contexts) <= 8)
struct counts_in {
    using counts = detail::count_tables<Contexts...>;
};

/// The contexts in which `mixed_residuals` expects the last sample to come again.
template <sample_context... Contexts>
    requires(sizeof...(Contexts) >= 1 && sizeof...(Contexts) <= 8)
struct repeats_in {
    using repeats = detail::repeat_tables<Contexts...>;
};

/// The smallest coder for `channel_dpcm` with `exact_quantizer` or `near_lossless`. It mixes bell
/// curves around the predictor's guesses, whose width it forecasts, with the counts of a
/// `counts_in`. Where the samples of a `repeats_in` have proved reliable, it offers those first.
///
/// After any other stage or quantizer it is not told the samples, and is `arithmetic_symbols<>`.
template <class Counts, class Repeats>
    requires requires {
        typename Counts::counts;
        typename Repeats::repeats;
    }
class mixed_residuals {
    using model = detail::residual_model<typename Counts::counts, typename Repeats::repeats>;

public:
    using input = symbol_plane;
    static constexpr int reach =
        std::max({detail::error_forecast::reach, Counts::counts::reach, Repeats::repeats::reach});
    static constexpr bool needs_even_steps = true;

    class encoder {
    public:
        encoder(extent size, multichannel_format format, bit_writer& out)
            : model_(size, format), out_(out) {}

        void start_channel(unsigned channel, unsigned /*levels*/) { model_.start_channel(channel); }
        void expect(detail::next_window next) noexcept { model_.expect(next.window); }
        void put(const auto& pel, unsigned level) {
            model_.code(detail::range_channel{out_}, pel, pel.sample_of(level));
        }
        void finish() { out_.finish(); }

    private:
        model model_;
        detail::range_encoder out_;
    };

    class decoder {
    public:
        decoder(extent size, multichannel_format format, bit_reader& in)
            : model_(size, format), bits_(&in), in_(in) {}

        void start_channel(unsigned channel, unsigned /*levels*/) { model_.start_channel(channel); }
        void expect(detail::next_window next) noexcept { model_.expect(next.window); }
        unsigned get(const auto& pel) {
            return pel.level_of(model_.code(detail::range_channel{in_}, pel, 0));
        }
        [[nodiscard]] bool exhausted() const noexcept { return in_.exhausted(); }
        [[nodiscard]] status finish() const noexcept { return in_.finish(*bits_); }

    private:
        model model_;
        const bit_reader* bits_;
        detail::range_decoder in_;
    };

    static encoder pel_encoder(extent size, multichannel_format format, bit_writer& out) {
        return {size, format, out};
    }
    static decoder pel_decoder(extent size, multichannel_format format, bit_reader& in) {
        return {size, format, in};
    }

    static void encode(symbol_view plane, bit_writer& out) {
        arithmetic_symbols<>{}.encode(plane, out);
    }
    static status decode(bit_reader& in, mutable_symbol_view plane) {
        return arithmetic_symbols<>{}.decode(in, plane);
    }
};

} // namespace pelpipe
