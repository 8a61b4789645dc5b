#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <utility>

namespace pelpipe {

namespace detail {

/// A pointer or iterator to `Char`, an inserter into a container of them, or a stream's iterator.
template <class Iterator, class Char>
concept output_of = std::same_as<std::iter_value_t<Iterator>, Char> ||
                    std::same_as<typename Iterator::container_type::value_type, Char> ||
                    std::same_as<typename Iterator::streambuf_type::char_type, Char> ||
                    std::same_as<Iterator, std::ostream_iterator<Char>>;

} // namespace detail

/// A `byte_sink` that writes through an output iterator of `char`, `unsigned char` or `std::byte`.
template <class Iterator>
    requires std::output_iterator<Iterator, std::uint8_t> ||
             std::output_iterator<Iterator, std::byte>
struct iterator_sink {
    Iterator next;

    // NOLINTNEXTLINE(performance-unnecessary-value-param): only some iterators cannot be moved.
    explicit iterator_sink(Iterator first) : next(std::move(first)) {}

    void operator()(std::span<const std::uint8_t> block) {
        for (const std::uint8_t byte : block) {
            if constexpr (detail::output_of<Iterator, char>) {
                *next = static_cast<char>(byte);
            } else if constexpr (detail::output_of<Iterator, signed char>) {
                *next = static_cast<signed char>(byte);
            } else if constexpr (std::output_iterator<Iterator, std::uint8_t>) {
                *next = byte;
            } else {
                *next = std::byte{byte};
            }
            ++next;
        }
    }
};

} // namespace pelpipe
