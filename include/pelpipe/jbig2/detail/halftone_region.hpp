#pragma once

#include <pelpipe/jbig2/detail/gray_scale_image.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

/// The halftone region decoding procedure: T.88 section 6.6. Each value of a gray-scale image
/// chooses the pattern for one cell of a grid.
namespace pelpipe::detail::jb2 {

/// 7.4.5.1.2 and 7.4.5.1.3. The origin and the vector are in 256ths of a pel.
struct halftone_grid {
    static constexpr int fraction_bits = 8;

    std::int64_t width;
    std::int64_t height;
    std::int64_t x;
    std::int64_t y;
    std::int64_t step_x;
    std::int64_t step_y;

    /// Calls `visit` with each cell's column and row, and the place of its pattern (6.6.5.2).
    template <std::invocable<std::size_t, std::size_t, std::int64_t, std::int64_t> Visit>
    void each_cell(const page_guard& guard, Visit visit) const {
        for (std::int64_t m = 0; guard.ok() && m < height; ++m) {
            for (std::int64_t n = 0; guard.ok() && n < width; ++n) {
                visit(static_cast<std::size_t>(n), static_cast<std::size_t>(m),
                      (x + (m * step_y) + (n * step_x)) >> fraction_bits,
                      (y + (m * step_x) - (n * step_y)) >> fraction_bits);
            }
        }
    }
};

/// 6.6.5.1: the cells whose patterns lie wholly outside the region.
inline bilevel_image cells_outside(const halftone_grid& cells, bilevel_view pattern,
                                   bilevel_view region, page_guard& guard) {
    bilevel_image outside = guard.bitmap(cells.width, cells.height);
    cells.each_cell(guard, [&](std::size_t n, std::size_t m, std::int64_t x, std::int64_t y) {
        outside.set(n, m,
                    x + width_of(pattern) <= 0 || x >= width_of(region) ||
                        y + height_of(pattern) <= 0 || y >= height_of(region));
    });
    return outside;
}

/// The data of a halftone region segment from its flags on: 7.4.5. There is at least one pattern.
template <std::same_as<bit_reader> Reader>
void read_halftone_region(Reader& in, const bitmap_list& patterns, mutable_bilevel_view region,
                          page_guard& guard) {
    // Figure 44, from the left.
    fill_pels(region, in.get(1) != 0);
    const auto combination = static_cast<jbig2_operator>(in.get(3));
    const bool skips = in.get(1) != 0;
    const unsigned number = in.get(2);
    const bool is_mmr = in.get(1) != 0;

    const auto signed_field = [&in] { return static_cast<std::int32_t>(in.get(32)); };
    const halftone_grid cells{in.get(32),     in.get(32), signed_field(),
                              signed_field(), in.get(16), in.get(16)};
    guard.check_data(in);
    guard.require(combination <= jbig2_operator::replace, errc::bad_header,
                  "a JBIG2 halftone has no valid combination operator");
    // With one pattern there are no planes to pay for, but each row and cell is still visited.
    guard.spend(extent{cells.width + 1, cells.height}.area());
    const bilevel_image skipped =
        skips ? cells_outside(cells, *patterns.front(), region, guard) : bilevel_image{};
    const std::vector<bilevel_image> planes = read_gray_planes(
        in, {cells.width, cells.height, index_bits(patterns.size()), is_mmr, number, skipped},
        guard);
    cells.each_cell(guard, [&](std::size_t n, std::size_t m, std::int64_t x, std::int64_t y) {
        const std::size_t value = gray_value(planes, n, m);
        if (guard.require(value < patterns.size(), errc::invalid_code,
                          "a JBIG2 halftone uses a pattern that its dictionary lacks")) {
            guard.spend(paste(*patterns[value], region, x, y, combination));
        }
    });
}

} // namespace pelpipe::detail::jb2
