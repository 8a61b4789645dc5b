#pragma once

#include <pelpipe/core/error.hpp>
#include <pelpipe/quantizers/quantizer.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

inline constexpr error unsound_quantizer{
    errc::invalid_argument, "a quantizer needs 1 to 256 levels, and must keep within them"};

/// Every answer of a plain quantizer, for one load a pel. It is a plain quantizer itself, and
/// takes any level below 256.
class quantizer_lookup {
public:
    /// A level, and the value that it comes back as.
    struct choice {
        std::int16_t restored = 0;
        std::uint8_t level = 0;
    };

    template <plain_quantizer Quantizer>
    constexpr explicit quantizer_lookup(const Quantizer& source) noexcept
        : levels_(static_cast<unsigned>(source.levels())), sound_(levels_ <= 256) {
        for (unsigned level = 0; sound_ && level < levels_; ++level) {
            restored_[level] = static_cast<std::int16_t>(
                std::clamp<int>(source.restore(level), -2 * max_error, 2 * max_error));
        }
        for (std::size_t i = 0; sound_ && i < choices_.size(); ++i) {
            const auto level =
                static_cast<unsigned>(source.quantize(static_cast<int>(i) - max_error));
            sound_ = level < levels_;
            choices_[i] = {restored_[level % 256], static_cast<std::uint8_t>(level)};
        }
    }

    /// Whether the quantizer has 1 to 256 levels, and keeps within them.
    [[nodiscard]] constexpr bool sound() const noexcept { return sound_; }

    [[nodiscard]] constexpr const choice& choose(int value) const noexcept {
        return (choices_.data() + max_error)[value];
    }
    [[nodiscard]] constexpr unsigned levels() const noexcept { return levels_; }
    [[nodiscard]] constexpr unsigned quantize(int value) const noexcept {
        return choose(value).level;
    }
    [[nodiscard]] constexpr int restore(unsigned level) const noexcept { return restored_[level]; }

private:
    std::array<choice, (2 * max_error) + 1> choices_{};
    std::array<std::int16_t, 256> restored_{};
    unsigned levels_;
    bool sound_;
};

} // namespace pelpipe::detail
