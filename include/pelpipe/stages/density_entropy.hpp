#pragma once

#include <pelpipe/bits/compress_bits.hpp>
#include <pelpipe/core/entropy.hpp>
#include <pelpipe/stages/stage.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// Changes nothing, but has `measure` report the entropy of independent bits with this plane's
/// density of ones, in place of the measure of the coder after it.
struct density_entropy {
    using input = bit_plane;
    using output = bit_plane;

    template <coder_of<bit_plane> Next>
    static void encode(bilevel_view bits, bit_writer& out, const Next& next) {
        if (out.metering()) {
            std::uint64_t ones = 0;
            for (std::size_t y = 0; y < bits.height(); ++y) {
                for (std::size_t x = 0; x < bits.width(); x += word_bits) {
                    ones += detail::count_ones(load_word(bits.row(y), x / 8) &
                                               leading_mask(bits.width() - x));
                }
            }
            out.add_entropy(entropy_bits(std::array{ones, bits.size().area() - ones}));
        }
        double* const total = out.meter_into(nullptr);
        next.encode(bits, out);
        out.meter_into(total);
    }

    template <coder_of<bit_plane> Next>
    static status decode(bit_reader& in, mutable_bilevel_view bits, const Next& next) {
        return next.decode(in, bits);
    }
};

} // namespace pelpipe
