#pragma once

#include <pelpipe/filters/detail/filter_probes.hpp>
#include <pelpipe/filters/resampler.hpp>
#include <pelpipe/stages/stage.hpp>

#include <cassert>
#include <cstdint>

namespace pelpipe {

/// Hands on the picture at a lower sampling rate, and interpolates what comes back.
template <detail::checked_resampler Resampler>
struct resample {
    using input = sample_plane;
    using output = sample_plane;
    static constexpr bool lossy = true;

    [[no_unique_address]] Resampler sampler{};

    template <coder_of<sample_plane> Next>
    void encode(gray_view picture, bit_writer& out, const Next& next) const {
        detail::send_policy(sampler, probe{picture.size()}, out);
        const gray_image reduced = sampler.reduce(picture);
        assert(reduced.size() == sampler.reduced_size(picture.size()) &&
               "the resampler's reduce gives another size than its reduced_size");
        assert(!reduced.size().empty() && "the resampler reduces the picture to nothing");
        next.encode(reduced.view(), out);
    }

    template <coder_of<sample_plane> Next>
    status decode(bit_reader& in, mutable_gray_view picture, const Next& next) const {
        const auto sent = detail::receive_policy(sampler, probe{picture.size()}, in);
        if (!sent) {
            return sent.error();
        }
        gray_image reduced{sent->reduced_size(picture.size())};
        assert(!reduced.size().empty() && "the resampler reduces the picture to nothing");
        const status done = next.decode(in, reduced.mutable_view());
        if (done) {
            sent->enlarge(reduced.view(), picture);
        }
        return done;
    }

private:
    using probe = detail::resampler_probe<std::uint8_t>;
};

} // namespace pelpipe
