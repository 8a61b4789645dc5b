// With writer.cpp: two translation units that both include everything must link.
#include <pelpipe/pelpipe.hpp>

std::vector<std::uint8_t> write_page(pelpipe::bilevel_view page);

int main() {
    pelpipe::bilevel_image page{{4, 1}};
    page.set(3, 0, true);
    // VL(1), V(0), EOFB.
    const std::vector<std::uint8_t> expected{0x50, 0x01, 0x00, 0x10};
    const auto decoded = pelpipe::decode<pelpipe::g4>(expected, page.size());
    return write_page(page) == expected && decoded && *decoded == page ? 0 : 1;
}
