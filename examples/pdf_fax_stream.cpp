// Decodes the data of a PDF image whose filter is CCITTFaxDecode, as a PDF library would.
#include <pelpipe/presets/ccitt.hpp>

#include <array>
#include <cstdio>

int main() {
    // << /Filter /CCITTFaxDecode /DecodeParms << /K -1 /Columns 16 >> >>
    constexpr pelpipe::pdf_fax_parameters parameters{.k = -1, .columns = 16};
    constexpr std::array<std::uint8_t, 14> stream{0x30, 0x12, 0x8F, 0x37, 0xCB, 0xA0, 0x45,
                                                  0x3F, 0x88, 0xF6, 0x2A, 0x00, 0x20, 0x02};

    // A viewer shows what it can of a damaged page. Leave `recovery` out to get an error instead.
    const auto page = pelpipe::decode_fax(
        stream, parameters.size(),
        {.format = parameters.format(), .recovery = pelpipe::fax_recovery::repeat_row});
    if (!page) {
        std::fprintf(stderr, "row %zu: %s\n", page.error().row, page.error().message);
        return 1;
    }
    if (page->report.damaged()) {
        std::fprintf(stderr, "%zu bad rows: %s\n", page->report.bad_rows(),
                     page->report.first_damage.message);
    }

    // page->image.bytes() is what the filter gives. BlackIs1 is false, so a 0 is black.
    for (std::size_t y = 0; y < page->image.height(); ++y) {
        for (std::size_t x = 0; x < page->image.width(); ++x) {
            std::putchar(page->image(x, y) ? '.' : '#');
        }
        std::putchar('\n');
    }
    return page->report.damaged() ? 1 : 0;
}
