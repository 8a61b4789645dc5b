#pragma once

#include <pelpipe/segmenters/detail/ink/flat_areas.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

/// The colour behind the print, for every patch of a page.
namespace pelpipe::detail::ink {

/// The ground of a patch, given that of its neighbour, and whether any of it shows there.
struct ground_guess {
    rgb colour;
    bool shows;

    /// Print pulls a patch's mean one way, so the ground is the extreme on the other side. Going
    /// only part of the way there follows a shadow, but not the soft edge of a stroke.
    ground_guess(const patch& here, rgb beside) noexcept : colour(beside) {
        constexpr int least_reach = 8;
        constexpr int tones_per_reach = 12;
        const rgb seen = colour_from(
            [&](std::size_t c) { return here.mean[c] < beside[c] ? here.most[c] : here.least[c]; });
        shows = difference(seen, beside) <= least_reach + (lightness(beside) / tones_per_reach);
        if (shows) {
            colour =
                colour_from([&](std::size_t c) { return ((3 * beside[c]) + seen[c] + 2) / 4; });
        }
    }
};

/// Spreads the colours of the bare grounds under the print, a ring of patches at a time. A ground
/// first takes all the patches in which it shows, and only then those that hide it, so that a dark
/// box does not claim the print beside it.
inline colour_image find_ground(const plane<patch>& patches, int grain) {
    enum class state : std::uint8_t { unseen, hidden, known };
    const flat_areas areas{patches, grain};
    colour_image ground{patches.size(), areas.paper()};
    plane<state> states{patches.size(), state::unseen};
    std::vector<place> ring;
    std::vector<place> next_ring;
    std::vector<place> hidden;
    for_each_place(patches.size(), [&](place at) {
        if (areas.is_ground(at)) {
            ground(at.x, at.y) = patches(at.x, at.y).mean;
            states(at.x, at.y) = state::known;
            ring.push_back(at);
        }
    });
    const auto spread = [&](place from, place to) {
        state& now = states(to.x, to.y);
        if (now == state::known) {
            return;
        }
        const ground_guess guess{patches(to.x, to.y), ground(from.x, from.y)};
        if (guess.shows || now == state::unseen) {
            ground(to.x, to.y) = guess.colour;
            now = guess.shows ? state::known : state::hidden;
            (guess.shows ? next_ring : hidden).push_back(to);
        }
    };
    while (!ring.empty()) {
        for (const place from : ring) {
            states(from.x, from.y) = state::known;
            for_each_around(patches.size(), from, [&](place to) { spread(from, to); });
        }
        ring.clear();
        ring.swap(next_ring.empty() ? hidden : next_ring);
    }
    return ground;
}

} // namespace pelpipe::detail::ink
