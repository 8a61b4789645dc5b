#pragma once

#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/predictors/detail/predictor_probe.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>
#include <pelpipe/stages/detail/dpcm/picture_loop.hpp>
#include <pelpipe/stages/detail/dpcm/policy_stream.hpp>
#include <pelpipe/stages/stage.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// A prefilter that multiplies detail by `Gain`, and the postfilter that undoes it and so damps
/// the noise of the stages between. Detail is a sample's distance from what `Smooth` predicts.
template <detail::checked_untrained_predictor Smooth, int Gain = 2>
    requires(Gain >= 1 && Gain <= 255) &&
            (!adaptive_predictor<Smooth> ||
             detail::emphasis_takes_no_adaptive_predictor<Smooth>::value)
struct emphasis {
    using input = sample_plane;
    using output = sample_plane;
    /// Detail that would leave 0 to 255 is clipped.
    static constexpr bool lossy = true;

    [[no_unique_address]] Smooth smooth{};

    template <coder_of<sample_plane> Next>
    void encode(gray_view picture, bit_writer& out, const Next& next) const {
        const Smooth fresh =
            detail::send_fresh(smooth, detail::predictor_probe{picture.size()}, out);
        gray_image sharp{picture.size()};
        // Predicting from what the postfilter will give makes up for clipping at the next pels.
        detail::predict_samples(
            picture.size(), fresh,
            [picture, to = sharp.mutable_view()](int guess, std::size_t x, std::size_t y) {
                const int sent = detail::clip_sample(guess + (Gain * (picture(x, y) - guess)));
                to(x, y) = static_cast<std::uint8_t>(sent);
                return damped(guess, sent);
            });
        next.encode(sharp.view(), out);
    }

    template <coder_of<sample_plane> Next>
    status decode(bit_reader& in, mutable_gray_view picture, const Next& next) const {
        const auto sent =
            detail::receive_fresh(smooth, detail::predictor_probe{picture.size()}, in);
        if (!sent) {
            return sent.error();
        }
        const status done = next.decode(in, picture);
        if (done) {
            detail::predict_samples(picture.size(), *sent,
                                    [picture](int guess, std::size_t x, std::size_t y) {
                                        return picture(x, y) = damped(guess, picture(x, y));
                                    });
        }
        return done;
    }

private:
    static constexpr std::uint8_t damped(int guess, int sent) noexcept {
        return static_cast<std::uint8_t>(guess + ((sent - guess) / Gain));
    }
};

} // namespace pelpipe
