// Whatever is read as PNM must be written, and read again, as the same picture.
#include "fuzzing.hpp"

#include <pelpipe/io/exact_pnm.hpp>
#include <pelpipe/io/pnm.hpp>

namespace pelpipe::fuzzing {

void try_exactly(std::span<const std::uint8_t> input) {
    if (const result<exact_pnm_picture> picture = read_exact_pnm(input, small_pages)) {
        vector_sink sink;
        require(write_exact_pnm(picture->image, sink).has_value(), "what is read can be written");
        const result<exact_pnm_picture> again = read_exact_pnm(sink.bytes);
        require(again && again->image == picture->image, "every sample survives a round trip");
    }
}

void try_input(std::span<const std::uint8_t> input) {
    try_exactly(input);
    const result<pnm_picture> picture = read_pnm(input, small_pages);
    if (!picture) {
        return;
    }
    require(picture->bytes_read <= input.size(), "the picture lies within the input");
    vector_sink sink;
    std::visit([&](const auto& image) { static_cast<void>(write_pnm(image.view(), sink)); },
               picture->image);
    const result<pnm_picture> again = read_pnm(sink.bytes);
    require(again && again->image == picture->image, "the picture survives a round trip");
}

std::vector<std::vector<std::uint8_t>> seeds() {
    std::vector<std::vector<std::uint8_t>> all;
    for (const std::string_view text :
         {"P1 # a comment\n3 2\n101\n0 1 0\n", "P2\n2 2\n1000\n0 10 500 1000\n", "P3 1 1 7 1 2 3\n",
          "P4\n9 2\nabcd", "P5 2 1 65535\nabcd", "P6 1 2 255\nabcdef",
          "P7\nWIDTH 2\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\nabcd"}) {
        all.emplace_back(text.begin(), text.end());
    }
    return all;
}

} // namespace pelpipe::fuzzing
