#pragma once

#include <pelpipe/core/detail/slips.hpp>

#include <cstdint>
#include <span>

namespace pelpipe {

/// A part of a picture's Fourier transform that is sent, or blanked, as a whole.
struct spectrum_zone {
    /// The energy of one gray level squared at every pel.
    static constexpr std::uint64_t unit_energy = std::uint64_t{1} << 40;

    std::uint64_t values = 0; ///< Real and imaginary parts to send.
    std::uint64_t energy = 0; ///< The mean square error that blanking the zone would add.
    bool sent = false;
};

/// Chooses the zones to send, for a picture of so many pels. They come lowest frequency first.
template <class Selector>
concept zone_selector = requires(const Selector& selector, std::span<spectrum_zone> zones,
                                 std::uint64_t pels) { selector.select(zones, pels); };

namespace detail {

template <class Selector>
concept checked_zone_selector =
    zone_selector<Selector> ||
    slip_among<Selector, member::select(std::span<spectrum_zone>, std::uint64_t)>;

} // namespace detail
} // namespace pelpipe
