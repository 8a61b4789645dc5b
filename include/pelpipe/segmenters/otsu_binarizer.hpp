#pragma once

#include <pelpipe/segmenters/binarizer.hpp>
#include <pelpipe/segmenters/detail/ink/colours.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// One threshold for the whole page, after Otsu (1979): that which parts its tones into the two
/// classes with the most variance between them. The darker class is black. It suits evenly lit
/// pages with one ink. A page of one tone is black if that is darker than mid-gray.
struct otsu_binarizer {
    [[nodiscard]] static bilevel_image binarize(const multichannel_view& page) {
        namespace ink = detail::ink;
        const ink::colour_image colours = ink::colours_of(page);
        histogram counts{};
        for (const ink::rgb colour : colours.pels()) {
            ++counts[static_cast<std::size_t>(ink::lightness(colour))];
        }
        const int threshold = first_light_tone(counts);
        bilevel_image print{page.size()};
        for (std::size_t y = 0; y < page.height(); ++y) {
            for (std::size_t x = 0; x < page.width(); ++x) {
                print.set(x, y, ink::lightness(colours(x, y)) < threshold);
            }
        }
        return print;
    }

private:
    using histogram = std::array<std::uint64_t, 256>;

    static int first_light_tone(const histogram& counts) noexcept {
        struct tones {
            double count = 0;
            double sum = 0;
        };
        const auto add = [&](tones& to, std::size_t tone) {
            to.count += static_cast<double>(counts[tone]);
            to.sum += static_cast<double>(counts[tone] * tone);
        };
        tones all;
        for (std::size_t tone = 0; tone < counts.size(); ++tone) {
            add(all, tone);
        }
        tones dark;
        std::size_t best = counts.size() / 2;
        double most = 0;
        for (std::size_t tone = 1; tone < counts.size(); ++tone) {
            add(dark, tone - 1);
            const tones light{all.count - dark.count, all.sum - dark.sum};
            if (dark.count == 0 || light.count == 0) {
                continue;
            }
            const double apart = (light.sum / light.count) - (dark.sum / dark.count);
            if (const double between = dark.count * light.count * apart * apart; between > most) {
                most = between;
                best = tone;
            }
        }
        return static_cast<int>(best);
    }
};

} // namespace pelpipe
