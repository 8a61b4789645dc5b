#pragma once

#include <cstddef>

/// Searches of a vector, an array or a span that cost little to compile. See "Keeping headers
/// cheap" in docs/contributing.md.
namespace pelpipe::detail {

template <class Test, class Items>
concept test_of = requires(Test test, const Items& items) { !test(items[items.size()]); };

/// The index of the first item that passes the test, or the size if none does.
template <class Items, test_of<Items> Test>
constexpr std::size_t index_where(const Items& items, Test test) {
    std::size_t index = 0;
    while (index < items.size() && !test(items[index])) {
        ++index;
    }
    return index;
}

template <class Items, test_of<Items> Test>
constexpr bool any_of(const Items& items, Test test) {
    return detail::index_where(items, test) < items.size();
}

} // namespace pelpipe::detail
