#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace pelpipe::detail {

/// Numbers in the order of their keys, and those of one key in the order that they came.
class sorted_index {
public:
    struct entry {
        int key = 0;
        std::size_t number = 0;
    };

    [[nodiscard]] std::size_t size() const noexcept { return entries_.size(); }
    const entry& operator[](std::size_t at) const noexcept { return entries_[at]; }

    /// Where the keys from `key` up begin.
    [[nodiscard]] std::size_t find(int key) const noexcept {
        const entry* const first = entries_.data();
        const entry* const found = std::partition_point(
            first, first + size(), [key](const entry& next) { return next.key < key; });
        return static_cast<std::size_t>(found - first);
    }

    void add(int key, std::size_t number) {
        entries_.push_back({key, number});
        change_key(size() - 1, key);
    }

    /// The entry counts as the latest of its new key.
    void change_key(std::size_t at, int key) noexcept {
        const std::size_t number = entries_[at].number;
        for (; at > 0 && entries_[at - 1].key > key; --at) {
            entries_[at] = entries_[at - 1];
        }
        for (; at + 1 < size() && entries_[at + 1].key <= key; ++at) {
            entries_[at] = entries_[at + 1];
        }
        entries_[at] = {key, number};
    }

private:
    std::vector<entry> entries_;
};

} // namespace pelpipe::detail
