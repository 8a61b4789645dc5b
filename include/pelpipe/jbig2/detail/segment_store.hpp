#pragma once

#include <pelpipe/jbig2/detail/page_guard.hpp>
#include <pelpipe/jbig2/detail/segments.hpp>
#include <pelpipe/jbig2/region.hpp>

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <vector>

/// The coded segments of a file, which its pages share.
namespace pelpipe::detail::jb2 {

struct stored_segment {
    segment coded;
    jbig2_region region;                 ///< If it is one.
    std::vector<std::size_t> references; ///< Places in the store, all before its own.
    bool lacks_reference = false;
    bool is_global = false; ///< No page changes it: it is no region, and refers only to globals.
};

struct decoded_segment;

/// The segments that belong to no page, as far as some page has had them decoded.
class decoded_globals {
public:
    struct entry {
        std::shared_ptr<const decoded_segment> decoded;
        expense cost;
    };

    /// With no `decoded` if the segment at `place` in the store is not kept.
    entry find(std::size_t place) noexcept {
        const turn mine{busy_};
        const auto found = entries_.find(place);
        return found != entries_.end() ? found->second : entry{};
    }

    /// Keeps a segment, unless all that were offered take more than `max_bytes`.
    void offer(std::size_t place, const entry& made, std::uint64_t max_bytes) {
        const turn mine{busy_};
        if (!entries_.contains(place)) {
            bytes_ += made.cost.bytes;
            if (bytes_ <= max_bytes) {
                entries_.emplace(place, made);
            }
        }
    }

private:
    /// A spin lock, as it is held for a look-up only, and some toolchains lack `std::mutex`.
    struct turn {
        explicit turn(std::atomic_flag& flag) noexcept : held(flag) {
            while (held.test_and_set(std::memory_order_acquire)) {
            }
        }
        turn(const turn&) = delete;
        turn& operator=(const turn&) = delete;
        ~turn() { held.clear(std::memory_order_release); }

        std::atomic_flag& held;
    };

    std::atomic_flag busy_;
    std::map<std::size_t, entry> entries_;
    std::uint64_t bytes_ = 0;
};

struct segment_store {
    std::vector<stored_segment> segments;
    mutable decoded_globals globals;
};

/// A page that is more than immediate generic regions.
struct page_segments {
    std::shared_ptr<const segment_store> store;
    std::vector<std::size_t> regions; ///< The places of its immediate regions.
};

} // namespace pelpipe::detail::jb2
