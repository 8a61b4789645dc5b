#pragma once

#include <pelpipe/orderers/line_orderer.hpp>

#include <cstdint>

namespace pelpipe {

/// The states listed are good, and all others bad. `good_states<0>` has only the all-white one.
template <std::uint32_t... States>
struct good_states {
    static constexpr unsigned classes = 2;

    static constexpr unsigned classify([[maybe_unused]] std::uint32_t state) noexcept {
        return ((state == States) || ...) ? 0 : 1;
    }
};

} // namespace pelpipe
