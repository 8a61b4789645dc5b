#pragma once

#include <pelpipe/quantizers/detail/quantizer_lookup.hpp>
#include <pelpipe/quantizers/detail/signed_outputs.hpp>
#include <pelpipe/quantizers/quantizer.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace pelpipe::detail {

/// The copy of an adaptive quantizer that works on one picture. Each call is for the next pel.
template <adaptive_quantizer Quantizer>
class running_quantizer {
public:
    explicit running_quantizer(Quantizer fresh)
        : source_(std::move(fresh)),
          levels_(static_cast<unsigned>(std::as_const(source_).levels())) {}

    [[nodiscard]] unsigned levels() const noexcept { return levels_; }
    /// Whether it has kept its number of levels, and chosen within them.
    [[nodiscard]] bool sound() const noexcept { return sound_; }

    quantizer_lookup::choice choose(int value, std::size_t x, std::size_t y) {
        const Quantizer& source = source_;
        unsigned wanted = 0;
        if constexpr (plain_quantizer<Quantizer>) {
            wanted = static_cast<unsigned>(source.quantize(value));
        } else {
            wanted = static_cast<unsigned>(source.quantize(value, x, y));
        }
        sound_ = sound_ && wanted < levels_ && static_cast<unsigned>(source.levels()) == levels_;
        const unsigned level = sound_ ? wanted : 0;
        return {restore(level, x, y), static_cast<std::uint8_t>(level)};
    }

    std::int16_t restore(const unsigned level, std::size_t x, std::size_t y) {
        int restored = 0;
        if constexpr (plain_quantizer<Quantizer>) {
            restored = std::as_const(source_).restore(level);
        } else {
            restored = std::as_const(source_).restore(level, x, y);
        }
        source_.update(level);
        // However far the steps have grown, this is all that counts in a sample.
        return static_cast<std::int16_t>(modular_quantizer<Quantizer>
                                             ? restored % (max_error + 1)
                                             : std::clamp(restored, -max_error, max_error));
    }

private:
    Quantizer source_;
    unsigned levels_;
    bool sound_ = true;
};

} // namespace pelpipe::detail
