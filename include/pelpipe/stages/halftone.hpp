#pragma once

#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/core/dither_matrix.hpp>
#include <pelpipe/filters/detail/undither.hpp>
#include <pelpipe/filters/halftoner.hpp>
#include <pelpipe/stages/stage.hpp>

namespace pelpipe {

namespace detail {

template <class Halftoner>
concept checked_halftoner =
    halftoner<Halftoner> || slip_among<Halftoner, member::to_bits(gray_view)>;

using restore_call = member::restore(bilevel_view, mutable_gray_view);

/// A `restore` that cannot be called as it should is an error, and not passed over.
template <class Halftoner>
concept has_way_back = (has_member<Halftoner, restore_call> || requires { &Halftoner::restore; }) &&
                       needs_member<Halftoner, restore_call>;

/// Has the halftoner restore noise of the picture's size.
struct halftoner_probe {
    static constexpr const char* mismatch = "the stream was coded with another halftoner";

    extent size;

    template <halftoner Halftoner>
    fingerprint operator()(const Halftoner& method) const {
        bilevel_image noise{size};
        probe_noise{}.fill(noise.bytes());
        gray_image restored{size};
        method.restore(noise.view(), restored.mutable_view());
        return fingerprint{restored.pels()};
    }
};

} // namespace detail

/// Hands on a gray picture as the two-level one that a `halftoner` makes of it. The way back is the
/// halftoner's `restore`, or if it has none, a blur over five pels each way.
template <detail::checked_halftoner Halftoner>
struct halftone {
    using input = sample_plane;
    using output = bit_plane;
    static constexpr bool lossy = true;

    [[no_unique_address]] Halftoner method{};

    template <coder_of<bit_plane> Next>
    void encode(gray_view picture, bit_writer& out, const Next& next) const {
        const bilevel_image bits = method.to_bits(picture);
        if (bits.size() != picture.size()) {
            out.fail({errc::invalid_argument, "the halftoner changes the size of the picture"});
            return;
        }
        if constexpr (restores) {
            detail::send_policy(method, detail::halftoner_probe{picture.size()}, out);
        }
        next.encode(bits.view(), out);
    }

    template <coder_of<bit_plane> Next>
    status decode(bit_reader& in, mutable_gray_view picture, const Next& next) const {
        const result<Halftoner> sent = received(in, picture.size());
        if (!sent) {
            return sent.error();
        }
        bilevel_image bits{picture.size()};
        if (const status done = next.decode(in, bits.mutable_view()); !done) {
            return done;
        }
        if constexpr (restores) {
            sent->restore(bits.view(), picture);
        } else {
            detail::blur_halftone(bits, picture);
        }
        return {};
    }

private:
    static constexpr bool restores = detail::has_way_back<Halftoner>;

    /// Only a halftoner with its own way back is run by the decoder, and so is in the stream.
    result<Halftoner> received([[maybe_unused]] bit_reader& in,
                               [[maybe_unused]] extent size) const {
        if constexpr (restores) {
            return detail::receive_policy(method, detail::halftoner_probe{size}, in);
        } else {
            return method;
        }
    }
};

/// Ordered dither as a stage. What comes back gives the same bits if it is dithered again.
template <threshold_matrix auto Matrix = bayer<4>>
using dither = halftone<detail::matrix_halftoner<Matrix>>;

} // namespace pelpipe
