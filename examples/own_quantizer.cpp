// Defines a quantizer, and puts it in the place of Gharavi and Netravali's.
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/presets/gharavi.hpp>

#include <algorithm>
#include <cmath>
#include <cstdio>

using namespace pelpipe;

// Seven even steps.
struct even_steps {
    static constexpr bool lossy = true;
    int step = 6;

    static unsigned levels() { return 7; }
    [[nodiscard]] unsigned quantize(int error) const {
        return static_cast<unsigned>(std::clamp((error + (7 * step / 2)) / step, 0, 6));
    }
    [[nodiscard]] int restore(unsigned level) const { return (static_cast<int>(level) - 3) * step; }
};

using mine = pipeline<dpcm<gharavi::weighted_abc, even_steps>, gharavi::complemented_words, mh>;

int main() {
    gray_image waves{{256, 256}};
    for (std::size_t y = 0; y < waves.height(); ++y) {
        for (std::size_t x = 0; x < waves.width(); ++x) {
            waves(x, y) = static_cast<std::uint8_t>(
                128 + (100 * std::sin(static_cast<double>(x * y) / 2000)));
        }
    }
    const result<measurement> ours = measure<mine>(waves);
    const result<measurement> theirs = measure<gharavi::gray_complemented>(waves);
    if (!ours || !theirs) {
        return 1;
    }
    std::printf("mine  %.2f bits/pel, %.1f dB\n", ours->bits_per_pel, ours->psnr_db);
    std::printf("paper %.2f bits/pel, %.1f dB\n", theirs->bits_per_pel, theirs->psnr_db);
}
