#pragma once

#include <pelpipe/quantizers/quantizer.hpp>

#include <algorithm>

namespace pelpipe {

/// `Levels` steps of `Step`, the first of which begins at `Lowest`. A level comes back as the
/// middle of its step. By default the steps cover the samples, 0 to 255.
template <unsigned Levels, int Step = (255 / int{Levels}) + 1, int Lowest = 0>
    requires(Levels >= 2 && Levels <= 256 && Step >= 1)
struct uniform_quantizer {
    static constexpr bool lossy = true;

    static constexpr unsigned levels() noexcept { return Levels; }
    static constexpr unsigned quantize(int value) noexcept {
        return std::min(static_cast<unsigned>(std::max(value - Lowest, 0)) / Step, Levels - 1);
    }
    static constexpr int restore(unsigned level) noexcept {
        return Lowest + (static_cast<int>(level) * Step) + (Step / 2);
    }
};

/// The same for differences: the steps lie to either side of 0, which is an output if `Levels` is
/// odd. By default they cover -255 to 255.
template <unsigned Levels, int Step = (2 * max_error / int{Levels}) + 1>
using signed_uniform_quantizer = uniform_quantizer<Levels, Step, -(int{Levels} * Step / 2)>;

} // namespace pelpipe
