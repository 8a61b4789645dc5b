#pragma once

#include <pelpipe/quantizers/quantizer.hpp>

namespace pelpipe {

/// Loses nothing: the value modulo 256. The levels stand for 0, -1, 1, -2, 2 and so on.
struct exact_quantizer {
    static constexpr bool modular = true;

    static constexpr unsigned levels() noexcept { return 256; }
    static constexpr unsigned quantize(int value) noexcept {
        const unsigned residue = static_cast<unsigned>(value) % 256;
        return residue < 128 ? 2 * residue : 511 - (2 * residue);
    }
    static constexpr int restore(unsigned level) noexcept {
        const auto magnitude = static_cast<int>((level + 1) / 2);
        return level % 2 == 0 ? magnitude : -magnitude;
    }
};

} // namespace pelpipe
