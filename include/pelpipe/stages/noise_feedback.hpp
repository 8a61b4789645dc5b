#pragma once

#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/stages/dpcm.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// PCM that adds the quantizing errors of earlier pels to each sample. That moves the noise to
/// high frequencies, and keeps the local mean right. `Weights` is a predictor whose weights add up
/// to one, and is applied to those errors. The receiver is that of plain PCM.
template <detail::checked_untrained_predictor Weights, detail::tabulated_quantizer Quantizer>
    requires(Weights::reach > 0)
struct noise_feedback {
    using input = sample_plane;
    using output = symbol_plane;
    static constexpr bool lossy = true;

    [[no_unique_address]] Weights weights{};
    [[no_unique_address]] Quantizer quantizer{};

    template <coder_of<symbol_plane> Next>
    void encode(gray_view picture, bit_writer& out, const Next& next) const {
        const auto table = detail::send_quantizer(quantizer, out);
        if (!table) {
            return;
        }
        gray_image levels{picture.size()};
        // The prediction loop keeps samples, so each error is kept as its distance from mid-gray.
        detail::predict_samples(
            picture.size(), weights,
            [&lookup = *table, picture, to = levels.mutable_view()](int fed, std::size_t x,
                                                                    std::size_t y) {
                const int wanted = detail::clip_sample(picture(x, y) + fed - detail::mid_gray);
                const auto choice = lookup.choose(wanted);
                to(x, y) = choice.level;
                return detail::rebuild<false>(detail::mid_gray, wanted - choice.restored);
            });
        next.encode(symbol_view{levels, table->levels()}, out);
    }

    template <coder_of<symbol_plane> Next>
    status decode(bit_reader& in, mutable_gray_view picture, const Next& next) const {
        return dpcm<no_prediction, Quantizer>{{}, quantizer}.decode(in, picture, next);
    }
};

} // namespace pelpipe
