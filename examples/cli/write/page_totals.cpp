#include "page_totals.hpp"

#include "base/metadata.hpp"

#include <unistd.h>

#include <array>
#include <cstddef>
#include <cstdint>

// Pages stream through, so their number is known only at the end. libtiff could then only append a
// second copy of every directory, so two bytes of each are changed where they stand.
// `read_tiff_directory` would need the whole file mapped, and memory would grow with the pages.

namespace pelpipe::cli {

bool write_page_totals(int descriptor, const std::vector<bool>& wanted) {
    // TIFF 6.0, section 2: a directory is a count, its entries, and the offset of the next.
    constexpr off_t first_offset_at = 4;
    constexpr off_t count_bytes = 2;
    constexpr off_t entry_bytes = 12;
    constexpr off_t second_short_at = 10;
    if (wanted.size() > 0xFFFF) {
        return true; // The total stays 0, for "not known".
    }
    const std::array total{static_cast<std::uint8_t>(wanted.size()),
                           static_cast<std::uint8_t>(wanted.size() >> 8)};
    bool sound = true;
    const auto number_at = [&](off_t place, std::size_t size) {
        std::array<std::uint8_t, 4> bytes{};
        sound = sound && pread(descriptor, bytes.data(), size, place) == static_cast<ssize_t>(size);
        return bytes[0] | (off_t{bytes[1]} << 8) | (off_t{bytes[2]} << 16) |
               (off_t{bytes[3]} << 24);
    };
    off_t link = first_offset_at;
    for (const bool patched : wanted) {
        const off_t directory = number_at(link, 4);
        link = directory + count_bytes + (number_at(directory, 2) * entry_bytes);
        for (off_t entry = directory + count_bytes; patched && entry < link; entry += entry_bytes) {
            if (number_at(entry, 2) == tag::page_number) {
                sound = sound && pwrite(descriptor, total.data(), total.size(),
                                        entry + second_short_at) == std::ssize(total);
            }
        }
    }
    return sound;
}

} // namespace pelpipe::cli
