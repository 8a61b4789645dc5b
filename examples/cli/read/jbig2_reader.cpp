#include "reader.hpp"

#include "base/failure.hpp"

#include <pelpipe/io/jbig2_file.hpp>

namespace pelpipe::cli {

void read_jbig2_file(const read_context& file) {
    const std::vector<jbig2_page> pages = checked(read_jbig2(file.bytes));
    for (std::size_t i = 0; i < pages.size(); ++i) {
        const auto decode = [coded = pages[i], allowed = file.wanted.limits] {
            return page{checked(decode_jbig2(coded, allowed)), coded.resolution};
        };
        if (!file.found({.coding = counted(pages[i].regions.size(), "generic region"),
                         .size = pages[i].size,
                         .bits_per_pel = 1,
                         .progress = static_cast<double>(i + 1) / static_cast<double>(pages.size()),
                         .decode = decode})) {
            return;
        }
    }
}

} // namespace pelpipe::cli
