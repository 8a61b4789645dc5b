#include "jpeg_blocks.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

namespace pelpipe::cli {
namespace {

constexpr std::size_t block_size = block_side * block_side;

/// T.81, figure A.6.
constexpr std::array<std::size_t, block_size> zigzag = [] {
    std::array<std::size_t, block_size> order{};
    std::size_t next = 0;
    for (std::size_t diagonal = 0; next < block_size; ++diagonal) {
        for (std::size_t i = 0; i <= diagonal; ++i) {
            const std::size_t down = diagonal % 2 == 1 ? i : diagonal - i;
            if (down < block_side && diagonal - down < block_side) {
                order[next++] = (down * block_side) + diagonal - down;
            }
        }
    }
    return order;
}();

/// A row for each sample, and a column for each frequency.
dct_block cosines() {
    dct_block table{};
    for (std::size_t i = 0; i < block_size; ++i) {
        const std::size_t sample = i / block_side;
        const std::size_t frequency = i % block_side;
        const double angle =
            static_cast<double>(((2 * sample) + 1) * frequency) * std::numbers::pi / 16;
        table[i] = static_cast<float>(frequency == 0 ? std::sqrt(0.125) : std::cos(angle) / 2);
    }
    return table;
}

/// Transforms each column, and makes it a row.
dct_block transformed_columns(const dct_block& block) {
    static const dct_block basis = cosines();
    dct_block made{};
    for (std::size_t x = 0; x < block_side; ++x) {
        for (std::size_t y = 0; y < block_side; ++y) {
            for (std::size_t f = 0; f < block_side; ++f) {
                made[(x * block_side) + f] +=
                    block[(y * block_side) + x] * basis[(y * block_side) + f];
            }
        }
    }
    return made;
}

// These figures are from trials on the layers of colour scans.
constexpr float worth_of_a_bit = 0.15F; ///< As a squared error, in steps.
constexpr float dc_tolerance = 0.65F;   ///< How many steps off a DC may be, to repeat the last one.
constexpr std::size_t most_dropped = 6; ///< In a row, before one that is kept. It bounds the time.

/// About what optimized Huffman codes give for a level after a run of zeros.
float bits_of(std::size_t run, int level) {
    const auto digits = std::bit_width(static_cast<std::size_t>(level)) + std::bit_width(run);
    return 3 + (1.5F * static_cast<float>(digits));
}

/// The cheapest way to code a block up to a coefficient that is kept.
struct way {
    std::size_t place = 0; ///< In zigzag order.
    int level = 0;
    float cost = 0; ///< Less that of making all of them zero.
    std::size_t before = 0;
};

} // namespace

dct_block forward_dct(const dct_block& samples) {
    return transformed_columns(transformed_columns(samples));
}

level_block thrifty_levels(const dct_block& coefficients, const step_block& steps,
                           std::int16_t last_dc) {
    std::array<way, block_size> ways;
    std::size_t count = 1; // The first keeps only the DC.
    std::size_t best = 0;
    for (std::size_t place = 1; place < block_size; ++place) {
        const float size =
            std::abs(coefficients[zigzag[place]]) / static_cast<float>(steps[zigzag[place]]);
        if (size <= 0.5F) {
            continue;
        }
        const auto nearest = static_cast<int>(std::lround(size));
        way& chosen = ways[count];
        for (int level = std::max(nearest - 1, 1); level <= nearest; ++level) {
            const float miss = size - static_cast<float>(level);
            for (std::size_t before = count - std::min(count, most_dropped + 1); before < count;
                 ++before) {
                const float cost =
                    ways[before].cost + (miss * miss) - (size * size) +
                    (worth_of_a_bit * bits_of(place - ways[before].place - 1, level));
                if (chosen.level == 0 || cost < chosen.cost) {
                    chosen = {place, level, cost, before};
                }
            }
        }
        best = chosen.cost < ways[best].cost ? count : best;
        ++count;
    }
    const float dc = coefficients[0] / static_cast<float>(steps[0]);
    const bool repeats = std::abs(dc - static_cast<float>(last_dc)) < dc_tolerance;
    level_block levels{repeats ? last_dc : static_cast<std::int16_t>(std::lround(dc))};
    for (std::size_t kept = best; kept != 0; kept = ways[kept].before) {
        const std::size_t at = zigzag[ways[kept].place];
        levels[at] =
            static_cast<std::int16_t>(coefficients[at] < 0 ? -ways[kept].level : ways[kept].level);
    }
    return levels;
}

} // namespace pelpipe::cli
