#pragma once

#include <array>
#include <concepts>

namespace pelpipe {

/// Turns a pel's red, green and blue into three samples that cost less to code, and back again.
///
/// Each is given samples from 0 to `levels - 1`, where `levels` is the maxval plus one. What it
/// returns is taken modulo `levels`, so the samples never outgrow the depth. But then an error of
/// one can come back as the whole range, so only a transform that says
/// `static constexpr bool tolerates_loss = true` may go with a lossy pipeline.
template <class Transform>
concept reversible_colour_transform =
    std::copy_constructible<Transform> &&
    requires(const Transform& self, std::array<int, 3> pel, int levels) {
        { self.forward(pel, levels) } -> std::same_as<std::array<int, 3>>;
        { self.inverse(pel, levels) } -> std::same_as<std::array<int, 3>>;
    };

/// Leaves red, green and blue as they are.
struct no_colour_transform {
    static constexpr bool tolerates_loss = true;

    static constexpr std::array<int, 3> forward(std::array<int, 3> pel, int /*levels*/) noexcept {
        return pel;
    }
    static constexpr std::array<int, 3> inverse(std::array<int, 3> pel, int /*levels*/) noexcept {
        return pel;
    }
};

} // namespace pelpipe
