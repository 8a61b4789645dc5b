#pragma once

#include <pelpipe/core/plane.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// The headings of a contour, clockwise from the right, as in Freeman's chain code.
inline constexpr unsigned heading_bits = 3;
inline constexpr unsigned heading_count = 1U << heading_bits;
inline constexpr std::array<int, heading_count> heading_across{1, 1, 0, -1, -1, -1, 0, 1};
inline constexpr std::array<int, heading_count> heading_down{0, 1, 1, 1, 0, -1, -1, -1};

struct contour_point {
    std::uint8_t heading = 0; ///< Of the step that leads here; at the start, of the first step.
    std::uint8_t symbol = 0;
};

struct traced_contour {
    std::size_t x = 0;
    std::size_t y = 0;
    std::size_t length = 0;
};

struct traced_contours {
    std::vector<traced_contour> contours;
    std::vector<contour_point> points; ///< Of one contour after another.
};

/// Links the symbols that are not 0 into chains of neighbours. From each point it takes the
/// straightest way on, and never turns back, nor goes to a point of the opposite direction.
template <unsigned Directions>
class contour_tracer {
public:
    explicit contour_tracer(gray_view symbols)
        : untraced_({symbols.width() + 2, symbols.height() + 2}) {
        for (std::size_t y = 0; y < symbols.height(); ++y) {
            std::copy_n(symbols.row(y).data(), symbols.width(), &untraced_(1, y + 1));
        }
    }

    traced_contours trace(std::size_t shortest) && {
        traced_contours found;
        for (std::size_t y = 0; y + 2 < untraced_.height(); ++y) {
            for (std::size_t x = 0; x + 2 < untraced_.width(); ++x) {
                if (untraced_(x + 1, y + 1) == 0) {
                    continue;
                }
                const std::size_t first = found.points.size();
                follow(&untraced_(x + 1, y + 1), found.points);
                const std::size_t length = found.points.size() - first;
                if (length < shortest) {
                    found.points.resize(first);
                    continue;
                }
                found.points[first].heading = found.points[length > 1 ? first + 1 : first].heading;
                found.contours.push_back({x, y, length});
            }
        }
        return found;
    }

private:
    void follow(std::uint8_t* here, std::vector<contour_point>& points) const {
        for (unsigned heading = 0; here != nullptr;) {
            const std::uint8_t symbol = *here;
            points.push_back({static_cast<std::uint8_t>(heading), symbol});
            *here = 0;
            here = step(here, symbol, heading);
        }
    }

    /// The next point, or null if there is none. It updates `heading`.
    std::uint8_t* step(std::uint8_t* here, std::uint8_t symbol, unsigned& heading) const noexcept {
        // In eighths of a turn: straight on, then ever more sharply to the right and the left.
        for (const unsigned turn : {0U, 1U, 7U, 2U, 6U, 3U, 5U}) {
            const unsigned tried = (heading + turn) % heading_count;
            std::uint8_t* const next =
                here + (heading_down[tried] * untraced_.stride()) + heading_across[tried];
            if (*next != 0 && !opposed(symbol, *next)) {
                heading = tried;
                return next;
            }
        }
        return nullptr;
    }

    /// With two directions, a contour may cross from one to the other.
    static constexpr bool opposed(unsigned a, unsigned b) noexcept {
        return Directions > 2 && (a - b) % Directions == Directions / 2;
    }

    gray_image untraced_; ///< The points not yet taken, with a margin of one pel of zeros.
};

} // namespace pelpipe::detail
