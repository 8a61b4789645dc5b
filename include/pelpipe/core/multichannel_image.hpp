#pragma once

#include <pelpipe/core/multichannel_view.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe {

/// Owns a picture of one to four channels, interleaved and with no gap between rows. Its samples
/// are bytes up to a maxval of 255, and `std::uint16_t` above that.
class multichannel_image {
public:
    multichannel_image() = default;

    /// All samples are 0. A format that fails its `check` gets no memory, and views that fail too.
    explicit multichannel_image(extent size, multichannel_format format = {})
        : size_(size), format_(format) {
        const std::size_t count = detail::saturated_product<std::size_t>(
            detail::saturated_product(size.width, size.height),
            format.check() ? format.channels : 0);
        if (wide()) {
            wide_samples_ = std::vector<std::uint16_t>(count);
        } else {
            byte_samples_ = std::vector<std::uint8_t>(count);
        }
    }

    /// No constructor, since it fails where `source.check_samples()` does.
    [[nodiscard]] static result<multichannel_image> copy_of(const multichannel_view& source) {
        if (const status sound = source.check(); !sound) {
            return sound.error();
        }
        multichannel_image copy{source.size(), source.format()};
        if (source.size().empty()) {
            return copy;
        }
        std::vector<std::uint16_t> row(source.width() * source.format().channels);
        for (std::size_t y = 0; y < source.height(); ++y) {
            source.read_row(y, row);
            if (const status written = copy.mutable_view().write_row(y, row); !written) {
                return written.error();
            }
        }
        return copy;
    }

    [[nodiscard]] multichannel_view view() const noexcept {
        return wide() ? multichannel_view::interleaved(wide_samples_.data(), size_, format_)
                      : multichannel_view::interleaved(byte_samples_.data(), size_, format_);
    }
    [[nodiscard]] mutable_multichannel_view mutable_view() noexcept {
        using target = mutable_multichannel_view;
        return wide() ? target::interleaved(wide_samples_.data(), size_, format_)
                      : target::interleaved(byte_samples_.data(), size_, format_);
    }
    operator multichannel_view() const noexcept { return view(); }
    operator mutable_multichannel_view() & noexcept { return mutable_view(); }

    [[nodiscard]] extent size() const noexcept { return size_; }
    [[nodiscard]] std::size_t width() const noexcept { return size_.width; }
    [[nodiscard]] std::size_t height() const noexcept { return size_.height; }
    [[nodiscard]] multichannel_format format() const noexcept { return format_; }

    [[nodiscard]] std::uint16_t operator()(std::size_t x, std::size_t y,
                                           unsigned channel) const noexcept {
        const std::size_t index = (((y * size_.width) + x) * format_.channels) + channel;
        return wide() ? wide_samples_[index] : byte_samples_[index];
    }

    /// All the samples, if the maxval is at most 255. Otherwise it is empty.
    [[nodiscard]] std::span<const std::uint8_t> samples8() const noexcept { return byte_samples_; }
    [[nodiscard]] std::span<std::uint8_t> samples8() noexcept { return byte_samples_; }
    /// All the samples, if the maxval is above 255. Otherwise it is empty.
    [[nodiscard]] std::span<const std::uint16_t> samples16() const noexcept {
        return wide_samples_;
    }
    [[nodiscard]] std::span<std::uint16_t> samples16() noexcept { return wide_samples_; }

    friend bool operator==(const multichannel_image&, const multichannel_image&) = default;

private:
    [[nodiscard]] bool wide() const noexcept { return format_.sample_bytes() == 2; }

    extent size_;
    multichannel_format format_;
    std::vector<std::uint8_t> byte_samples_;
    std::vector<std::uint16_t> wide_samples_;
};

} // namespace pelpipe
