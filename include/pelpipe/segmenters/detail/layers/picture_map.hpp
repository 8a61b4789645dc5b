#pragma once

#include <pelpipe/detail/glyphs/connected_components.hpp>
#include <pelpipe/segmenters/detail/ink/patches.hpp>
#include <pelpipe/segmenters/detail/ink/window_sums.hpp>
#include <pelpipe/segmenters/detail/layers/morphology.hpp>
#include <pelpipe/segmenters/detail/regions/fraction.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// Finds the pictures of a page: the parts that two flat colours and a mask do not describe. The
/// figures were chosen by trial, on scans of books and magazines and on Kodak's photographs.
namespace pelpipe::detail::layers {

class picture_finder {
public:
    /// `print` is what a binarizer made of the page.
    picture_finder(ink::colour_view page, const bilevel_image& print)
        : patches_(ink::describe_patches(page)), sides_(patches_.size(), side::edge),
          grain_(ink::grain_of(patches_)), pictures_(patches_.size()) {
        // A blurred edge fades within this many pels.
        constexpr std::size_t blur = 2;
        mark_side(grown(print, blur), side::ground);
        mark_side(grown(inverted(print), blur), side::ink);
        add_shaded_areas();
        add_screens(print);
        close_gaps();
        add_uneven_solids();
    }

    /// A pel for each patch, black in a picture.
    [[nodiscard]] const bilevel_image& pictures() const noexcept { return pictures_; }

private:
    enum class side : std::uint8_t { edge, ground, ink };

    /// How far evidence is pooled, in patches.
    static constexpr std::size_t reach = 6;
    static constexpr std::uint64_t window = ((2 * reach) + 1) * ((2 * reach) + 1);

    /// Marks the patches in which `other` has no black pel.
    void mark_side(const bilevel_image& other, side which) {
        static_assert(ink::patch_side == 4, "a row of a patch is half a byte");
        ink::for_each_place(sides_.size(), [&](ink::place at) {
            const box part = ink::square_at(other.size(), ink::patch_side, at);
            unsigned pels = 0;
            for (std::size_t y = part.top; y < part.bottom; ++y) {
                pels |= other.row(y)[at.x / 2];
            }
            if ((pels & (at.x % 2 == 0 ? 0xF0U : 0x0FU)) == 0) {
                sides_(at.x, at.y) = which;
            }
        });
    }

    /// Away from the edges of print, a page is flat. A picture is not.
    [[nodiscard]] bool is_shaded(ink::place at) const noexcept {
        const int most_step = 8 + (2 * grain_);
        const ink::patch& here = patches_(at.x, at.y);
        return !regions::all_around(sides_.size(), at, [&](ink::place near) {
            return sides_(near.x, near.y) != sides_(at.x, at.y) ||
                   ink::difference(here.mean, patches_(near.x, near.y).mean) <= most_step;
        });
    }

    void add_shaded_areas() {
        constexpr regions::fraction of_all{1, 8};
        constexpr regions::fraction of_those_off_edges{1, 3};
        plane<std::uint32_t> off_edge{sides_.size()};
        plane<std::uint32_t> shaded{sides_.size()};
        ink::for_each_place(sides_.size(), [&](ink::place at) {
            if (sides_(at.x, at.y) != side::edge) {
                off_edge(at.x, at.y) = 1;
                shaded(at.x, at.y) = is_shaded(at) ? 1 : 0;
            }
        });
        const plane<std::uint64_t> off_edges = ink::window_sums(off_edge, reach);
        const plane<std::uint64_t> shades = ink::window_sums(shaded, reach);
        ink::for_each_place(sides_.size(), [&](ink::place at) {
            const std::uint64_t count = shades(at.x, at.y);
            if (at_least(count, of_all, window) &&
                at_least(count, of_those_off_edges, off_edges(at.x, at.y))) {
                pictures_.set(at.x, at.y, true);
            }
        });
    }

    /// The screen of a printed photograph falls apart into dots, black or white, far more of them
    /// than small print has.
    void add_screens(const bilevel_image& print) {
        constexpr int largest_dot = 5;
        constexpr regions::fraction least_dots{1, 4}; // To a patch.
        plane<std::uint32_t> dots{sides_.size()};
        const auto count = [&](std::span<const black_run> runs) {
            const component_geometry dot{runs};
            if (dot.width() <= largest_dot && dot.height() <= largest_dot) {
                ++dots(static_cast<std::size_t>(dot.left) / ink::patch_side,
                       static_cast<std::size_t>(dot.top) / ink::patch_side);
            }
        };
        component_finder{print}.each_component(2 * largest_dot, count);
        component_finder{inverted(print)}.each_component(2 * largest_dot, count);
        const plane<std::uint64_t> sums = ink::window_sums(dots, reach);
        ink::for_each_place(sides_.size(), [&](ink::place at) {
            if (at_least(sums(at.x, at.y), least_dots, window)) {
                pictures_.set(at.x, at.y, true);
            }
        });
    }

    /// Joins the parts of a picture, and then drops what is too narrow to be one.
    void close_gaps() {
        constexpr std::size_t narrowest = 3;
        pictures_ = grown(shrunk(grown(pictures_, reach), reach + narrowest), narrowest);
    }

    /// The ink layer is coarse, so solid ink must not hide anything.
    void add_uneven_solids() {
        constexpr std::size_t least_patches = 16;
        const int most_spread = 24 + (2 * grain_);
        bilevel_image solids{pictures_.size()};
        ink::for_each_component(
            sides_.size(), [&](ink::place at) { return sides_(at.x, at.y) == side::ink; },
            [](ink::place, ink::place) { return true; },
            [&](const std::vector<ink::place>& solid) {
                ink::colour_sum sum;
                for (const ink::place at : solid) {
                    sum.add(patches_(at.x, at.y).mean);
                }
                const auto strays = [&, mean = sum.mean()](ink::place at) {
                    return ink::difference(patches_(at.x, at.y).mean, mean) > most_spread;
                };
                if (solid.size() >= least_patches && std::ranges::any_of(solid, strays)) {
                    for (const ink::place at : solid) {
                        solids.set(at.x, at.y, true);
                    }
                }
            });
        solids = grown(solids, 2);
        for (std::size_t i = 0; i < solids.bytes().size(); ++i) {
            pictures_.bytes()[i] |= solids.bytes()[i];
        }
    }

    plane<ink::patch> patches_;
    plane<side> sides_;
    int grain_;
    bilevel_image pictures_;
};

} // namespace pelpipe::detail::layers
