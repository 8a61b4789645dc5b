#pragma once

#include <pelpipe/bits/multichannel_plane.hpp>
#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/filters/detail/colour_rows.hpp>
#include <pelpipe/filters/luma_chroma_transform.hpp>
#include <pelpipe/filters/reversible_colour_transform.hpp>
#include <pelpipe/stages/detail/byte_planes.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

namespace pelpipe {

/// Codes colour, alpha and deep samples with any gray pipeline, one channel after another.
///
/// If `Gray` is exact, so is this, at every depth. If it is lossy, the colours are by default not
/// transformed, so that each channel has just the errors that `Gray` makes, and samples of more
/// than 8 bits are an error.
template <coder_of<sample_plane> Gray,
          reversible_colour_transform Transform =
              std::conditional_t<lossy_policy<Gray>, no_colour_transform, luma_chroma_transform>>
struct each_channel {
    static_assert(!lossy_policy<Gray> || detail::loss_tolerant<Transform>,
                  "pelpipe: a lossy pipeline needs no_colour_transform: this transform wraps "
                  "round, and would turn small errors into gross ones");

    using input = multichannel_plane;
    static constexpr bool lossy = lossy_policy<Gray>;

    Gray gray{};
    [[no_unique_address]] Transform transform{};

    void encode(const multichannel_view& picture, bit_writer& out) const {
        const multichannel_format format = picture.format();
        // The picture may come from a user's stage, and not straight from `encode`.
        if (const status sound = picture.check_samples(); !sound || too_deep(format)) {
            out.fail(sound ? depth_error : sound.error());
            return;
        }
        detail::send_policy(transform, detail::colour_probe{format.maxval}, out);
        detail::byte_planes bytes{picture.size(), format};
        std::vector<std::uint16_t> row(picture.width() * format.channels);
        for (std::size_t y = 0; y < picture.height(); ++y) {
            picture.read_row(y, row);
            if (!detail::transform_colours(transform, row, format)) {
                out.fail({errc::invalid_argument,
                          "the colour transform's inverse does not bring a colour back", y});
                return;
            }
            detail::rescale_samples(row, format.maxval, coded_maxval(format));
            bytes.split_row(y, row);
        }
        for (const gray_image& one : bytes.planes()) {
            gray.encode(one.view(), out);
        }
    }

    status decode(bit_reader& in, const mutable_multichannel_view& picture) const {
        const multichannel_format format = picture.format();
        if (too_deep(format)) {
            return depth_error;
        }
        const auto sent =
            detail::receive_policy(transform, detail::colour_probe{format.maxval}, in);
        if (!sent) {
            return sent.error();
        }
        detail::byte_planes bytes{picture.size(), format};
        for (gray_image& one : bytes.planes()) {
            if (const status done = gray.decode(in, one.mutable_view()); !done || in.overrun()) {
                return done ? in.truncation(picture.height() - 1) : done;
            }
        }
        std::vector<std::uint16_t> row(picture.width() * format.channels);
        for (std::size_t y = 0; y < picture.height(); ++y) {
            bytes.join_row(y, row);
            detail::rescale_samples(row, coded_maxval(format), format.maxval);
            if (std::ranges::max(row) > format.maxval) {
                return in.fault(errc::invalid_code, "a decoded sample is above the maxval", y);
            }
            detail::restore_colours(*sent, row, format);
            if (const status written = picture.write_row(y, row); !written) {
                return written;
            }
        }
        return {};
    }

private:
    static constexpr error depth_error{
        errc::unsupported, "a lossy gray pipeline cannot code samples of more than 8 bits"};

    /// An error of one in a high byte would be one of 256 in the sample.
    static constexpr bool too_deep(multichannel_format format) noexcept {
        return lossy && format.sample_bytes() > 1;
    }

    /// A lossy pipeline is tuned to a white of 255, so shallower samples are stretched to that.
    static constexpr unsigned coded_maxval(multichannel_format format) noexcept {
        return lossy ? 255 : format.maxval;
    }
};

} // namespace pelpipe
