// Defines an orderer, which helps G4 with a picture whose even and odd rows differ.
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/presets/ccitt.hpp>
#include <pelpipe/stages/reorder.hpp>

#include <cstdio>

using namespace pelpipe;

// The even rows, then the odd ones.
struct fields {
    static std::size_t place(std::size_t y, std::size_t height) {
        return (y / 2) + (y % 2 * ((height + 1) / 2));
    }
    static void reorder(bilevel_view from, mutable_bilevel_view to) {
        for (std::size_t y = 0; y < from.height(); ++y) {
            copy_pels(from.rows(y, 1), to.rows(place(y, from.height()), 1));
        }
    }
    static void restore(bilevel_view from, mutable_bilevel_view to) {
        for (std::size_t y = 0; y < from.height(); ++y) {
            copy_pels(from.rows(place(y, from.height()), 1), to.rows(y, 1));
        }
    }
};

struct by_fields : pipeline<reorder<fields>, mmr> {};

int main() {
    bilevel_image weave{{400, 301}};
    for (std::size_t y = 0; y < weave.height(); ++y) {
        for (std::size_t x = 0; x < weave.width(); ++x) {
            weave.set(x, y, x / (y % 2 == 0 ? 7 : 18) % 2 != 0);
        }
    }
    // `measure` also checks that the picture comes back.
    const result<measurement> ours = measure<by_fields>(weave);
    const result<measurement> plain = measure<g4>(weave);
    if (!ours || !plain) {
        return 1;
    }
    std::printf("by fields %zu bytes, plain G4 %zu\n", ours->bytes, plain->bytes);
}
