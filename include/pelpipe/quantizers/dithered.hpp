#pragma once

#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/quantizers/detail/quantizer_stream.hpp>
#include <pelpipe/quantizers/quantizer.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// Whether the receiver takes the noise out again.
enum class dither_noise : std::uint8_t { subtracted, left_in };

/// Adds flat pseudorandom noise, one step from peak to peak, before a quantizer with even steps.
/// The noise depends on the seed and the pel's place alone. The seed goes into the stream.
/// Around an adaptive quantizer, the noise follows the step.
template <detail::checked_plain_quantizer Quantizer, dither_noise Noise = dither_noise::subtracted>
struct dithered {
    static constexpr bool lossy = true;
    static constexpr bool forwards_update = true;

    [[no_unique_address]] Quantizer steps{};
    std::uint32_t seed = 0;

    [[nodiscard]] constexpr unsigned levels() const noexcept { return steps.levels(); }
    [[nodiscard]] constexpr unsigned quantize(int value, std::size_t x,
                                              std::size_t y) const noexcept {
        return static_cast<unsigned>(steps.quantize(value + noise(x, y)));
    }
    [[nodiscard]] constexpr int restore(unsigned level, std::size_t x,
                                        std::size_t y) const noexcept {
        return steps.restore(level) - (Noise == dither_noise::subtracted ? noise(x, y) : 0);
    }
    constexpr void update(unsigned level)
        requires adaptive_quantizer<Quantizer>
    {
        steps.update(level);
    }

    void write(bit_writer& out) const {
        out.put(seed, 32);
        detail::send_policy(steps, detail::quantizer_probe{}, out);
    }
    result<dithered> read(bit_reader& in) const {
        const std::uint32_t sent_seed = in.get(32);
        const result<Quantizer> sent = detail::receive_policy(steps, detail::quantizer_probe{}, in);
        if (!sent) {
            return sent.error();
        }
        return dithered{*sent, sent_seed};
    }

private:
    [[nodiscard]] constexpr int noise(std::size_t x, std::size_t y) const noexcept {
        // A multiply-xorshift hash. The factors are odd numbers at or just beside the first 32 bits
        // of the fractions of the golden ratio and of the square roots of 2, 3 and 5.
        constexpr std::uint32_t golden_ratio = 0x9E3779B1U;
        constexpr std::uint32_t root_2 = 0x6A09E667U;
        constexpr std::uint32_t root_3 = 0xBB67AE85U;
        constexpr std::uint32_t root_5 = 0x3C6EF373U;
        std::uint32_t hash = (static_cast<std::uint32_t>(x) * golden_ratio) +
                             (static_cast<std::uint32_t>(y) * root_2) + seed;
        hash = (hash ^ (hash >> 15)) * root_3;
        hash = (hash ^ (hash >> 13)) * root_5;
        // The upper half, which is the better mixed, is taken as a fraction of a step.
        constexpr int fraction_bits = 16;
        const auto fraction = static_cast<int>(hash >> (32 - fraction_bits));
        const int step = steps.restore(1) - steps.restore(0);
        return ((fraction * step) >> fraction_bits) - (step / 2);
    }
};

} // namespace pelpipe
