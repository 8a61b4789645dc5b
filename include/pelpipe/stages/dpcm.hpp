#pragma once

#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/core/entropy.hpp>
#include <pelpipe/predictors/detail/predictor_probe.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>
#include <pelpipe/quantizers/detail/quantizer_stream.hpp>
#include <pelpipe/quantizers/quantizer.hpp>
#include <pelpipe/stages/detail/dpcm/picture_loop.hpp>
#include <pelpipe/stages/detail/dpcm/policy_stream.hpp>
#include <pelpipe/stages/detail/dpcm/segment_loop.hpp>
#include <pelpipe/stages/detail/dpcm/steps.hpp>
#include <pelpipe/stages/segment_map.hpp>
#include <pelpipe/stages/stage.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace pelpipe {

/// Adds to `errors` those that `predictor` makes on the original samples of `picture`.
template <detail::checked_untrained_predictor Predictor>
void count_errors(gray_view picture, const Predictor& predictor, error_histogram& errors) {
    detail::predict_samples(picture.size(), predictor, detail::counting_step{&errors, picture});
}

namespace detail {

inline double level_entropy(gray_view levels) {
    std::array<std::uint64_t, 256> counts{};
    for (std::size_t y = 0; y < levels.height(); ++y) {
        for (const std::uint8_t level : levels.row(y)) {
            ++counts[level];
        }
    }
    return entropy_bits(counts);
}

} // namespace detail

/// Differential pulse code modulation: predicts each sample from those that the decoder will have
/// rebuilt, and hands on the quantizer's level for the error. It takes any `sample_predictor` and
/// any `quantizer`.
template <detail::checked_predictor Predictor, detail::checked_quantizer Quantizer>
struct dpcm {
    using input = sample_plane;
    using output = symbol_plane;
    static constexpr bool lossy = lossy_policy<Quantizer>;

    [[no_unique_address]] Predictor predictor{};
    [[no_unique_address]] Quantizer quantizer{};

    template <std::same_as<segment_map>... Map, next_link<output, Map...> Next>
    void encode(gray_view picture, bit_writer& out, const Next& next, const Map&... map) const {
        const auto fitted_predictor = predictor_for(picture, out);
        const auto fitted_quantizer = quantizer_for(picture, fitted_predictor, out, map...);
        auto prepared = detail::prepare_quantizer(fitted_quantizer);
        if (!prepared) {
            out.fail(prepared.error());
            return;
        }
        // PCM quantizes samples, which have one sign, and a trained quantizer fits its errors.
        if constexpr (decltype(fitted_predictor)::reach > 0 && !trained_quantizer<Quantizer>) {
            detail::require_both_signs(fitted_quantizer, out);
        }
        gray_image levels{picture.size()};
        using step = detail::quantizing_step<std::remove_cvref_t<decltype(*prepared)>,
                                             detail::modular_quantizer<decltype(fitted_quantizer)>>;
        detail::sample_check<Predictor, Quantizer> check;
        detail::predict_samples(picture.size(), fitted_predictor,
                                check.watching(step{&*prepared, picture, levels}), map...);
        check.write(out);
        if constexpr (step::in_scan_order) {
            if (!prepared->sound()) {
                out.fail(detail::unsound_quantizer);
                return;
            }
        }

        // The papers rate DPCM by the entropy of its levels, and PCM by its coder's model.
        const bool measures = out.metering() && decltype(fitted_predictor)::reach > 0;
        if (measures) {
            out.add_entropy(detail::level_entropy(levels));
        }
        // Once this stage has reported, the links after it must add nothing.
        double* const total = out.meter_into(nullptr);
        out.meter_into(measures ? nullptr : total);
        next.encode(symbol_view{levels, prepared->levels()}, out, map...);
        out.meter_into(total);
    }

    template <std::same_as<segment_map>... Map, next_link<output, Map...> Next>
    status decode(bit_reader& in, mutable_gray_view picture, const Next& next,
                  const Map&... map) const {
        const auto fitted_predictor =
            detail::read_policy(predictor, detail::predictor_probe{picture.size()}, in);
        if (!fitted_predictor) {
            return fitted_predictor.error();
        }
        const auto fitted_quantizer =
            detail::read_policy(quantizer, detail::quantizer_probe{picture.size()}, in);
        if (!fitted_quantizer) {
            return fitted_quantizer.error();
        }
        auto prepared = detail::prepare_quantizer(*fitted_quantizer);
        if (!prepared) {
            return prepared.error();
        }
        detail::sample_check<Predictor, Quantizer> check;
        check.read(in);
        const status done =
            next.decode(in, mutable_symbol_view{picture, prepared->levels()}, map...);
        if (!done) {
            return done;
        }
        using prepared_type = std::remove_cvref_t<decltype(*prepared)>;
        // A table has an entry for every byte, but any other quantizer is handed the level.
        if constexpr (!std::same_as<prepared_type, detail::quantizer_lookup>) {
            detail::coded_parts{map...}.assert_valid({picture, prepared->levels()});
        }
        using step = detail::restoring_step<
            prepared_type,
            detail::modular_quantizer<std::remove_cvref_t<decltype(*fitted_quantizer)>>>;
        detail::predict_samples(picture.size(), *fitted_predictor,
                                check.watching(step{&*prepared, picture}), map...);
        // A link that changes the levels changes the samples too.
        return lossy_policy<Next> ? status{} : check.verify(in);
    }

private:
    auto predictor_for(gray_view picture, bit_writer& out) const {
        if constexpr (trained_sample_predictor<Predictor>) {
            return predictor.train(picture, out);
        } else {
            return detail::send_fresh(predictor, detail::predictor_probe{picture.size()}, out);
        }
    }

    template <untrained_sample_predictor Fitted, std::same_as<segment_map>... Map>
    auto quantizer_for(gray_view picture, const Fitted& fitted_predictor, bit_writer& out,
                       const Map&... map) const {
        if constexpr (trained_quantizer<Quantizer>) {
            error_histogram errors;
            detail::predict_samples(picture.size(), fitted_predictor,
                                    detail::counting_step{&errors, picture}, map...);
            return quantizer.train(errors, out);
        } else {
            return detail::send_fresh(quantizer, detail::quantizer_probe{picture.size()}, out);
        }
    }
};

} // namespace pelpipe
