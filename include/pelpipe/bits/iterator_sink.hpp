#pragma once

#include <cstdint>
#include <iterator>
#include <span>
#include <utility>

namespace pelpipe {

/// A `byte_sink` that writes through an output iterator.
template <std::output_iterator<std::uint8_t> Iterator>
struct iterator_sink {
    Iterator next;

    explicit iterator_sink(Iterator first) : next(std::move(first)) {}

    void operator()(std::span<const std::uint8_t> block) {
        for (const std::uint8_t byte : block) {
            *next = byte;
            ++next;
        }
    }
};

} // namespace pelpipe
