#pragma once

#include <pelpipe/bits/multichannel_plane.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/stages/detail/trial_stream.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe {

/// Codes a picture with `Coder`, or stores its samples as they are if that is shorter, so that
/// noise grows by no more than the byte that says which.
template <coder_of<multichannel_plane> Coder>
struct or_stored {
    using input = multichannel_plane;
    static constexpr bool lossy = lossy_policy<Coder>;

    Coder inner{};

    void encode(const multichannel_view& picture, bit_writer& out) const {
        const multichannel_format format = picture.format();
        const std::uint64_t stored_bits = picture.size().area() * format.channels * format.depth();
        out.align();
        // An eighth more, since noise grows, and a vector that outgrew its room would be copied.
        const auto stored_bytes = static_cast<std::size_t>(stored_bits / 8);
        const detail::trial_stream trial{inner, picture, out.position() + form_bits, out.metering(),
                                         stored_bytes + (stored_bytes / 8)};
        if (!trial.done()) {
            out.fail(trial.done().error());
        } else if (trial.bits() < stored_bits) {
            out.put(coded_form, form_bits);
            trial.copy_to(out);
        } else {
            out.put(stored_form, form_bits);
            store(picture, out);
        }
    }

    status decode(bit_reader& in, const mutable_multichannel_view& picture) const {
        in.align();
        const unsigned form = in.get(form_bits);
        if (form > stored_form) {
            return in.fault(errc::bad_header, "the picture is neither coded nor stored");
        }
        return form == coded_form ? inner.decode(in, picture) : load(in, picture);
    }

private:
    /// A whole byte, since a trial starts at one.
    static constexpr unsigned form_bits = 8;
    static constexpr unsigned coded_form = 0;
    static constexpr unsigned stored_form = 1;

    static void store(const multichannel_view& picture, bit_writer& out) {
        const unsigned depth = picture.format().depth();
        std::vector<std::uint16_t> row(picture.width() * picture.format().channels);
        for (std::size_t y = 0; y < picture.height(); ++y) {
            picture.read_row(y, row);
            for (const std::uint16_t sample : row) {
                out.put(sample, depth);
            }
        }
    }

    static status load(bit_reader& in, const mutable_multichannel_view& picture) {
        const unsigned depth = picture.format().depth();
        std::vector<std::uint16_t> row(picture.width() * picture.format().channels);
        for (std::size_t y = 0; y < picture.height(); ++y) {
            for (std::uint16_t& sample : row) {
                sample = static_cast<std::uint16_t>(in.get(depth));
            }
            if (in.overrun() || !picture.write_row(y, row)) {
                return in.fault(errc::invalid_code, "a stored sample is above the maxval", y);
            }
        }
        return {};
    }
};

} // namespace pelpipe
