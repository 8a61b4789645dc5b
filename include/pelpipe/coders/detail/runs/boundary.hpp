#pragma once

#include <pelpipe/bits/detail/classed_line.hpp>
#include <pelpipe/bits/detail/compress_bits.hpp>
#include <pelpipe/coders/boundary_run.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// A run of errors within one region.
struct region_run {
    std::uint32_t length = 0;
    bool bad = false;
    bool ones = false;

    friend constexpr bool operator==(region_run, region_run) noexcept = default;
};

/// Appends the runs of both regions of a line in the order that the receiver needs them, which is
/// that of their first pels.
inline void list_region_runs(const classed_line& line, std::vector<region_run>& runs) {
    constexpr std::size_t none = ~std::size_t{0};
    std::array<std::size_t, 2> open{none, none};
    for (std::size_t i = 0; i < line.words(); ++i) {
        const word errors = line.errors()[i];
        std::array<word, 2> left{line.members(0)[i], line.members(1)[i]};
        const auto starts_in = [&](std::size_t k) {
            if (open[k] == none) {
                return left[k];
            }
            return left[k] & (runs[open[k]].ones ? ~errors : errors);
        };
        const auto extend = [&](std::size_t k, word pels) {
            if ((left[k] & pels) != 0) {
                runs[open[k]].length += count_ones(left[k] & pels);
                left[k] &= ~pels;
            }
        };
        std::array<word, 2> starts{starts_in(0), starts_in(1)};
        while ((starts[0] | starts[1]) != 0) {
            const word start = leftmost_one(starts[0] | starts[1]);
            const std::size_t k = (starts[1] & start) != 0 ? 1 : 0;
            extend(k, start ^ (word{0} - start));
            open[k] = runs.size();
            runs.push_back({.bad = k == 1, .ones = (errors & start) != 0});
            starts[k] = starts_in(k);
        }
        extend(0, ~word{0});
        extend(1, ~word{0});
    }
}

/// Leaves in `runs`, from `first` on, only what is sent of the line that starts there.
inline void settle_boundary(std::vector<region_run>& runs, std::size_t first, boundary_run rule) {
    // The last run needed ends one region; `other` ends the other region, if the line has that.
    const region_run last = runs.back();
    std::size_t after_other = runs.size() - 1;
    while (after_other > first && runs[after_other - 1].bad == last.bad) {
        --after_other;
    }
    region_run* const other = after_other > first ? &runs[after_other - 1] : nullptr;
    if (rule == boundary_run::bridged && other != nullptr && other->ones == last.ones) {
        other->length += last.length;
        runs.pop_back();
    } else if (rule == boundary_run::dropped) {
        // Rules (i), (ii), (iv b) and (v b) drop no more than this.
        runs.pop_back();
        if (other != nullptr && after_other == runs.size()) {
            runs.pop_back(); // Rule (iii).
        } else if (other != nullptr && last.ones) {
            other->length += last.length; // Rules (iv a) and (v a).
            runs.pop_back();
        }
    }
}

} // namespace pelpipe::detail
