#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/changing_elements.hpp>

namespace changing_elements_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("Every kernel finds and paints the changing elements that a plain loop does") {
    seeded_random random{1};
    std::vector<std::size_t> widths;
    for (std::size_t width = 1; width < 4700; width += 1 + (width / 12)) {
        widths.push_back(width);
    }
    // Around the ends of the kernels' vectors and spans.
    for (const std::size_t end : {256U, 512U, 2048U, 4096U, 8192U}) {
        widths.insert(widths.end(), {end - 8, end - 1, end, end + 1, end + 8, end + 9});
    }
    for (const std::size_t width : widths) {
        for (const double black : {0.0, 0.002, 0.05, 0.5, 0.97, 0.998, 1.0}) {
            const bilevel_image picture = noise({width, 1}, black, random.next());
            std::vector<column> expected;
            for (std::size_t x = 0; x < width; ++x) {
                if (picture(x, 0) != (x != 0 && picture(x - 1, 0))) {
                    expected.push_back(static_cast<column>(x));
                }
            }
            for (const kernels set : all_kernels) {
                CAPTURE(width, black, name_of(usable_kernels(set)));
                std::vector<std::uint8_t> row(picture.bytes().begin(), picture.bytes().end());
                row.back() |=
                    static_cast<std::uint8_t>(random.next() & ~word{last_byte_mask(width)});
                std::vector<column> changes(width + changes_slack);
                changes.resize(find_changes(row, width, changes, set));
                REQUIRE(changes == expected);

                row = random.bytes(row.size() + 64);
                std::vector<std::uint8_t> painted = row;
                std::ranges::copy(picture.bytes(), painted.begin());
                paint_changes(expected, width, row, set);
                REQUIRE(row == painted);

                // The negative, which the fax decoder paints where 0 is black.
                for (std::size_t x = 0; x < width; ++x) {
                    painted[x / 8] ^= static_cast<std::uint8_t>(0x80U >> (x % 8));
                }
                detail::dispatch_to_kernel(usable_kernels(set), [&](auto tag) {
                    detail::paint_changes(tag, expected, width, true, row.data());
                });
                REQUIRE(row == painted);
            }
        }
    }
}

} // namespace changing_elements_test
