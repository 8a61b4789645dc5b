#pragma once

#include <pelpipe/core/result.hpp>
#include <pelpipe/quantizers/quantizer.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

inline constexpr error unsound_quantizer{
    errc::invalid_argument, "a quantizer needs 1 to 256 levels, and must keep within them"};

constexpr bool is_level_count(unsigned levels) noexcept { return levels >= 1 && levels <= 256; }

/// Every answer of a plain quantizer, for one load a pel. It is a plain quantizer itself, and
/// takes any level below 256.
class quantizer_lookup {
public:
    /// A level, and the value that it comes back as.
    struct choice {
        std::int16_t restored = 0;
        std::uint8_t level = 0;
    };

    /// Fails unless the quantizer has 1 to 256 levels, and keeps within them.
    template <plain_quantizer Quantizer>
    static result<quantizer_lookup> of(const Quantizer& source) noexcept {
        quantizer_lookup table;
        table.levels_ = static_cast<unsigned>(source.levels());
        if (!is_level_count(table.levels_)) {
            return unsound_quantizer;
        }
        // Clipped to fit 16 bits. An output this large already takes any guess out of 0 to 255.
        for (unsigned level = 0; level < table.levels_; ++level) {
            table.restored_[level] = static_cast<std::int16_t>(
                std::clamp<int>(source.restore(level), -2 * max_error, 2 * max_error));
        }
        for (std::size_t i = 0; i < table.choices_.size(); ++i) {
            const auto level =
                static_cast<unsigned>(source.quantize(static_cast<int>(i) - max_error));
            if (level >= table.levels_) {
                return unsound_quantizer;
            }
            table.choices_[i] = {table.restored_[level], static_cast<std::uint8_t>(level)};
        }
        return table;
    }

    [[nodiscard]] constexpr const choice& choose(int value) const noexcept {
        return (choices_.data() + max_error)[value];
    }
    [[nodiscard]] constexpr unsigned levels() const noexcept { return levels_; }
    [[nodiscard]] constexpr unsigned quantize(int value) const noexcept {
        return choose(value).level;
    }
    [[nodiscard]] constexpr int restore(unsigned level) const noexcept { return restored_[level]; }

private:
    quantizer_lookup() = default;

    std::array<choice, (2 * max_error) + 1> choices_{};
    std::array<std::int16_t, 256> restored_{};
    unsigned levels_ = 0;
};

} // namespace pelpipe::detail
