#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace pelpipe::detail {

/// A multimap in a sorted vector. Values with one key are in the order that they came.
class sorted_index {
public:
    struct entry {
        int key = 0;
        std::size_t value = 0;
    };

    [[nodiscard]] std::size_t size() const noexcept { return entries_.size(); }
    const entry& operator[](std::size_t at) const noexcept { return entries_[at]; }

    /// The place of the first entry whose key is at least `key`.
    [[nodiscard]] std::size_t lower_bound(int key) const noexcept {
        const entry* const first = entries_.data();
        const entry* const found = std::partition_point(
            first, first + size(), [key](const entry& next) { return next.key < key; });
        return static_cast<std::size_t>(found - first);
    }

    void add(int key, std::size_t value) {
        entries_.push_back({key, value});
        change_key(size() - 1, key);
    }

    /// Moves the entry to its new place, after any others with that key.
    void change_key(std::size_t at, int key) noexcept {
        const std::size_t value = entries_[at].value;
        for (; at > 0 && entries_[at - 1].key > key; --at) {
            entries_[at] = entries_[at - 1];
        }
        for (; at + 1 < size() && entries_[at + 1].key <= key; ++at) {
            entries_[at] = entries_[at + 1];
        }
        entries_[at] = {key, value};
    }

private:
    std::vector<entry> entries_;
};

} // namespace pelpipe::detail
