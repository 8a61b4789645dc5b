#pragma once

#include <pelpipe/core/result.hpp>

#include <bit>
#include <cstdint>

namespace pelpipe {

/// What a pel of a colour or deep picture holds.
struct multichannel_format {
    static constexpr unsigned max_channels = 4;
    static constexpr unsigned max_maxval = 0xFFFF;

    unsigned channels = 1; ///< 1 is gray; 2, gray and alpha; 3, RGB; 4, RGB and alpha.
    unsigned maxval = 255; ///< The largest value of a sample: white, or opaque.

    /// The bits that a sample needs, from 1 to 16.
    [[nodiscard]] constexpr unsigned depth() const noexcept {
        return static_cast<unsigned>(std::bit_width(std::uint64_t{maxval}));
    }
    /// The whole bytes that a sample needs.
    [[nodiscard]] constexpr unsigned sample_bytes() const noexcept { return depth() > 8 ? 2 : 1; }
    /// What a pel takes in a `multichannel_image`, and so what `limits` count.
    [[nodiscard]] constexpr unsigned bits_per_pel() const noexcept {
        return 8 * sample_bytes() * channels;
    }

    [[nodiscard]] constexpr status check() const noexcept {
        if (channels < 1 || channels > max_channels) {
            return error{errc::invalid_argument, "the number of channels is not from 1 to 4"};
        }
        if (maxval < 1 || maxval > max_maxval) {
            return error{errc::invalid_argument, "the maxval is not from 1 to 65535"};
        }
        return {};
    }

    friend constexpr bool operator==(multichannel_format, multichannel_format) noexcept = default;
};

} // namespace pelpipe
