// Prints the tables of docs/catalogue.md: every preset, with its size on the usual pictures.
#include <catalogue.hpp>
#include <support/corpus.hpp>

#include <pelpipe/filters/ordered_dither.hpp>

#include <cmath>
#include <cstdio>
#include <string>

int main() {
    using namespace pelpipe;
    if (support::ccitt_pages().empty()) {
        std::fprintf(stderr, "This needs %s\n", support::ccitt_pages_source);
        return 1;
    }
    const gray_image camera = support::photo("camera");
    const bilevel_image dither = ordered_dither(camera);
    const bilevel_view letter = support::ccitt_pages().front();

    for (const bool bilevel : {true, false}) {
        std::printf("%s\n|---|---|---|--:|--:|\n",
                    bilevel ? "## Two-level\n\n| Name | Source | Fax page | Letter | Dither |"
                            : "\n## Gray\n\n| Name | Source | Fax page | Camera | dB |");
        for (const any_pipeline& chain : catalogue()) {
            if ((chain.input() == picture_type::bilevel) != bilevel) {
                continue;
            }
            const measurement first = *chain.measure(bilevel ? any_view{letter} : camera.view());
            std::printf("| `%s` | %s | %s | ", std::string{chain.name()}.c_str(),
                        std::string{chain.source()}.c_str(), chain.format() ? "yes" : "");
            if (bilevel) {
                std::printf("%.4f | %.3f |\n", first.bits_per_pel,
                            chain.measure(dither.view())->bits_per_pel);
            } else if (std::isinf(first.psnr_db)) {
                std::printf("%.2f | exact |\n", first.bits_per_pel);
            } else {
                std::printf("%.2f | %.1f |\n", first.bits_per_pel, first.psnr_db);
            }
        }
    }
}
