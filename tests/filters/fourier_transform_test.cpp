#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/filters/detail/fourier/zones.hpp>

#include <cmath>
#include <numbers>

namespace fourier_transform_test {

using namespace pelpipe;
using namespace pelpipe::support;

TEST_CASE("The integer transform agrees with the definition at every length") {
    seeded_random random{1};
    for (std::size_t length = 1; length <= 224; length = detail::fft_length(length + 1)) {
        CAPTURE(length);
        std::vector<detail::fixed_complex> samples(length);
        const auto any = [&] {
            return static_cast<std::int32_t>(random.below(1 << 29)) - (1 << 28);
        };
        std::ranges::generate(samples, [&] { return detail::fixed_complex{any(), any()}; });
        std::vector<detail::fixed_complex> values = samples;
        detail::fft transform{length};
        transform.forward(values);
        const auto n = static_cast<double>(length);
        double worst = 0;
        for (std::size_t k = 0; k < length; ++k) {
            double real = 0;
            double imaginary = 0;
            for (std::size_t j = 0; j < length; ++j) {
                const double angle = -2 * std::numbers::pi * static_cast<double>(j * k) / n;
                real += samples[j].real * std::cos(angle) - samples[j].imaginary * std::sin(angle);
                imaginary +=
                    samples[j].real * std::sin(angle) + samples[j].imaginary * std::cos(angle);
            }
            worst = std::max(worst, std::hypot(values[k].real - (real / n),
                                               values[k].imaginary - (imaginary / n)));
        }
        CHECK(worst < 8);
    }
}

TEST_CASE("Padding for the transform adds less than a quarter") {
    for (const std::size_t side : {1U, 7U, 9U, 17U, 451U, 513U, 65537U, 1U << 30}) {
        CHECK(detail::fft_length(side) >= side);
        CHECK(detail::fft_length(side) - side <= (side - 1) / 4);
    }
}

TEST_CASE("The free values of the zones give back a picture of any size exactly") {
    for (const gray_image& picture : awkward_gray_pictures()) {
        CAPTURE(picture.width(), picture.height());
        const extent padded = detail::padded_size(picture.size());
        detail::spectrum all = detail::to_spectrum(picture, 100);
        detail::spectrum kept{all.size()};
        std::size_t count = 0;
        for (const detail::zone_bounds& zone : detail::spectrum_zones(padded)) {
            std::vector<std::int32_t> values;
            detail::for_each_free_value(
                all, padded, zone, [&](std::int32_t value, unsigned) { values.push_back(value); });
            auto next = values.begin();
            detail::for_each_free_value(kept, padded, zone,
                                        [&](std::int32_t& value, unsigned) { value = *next++; });
            count += values.size();
        }
        CHECK(count == padded.area());
        gray_image back{picture.size()};
        detail::from_spectrum(kept, 100, back);
        CHECK(back == picture);
    }
}

} // namespace fourier_transform_test
