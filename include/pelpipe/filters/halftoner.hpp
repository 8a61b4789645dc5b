#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane.hpp>

#include <concepts>

namespace pelpipe {

/// Makes a two-level picture of the same size that looks like a gray one. It may also have its own
/// way back, `restore(bilevel_view, mutable_gray_view)`, which sets every pel.
template <class Halftoner>
concept halftoner = requires(const Halftoner& self, gray_view picture) {
    { self.to_bits(picture) } -> std::same_as<bilevel_image>;
};

} // namespace pelpipe
