#pragma once

#include <pelpipe/core/detail/slips.hpp>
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

namespace detail {

/// One that is only for another `T` is no slip.
template <class Resampler, class T = std::uint8_t>
concept checked_resampler = resampler<Resampler, T> ||
                            slip_among<Resampler, member::reduce(plane_view<const T>),
                                       member::enlarge(plane_view<const T>, plane_view<T>)> ||
                            slip_among<Resampler, member::reduced_size(extent)>;

} // namespace detail
} // namespace pelpipe
