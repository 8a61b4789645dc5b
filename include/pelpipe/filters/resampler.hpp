#pragma once

#include <pelpipe/core/plane.hpp>

#include <concepts>
#include <cstdint>

namespace pelpipe {

/// Takes a plane of `T` to fewer samples and back. `reduce` gives a plane of `reduced_size`, which
/// is never empty; `enlarge` sets every pel of a plane of the first size by interpolation.
template <class Resampler, class T = std::uint8_t>
concept resampler =
    requires(const Resampler& self, extent size, plane_view<const T> from, plane_view<T> to) {
        { self.reduced_size(size) } -> std::same_as<extent>;
        { self.reduce(from) } -> std::same_as<plane<T>>;
        self.enlarge(from, to);
    };

} // namespace pelpipe
