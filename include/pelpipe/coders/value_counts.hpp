#pragma once

#include <pelpipe/core/detail/heap_sort.hpp>
#include <pelpipe/core/entropy.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe {

/// How often each non-negative integer occurs: what a code is trained on.
class value_counts {
public:
    struct entry {
        std::uint32_t value = 0;
        std::uint64_t count = 0;
    };

    void add(std::uint32_t value, std::uint64_t times = 1) {
        if (value < small_.size()) [[likely]] {
            small_[value] += times;
        } else {
            add_beyond(value, times);
        }
    }

    /// The values that occur, in rising order.
    [[nodiscard]] std::vector<entry> entries() const {
        std::vector<entry> all;
        for (std::uint32_t value = 0; value < small_.size(); ++value) {
            if (small_[value] != 0) {
                all.push_back({value, small_[value]});
            }
        }
        std::vector<entry> large = large_;
        detail::heap_sort(large, [](const entry& a, const entry& b) { return a.value < b.value; });
        for (const entry& next : large) {
            if (!all.empty() && all.back().value == next.value) {
                all.back().count += next.count;
            } else {
                all.push_back(next);
            }
        }
        return all;
    }

    /// The first-order entropy of all the values together, in bits.
    [[nodiscard]] double entropy() const {
        std::vector<std::uint64_t> counts;
        for (const entry& next : entries()) {
            counts.push_back(next.count);
        }
        return entropy_bits(counts);
    }

private:
    /// Values below this are counted in an array, of 64 KiB at most. The rest are listed as they
    /// come.
    static constexpr std::uint32_t small_values = 8192;

    void add_beyond(std::uint32_t value, std::uint64_t times) {
        if (value < small_values) {
            small_.resize(std::size_t{value} + 1);
            small_[value] = times;
        } else if (times != 0) {
            large_.push_back({value, times});
        }
    }

    std::vector<std::uint64_t> small_;
    std::vector<entry> large_;
};

} // namespace pelpipe
