#pragma once

#include <pelpipe/core/detail/heap_sort.hpp>
#include <pelpipe/filters/zone_selector.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe {

/// A mask that blanks the zones of least amplitude, leaving one value for every `Ratio` pels.
template <unsigned Ratio>
    requires(Ratio >= 1)
struct strongest_zones {
    static void select(std::span<spectrum_zone> zones, std::uint64_t pels) {
        std::vector<spectrum_zone*> ranked;
        ranked.reserve(zones.size());
        for (spectrum_zone& zone : zones) {
            ranked.push_back(&zone);
        }
        detail::heap_sort(ranked, [](const spectrum_zone* a, const spectrum_zone* b) {
            const std::uint64_t first = a->energy / a->values;
            const std::uint64_t second = b->energy / b->values;
            return first != second ? first > second : a < b;
        });
        std::uint64_t room = (pels + Ratio - 1) / Ratio;
        for (spectrum_zone* zone : ranked) {
            zone->sent = zone->values <= room && zone->energy != 0;
            room -= zone->sent ? zone->values : 0;
        }
    }
};

} // namespace pelpipe
