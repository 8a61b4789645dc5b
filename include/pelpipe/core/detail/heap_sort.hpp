#pragma once

#include <concepts>
#include <cstddef>

namespace pelpipe::detail {

/// Sorts a vector, an array or a span of small values. Each use of the standard sort in a function
/// that is no template costs everyone who includes it some thirty instantiations, and this one.
template <class Items, std::copy_constructible Less>
    requires requires(Items& items) { items.data()[items.size()]; }
constexpr void heap_sort(Items& items, Less less) {
    auto* const heap = items.data();
    std::size_t size = items.size();
    // First each parent sinks to its place, then the top goes to the end again and again.
    for (std::size_t parents = size / 2; size > 1;) {
        const bool building = parents != 0;
        std::size_t hole = building ? --parents : 0;
        const auto sinking = heap[building ? hole : --size];
        if (!building) {
            heap[size] = heap[0];
        }
        for (std::size_t child = (2 * hole) + 1; child < size; child = (2 * hole) + 1) {
            if (child + 1 < size && less(heap[child], heap[child + 1])) {
                ++child;
            }
            if (!less(sinking, heap[child])) {
                break;
            }
            heap[hole] = heap[child];
            hole = child;
        }
        heap[hole] = sinking;
    }
}

} // namespace pelpipe::detail
