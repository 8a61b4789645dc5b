// Defines a predictor of two-level pels, and compares it with that of Mounts, Netravali and Walsh.
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/presets/mounts.hpp>

#include <cstdio>

using namespace pelpipe;

// Repeats the pel above, and carries over any change that happened just to the left.
struct follow_edges {
    using pels = neighbourhood<pel_offset{-1, 0}, pel_offset{0, -1}, pel_offset{-1, -1}>;
    static bool predict(std::uint32_t state) {
        return ((state ^ state >> 1 ^ state >> 2) & 1) != 0;
    }
};

template <state_predictor Predictor>
bool report(const char* name, bilevel_view page) {
    using chain = pipeline<predict<Predictor, good_bad<10>>, run_lengths<huffman>>;
    const result<measurement> got = measure<chain>(page);
    if (got) {
        std::printf("%-8s %5zu bytes, entropy %.4f\n", name, got->bytes, got->entropy_bits_per_pel);
    }
    return got.has_value();
}

int main() {
    bilevel_image rings{{512, 512}};
    for (std::size_t y = 0; y < rings.height(); ++y) {
        for (std::size_t x = 0; x < rings.width(); ++x) {
            rings.set(x, y, (x * x + y * y) / 20'000 % 2 != 0);
        }
    }
    const bool exact =
        report<follow_edges>("mine", rings) && report<mounts::table_i>("Table I", rings);
    return exact ? 0 : 1;
}
