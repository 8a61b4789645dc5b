#pragma once

#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/core/extent.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// Asks a predictor about windows from nearly flat to pure noise, at places all over the picture.
struct predictor_probe {
    static constexpr const char* mismatch = "the stream was coded with another predictor";

    extent size;

    template <untrained_sample_predictor Predictor>
    fingerprint operator()(const Predictor& predictor) const {
        constexpr std::size_t reach = Predictor::reach;
        constexpr std::size_t side = (2 * reach) + 1;
        std::array<std::uint8_t, side*(reach + 1)> samples{};
        fingerprint print;
        probe_noise noise;
        for (unsigned i = 0; i < probe_noise::questions; ++i) {
            const unsigned spread = 2U << (i % 8);
            const unsigned darkest = noise.below(257 - spread);
            for (std::uint8_t& sample : samples) {
                sample = static_cast<std::uint8_t>(darkest + noise.below(spread));
            }
            const std::size_t x = noise.below(size.width);
            // A predictor with neighbours is not asked about a picture's first row.
            const std::size_t y = size.height == 1 ? 0 : 1 + noise.below(size.height - 1);
            const std::uint8_t* const here = &samples[(reach * side) + reach];
            print.add(static_cast<int>(predictor(bounded_window(here, side, x, y, reach))));
        }
        return print;
    }
};

} // namespace pelpipe::detail
