#pragma once

#include <pelpipe/bits/detail/find_pel.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/detail/alphabet.hpp>

#include <cassert>
#include <concepts>
#include <cstddef>

namespace pelpipe {

/// Where a page's gray segments lie in the plane that a stage is given. Inside `segmented`, a
/// stage gets one as a last argument, codes those parts alone, and hands it on. When decoding, the
/// pels of `gray` are known only once the next link has returned.
struct segment_map {
    bilevel_view gray; ///< 1 for each gray pel of the page.
    /// The plane keeps the page's pels whose x and y agree modulo this: 2 after `quincunx`.
    std::size_t step = 1;
    /// The plane's columns for each pel that it keeps: 3 after `ranked_codewords`.
    std::size_t scale = 1;

    /// The plane's columns that come before column `x` of the page, in row `y`.
    [[nodiscard]] constexpr std::size_t column(std::size_t x, std::size_t y) const noexcept {
        const std::size_t first_kept = y % step;
        const std::size_t kept_before = (x + step - 1 - first_kept) / step;
        return kept_before * scale;
    }

    /// Calls `visit(first, end)` with the plane's columns of each segment of row `y` that has any.
    template <std::invocable<std::size_t, std::size_t> Visit>
    void for_each_segment(std::size_t y, Visit visit) const {
        for (std::size_t end = 0; end < gray.width();) {
            const std::size_t first = detail::find_pel(gray.row(y), end, gray.width(), true);
            end = detail::find_pel(gray.row(y), first, gray.width(), false);
            if (column(first, y) != column(end, y)) {
                visit(column(first, y), column(end, y));
            }
        }
    }
};

/// What follows a stage: a coder of `Kind`, or with a `segment_map`, one that takes that too.
template <class Next, class Kind, class... Map>
concept next_link =
    requires(const Next& next, typename Kind::view plane, typename Kind::mutable_view target,
             bit_writer& out, bit_reader& in, const Map&... map) {
        next.encode(plane, out, map...);
        { next.decode(in, target, map...) } -> std::same_as<status>;
    };

namespace detail {

/// For a link inside `segmented`, whose plane and map may come from a user's stage. It reads no pel
/// of the map, so a decoder can call it before they are known.
inline void assert_fits_map([[maybe_unused]] extent plane,
                            [[maybe_unused]] const segment_map& map) noexcept {
    // No row has more columns than row 0.
    assert(map.step != 0 && map.column(map.gray.width(), 0) <= plane.width &&
           plane.height <= map.gray.height() &&
           "a stage hands on a plane that does not fit its segment_map");
}

/// The parts of a plane that a stage codes: the gray segments, or with no map every whole row.
class coded_parts {
public:
    coded_parts() noexcept = default;
    explicit coded_parts(const segment_map& map) noexcept : map_(&map) {}

    template <std::invocable<std::size_t, std::size_t> Visit>
    void for_each(std::size_t y, std::size_t width, Visit visit) const {
        if (map_ == nullptr) {
            visit(std::size_t{0}, width);
        } else {
            map_->for_each_segment(y, visit);
        }
    }

    /// Asserts that these parts lie in the plane, and hold only symbols of its alphabet.
    void assert_valid(symbol_view plane) const noexcept {
        if (map_ == nullptr) {
            assert_within_alphabet(plane);
            return;
        }
        assert_fits_map(plane.symbols.size(), *map_);
        for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
            map_->for_each_segment(y, [&](std::size_t first, std::size_t end) {
                assert_within_alphabet(
                    {plane.symbols.crop(first, y, {end - first, 1}), plane.alphabet});
            });
        }
    }

private:
    const segment_map* map_ = nullptr;
};

} // namespace detail
} // namespace pelpipe
