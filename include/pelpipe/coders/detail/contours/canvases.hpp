#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane_kinds.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

/// What the decoder of syllables draws on. `draw` refuses a place that is outside the plane or has
/// been drawn already, which bounds the work by the area.
namespace pelpipe::detail {

/// The fields of a `stroke_run`, as the syllables give them: not yet known to be valid.
struct run_place {
    std::int64_t y = 0;
    std::int64_t left = 0;
    std::int64_t width = 0;
};

/// Black strokes on a white page.
class stroke_canvas {
public:
    static constexpr const char* misplaced = "a stroke leaves the picture or meets another";

    explicit stroke_canvas(mutable_bilevel_view page) noexcept : page_(page) {
        for (std::size_t y = 0; y < page.height(); ++y) {
            std::ranges::fill(page.row(y), std::uint8_t{0});
        }
    }

    [[nodiscard]] bool draw(run_place at) const noexcept {
        if (at.y >= static_cast<std::int64_t>(page_.height()) || at.left < 0 || at.width < 1 ||
            at.left + at.width > static_cast<std::int64_t>(page_.width())) {
            return false;
        }
        const std::span<std::uint8_t> row = page_.row(static_cast<std::size_t>(at.y));
        const auto end = static_cast<std::size_t>(at.left + at.width);
        unsigned already_black = 0;
        // A byte at a time: `x | 7` is the last pel of the byte that holds x.
        for (auto x = static_cast<std::size_t>(at.left); x < end; x = (x | 7) + 1) {
            const unsigned from_x = 0xFFU >> (x % 8);
            const unsigned before_end = (x | 7) < end ? 0xFFU : last_byte_mask(end);
            const unsigned pels = from_x & before_end;
            already_black |= row[x / 8] & pels;
            row[x / 8] = static_cast<std::uint8_t>(row[x / 8] | pels);
        }
        return already_black == 0;
    }

    static bool finish() noexcept { return true; }

private:
    mutable_bilevel_view page_;
};

/// Contours, each with the symbol to its left, as `link_contours` describes them.
class contour_canvas {
public:
    static constexpr const char* misplaced =
        "a contour leaves the picture, meets another or has a wrong gray level";

    explicit contour_canvas(mutable_symbol_view plane)
        : plane_(plane), drawn_(plane.symbols.size()) {}

    [[nodiscard]] bool draw(run_place at) noexcept {
        if (at.y >= static_cast<std::int64_t>(drawn_.height()) || at.left < 0 ||
            at.left >= static_cast<std::int64_t>(drawn_.width()) || at.width < 1 ||
            at.width > plane_.alphabet) {
            return false;
        }
        const auto x = static_cast<std::size_t>(at.left);
        const auto y = static_cast<std::size_t>(at.y);
        const bool fresh = !drawn_(x, y);
        drawn_.set(x, y, true);
        plane_.symbols(x, y) = static_cast<std::uint8_t>(at.width - 1);
        return fresh;
    }

    /// Spreads each symbol leftward to the next contour. It fails if a row does not end in one.
    [[nodiscard]] bool finish() const noexcept {
        for (std::size_t y = 0; y < drawn_.height(); ++y) {
            const std::span<std::uint8_t> row = plane_.symbols.row(y);
            for (std::size_t x = row.size(); x-- != 0;) {
                if (drawn_(x, y)) {
                    continue;
                }
                if (x + 1 == row.size()) {
                    return false;
                }
                row[x] = row[x + 1];
            }
        }
        return true;
    }

private:
    mutable_symbol_view plane_;
    bilevel_image drawn_;
};

} // namespace pelpipe::detail
