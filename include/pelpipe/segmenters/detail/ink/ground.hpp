#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/segmenters/detail/ink/flat_areas.hpp>
#include <pelpipe/segmenters/detail/ink/tints.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

/// The colour behind the print, for every patch of a page.
namespace pelpipe::detail::ink {

/// What shows of the ground in a patch, if the ground is about that `beside` it.
inline std::optional<rgb> ground_seen(const patch& here, rgb beside) noexcept {
    // Chosen by trial: grain and ringing, and a share of the tone for a shadow.
    constexpr int least_reach = 8;
    constexpr int tones_per_reach = 12;
    const rgb seen = here.extremes_on(beside).ground;
    const int reach = least_reach + (lightness(beside) / tones_per_reach);
    return difference(seen, beside) <= reach ? std::optional{seen} : std::nullopt;
}

/// Whether a ground that spreads moves towards what is seen of it. That follows a shadow under
/// dense print, but in a photograph it leads anywhere.
enum class drift : bool { none, slow };

struct ground_map {
    colour_image colours;
    bilevel_image shows; ///< Black where some pel of the patch has that colour.
};

/// Spreads the colours of the patches that are `bare` under the print, a ring of patches at a time.
/// A ground first takes all the patches in which it shows, and only then those that hide it, so
/// that a dark box does not claim the print beside it. With no bare patch, all is white.
template <std::predicate<place> Bare>
ground_map spread_ground(const plane<patch>& patches, Bare bare, drift how) {
    enum class state : std::uint8_t { unseen, hidden, known };
    ground_map ground{colour_image{patches.size(), white}, bilevel_image{patches.size()}};
    plane<state> states{patches.size(), state::unseen};
    std::vector<place> ring;
    std::vector<place> next_ring;
    std::vector<place> hidden;
    const auto settle = [&](place at, rgb colour, bool shows) {
        ground.colours(at.x, at.y) = colour;
        ground.shows.set(at.x, at.y, shows);
        states(at.x, at.y) = shows ? state::known : state::hidden;
    };
    const auto spread = [&](place from, place to) {
        const state now = states(to.x, to.y);
        if (now == state::known) {
            return;
        }
        const rgb beside = ground.colours(from.x, from.y);
        if (const std::optional<rgb> seen = ground_seen(patches(to.x, to.y), beside)) {
            const auto nearer = [&](std::size_t c) {
                return ((3 * beside[c]) + (*seen)[c] + 2) / 4;
            };
            settle(to, how == drift::slow ? colour_from(nearer) : beside, true);
            next_ring.push_back(to);
        } else if (now == state::unseen) {
            settle(to, beside, false);
            hidden.push_back(to);
        }
    };
    for_each_place(patches.size(), [&](place at) {
        if (bare(at)) {
            settle(at, patches(at.x, at.y).mean, true);
        }
    });
    // The first ring is most of the page, and so is not listed.
    for_each_place(patches.size(), [&](place from) {
        if (bare(from)) {
            for_each_around(patches.size(), from, [&](place to) { spread(from, to); });
        }
    });
    while (!next_ring.empty() || !hidden.empty()) {
        ring.clear();
        ring.swap(next_ring.empty() ? hidden : next_ring);
        for (const place from : ring) {
            states(from.x, from.y) = state::known;
            for_each_around(patches.size(), from, [&](place to) { spread(from, to); });
        }
    }
    return ground;
}

/// The ground of every patch: the paper, a tint, or the dark behind light print.
template <compiled = compiled::on_use>
colour_image find_ground(const plane<patch>& patches, int grain) {
    const flat_areas areas{patches, grain};
    ground_map ground =
        spread_ground(patches, [&](place at) { return areas.is_ground(at); }, drift::slow);
    add_tints(patches, grain, ground.shows, ground.colours);
    return std::move(ground.colours);
}

} // namespace pelpipe::detail::ink
