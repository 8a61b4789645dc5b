#pragma once

#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/core/extent.hpp>
#include <pelpipe/quantizers/detail/quantizer_lookup.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>

/// Gives the decoder the quantizer that the encoder had.
namespace pelpipe::detail {

struct quantizer_probe {
    static constexpr const char* mismatch = "the stream was coded with another quantizer";

    extent size{1, 1}; ///< Of the picture, for a positional quantizer.

    template <untrained_quantizer Quantizer>
    fingerprint operator()(const Quantizer& source) const {
        fingerprint print;
        const auto levels = static_cast<unsigned>(source.levels());
        print.add(levels);
        if (!is_level_count(levels)) {
            return print;
        }
        if constexpr (adaptive_quantizer<Quantizer> && plain_quantizer<Quantizer>) {
            Quantizer learner = source;
            probe_noise noise;
            for (unsigned i = 0; i < probe_noise::questions; ++i) {
                // Bursts of each loudness in turn, so that the steps both grow and shrink.
                constexpr unsigned burst = probe_noise::questions / 16;
                const unsigned peak = unsigned{max_error} >> (i / burst % 8);
                const int value = static_cast<int>(noise.below((2 * peak) + 1) - peak);
                const unsigned level = std::min(
                    static_cast<unsigned>(std::as_const(learner).quantize(value)), levels - 1);
                print.add(static_cast<int>(std::as_const(learner).restore(level)));
                learner.update(level);
            }
        } else if constexpr (plain_quantizer<Quantizer>) {
            print.add(static_cast<unsigned>(source.quantize(0)));
            for (unsigned level = 0; level < levels; ++level) {
                print.add(static_cast<int>(source.restore(level)));
            }
        } else {
            probe_noise noise;
            for (unsigned i = 0; i < probe_noise::questions; ++i) {
                const std::size_t x = noise.below(size.width);
                const std::size_t y = noise.below(size.height);
                print.add(static_cast<int>(source.restore(i % levels, x, y)));
            }
        }
        return print;
    }
};

/// Writes the quantizer's run-time values, or a check of them. A failure goes to `out` as well.
template <plain_quantizer Quantizer>
result<quantizer_lookup> send_quantizer(const Quantizer& source, bit_writer& out) {
    const result<quantizer_lookup> table = quantizer_lookup::of(source);
    if (table) {
        send_policy(source, quantizer_probe{}, out);
    } else {
        out.fail(table.error());
    }
    return table;
}

template <plain_quantizer Quantizer>
result<quantizer_lookup> receive_quantizer(const Quantizer& given, bit_reader& in) {
    const result<Quantizer> source = receive_policy(given, quantizer_probe{}, in);
    return source ? quantizer_lookup::of(*source) : source.error();
}

} // namespace pelpipe::detail
