#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

/// The DCT of T.81, and a quantizer that weighs bits against error. libjpeg's own only rounds.
namespace pelpipe::cli {

inline constexpr std::size_t block_side = 8;

/// Row by row, here and in the next two.
using dct_block = std::array<float, block_side * block_side>;
using step_block = std::array<std::uint8_t, block_side * block_side>;
using level_block = std::array<std::int16_t, block_side * block_side>;

/// The coefficients of samples that lie about 0 (T.81, A.3.3).
dct_block forward_dct(const dct_block& samples);

/// The levels whose error and bits together cost least. A coefficient that stands alone after a
/// long run of zeros takes many bits, so it must be larger to be kept. The DC is cheapest if it is
/// that of the block before.
level_block thrifty_levels(const dct_block& coefficients, const step_block& steps,
                           std::int16_t last_dc);

} // namespace pelpipe::cli
