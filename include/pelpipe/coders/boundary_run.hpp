#pragma once

#include <cstdint>

namespace pelpipe {

/// What becomes of the runs where the good and the bad region of an ordered line meet.
enum class boundary_run : std::uint8_t {
    broken,  ///< Each region's last run is sent.
    bridged, ///< If they are of one colour, they are sent as one, where the first is needed.
    dropped, ///< The last run that the receiver needs is not sent, by rules (i) to (v).
};

} // namespace pelpipe
