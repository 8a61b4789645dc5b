#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/orderers/detail/dither/dither_choice.hpp>
#include <pelpipe/orderers/detail/dither/estimate.hpp>
#include <pelpipe/orderers/picture_orderer.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe {

namespace detail {

template <class Coder>
concept writes_bit_planes =
    requires(const Coder& self, bilevel_view page, bit_writer& out) { self.encode(page, out); };

/// The reorderings that are worth a trial: both kinds at the picture's period, and strips, which
/// bear a rough matrix better, at the subperiod of the longer side, or of both.
template <compiled = compiled::on_use>
std::vector<dither_choice> likely_choices(bilevel_view picture) {
    const autocorrelation across{picture, false};
    const autocorrelation down{picture, true};
    const extent block{across.period(), down.period()};
    const extent subblock{block.width < block.height ? block.width : across.subperiod(),
                          block.height < block.width ? block.height : down.subperiod()};
    std::vector<dither_choice> choices;
    if (block.area() > 1) {
        choices.push_back({block, estimate_ranks(picture, block), false});
        choices.push_back({block, choices.front().ranks, true});
    }
    if (subblock != block) {
        choices.push_back({subblock, estimate_ranks(picture, subblock), true});
    }
    return choices;
}

} // namespace detail

/// Reorders an ordered dither whose matrix and phase are unknown. It estimates the period and the
/// order of the thresholds from the picture, and keeps the reordering that `Judge`, a coder, codes
/// in the fewest bits. That may be none, so other pictures lose next to nothing.
template <detail::writes_bit_planes Judge>
struct estimated_dither {
    [[no_unique_address]] Judge judge{};

    detail::dither_choice train(bilevel_view picture, bit_writer& out) const {
        detail::dither_choice best;
        std::uint64_t fewest = ~std::uint64_t{0};
        bilevel_image reordered{picture.size()};
        for (const detail::dither_choice& choice : detail::likely_choices(picture)) {
            choice.reorder(picture, reordered);
            if (const std::uint64_t bits = cost(choice, reordered, fewest); bits < fewest) {
                best = choice;
                fewest = bits;
            }
        }
        if (best.block.area() > 1 && cost({}, picture, fewest) <= fewest) {
            best = {};
        }
        best.write(out);
        return best;
    }

    result<detail::dither_choice> read(bit_reader& in, extent size) const {
        return detail::read_dither_choice(in, size);
    }

private:
    [[nodiscard]] std::uint64_t bits_for(bilevel_view lines) const {
        bit_writer counter;
        judge.encode(lines, counter);
        return counter.position();
    }

    /// About the bits of the whole stream, from a few lines at each of many heights. It gives up
    /// once past `limit`.
    [[nodiscard]] std::uint64_t cost(const detail::dither_choice& choice, bilevel_view page,
                                     std::uint64_t limit) const {
        // Both were chosen by trial.
        constexpr std::size_t samples = 48;
        constexpr std::size_t lines = 8;
        // An odd step does not keep to the same rows of a matrix whose height is a power of two.
        const std::size_t step = std::max(lines, (page.height() / samples) | 1U);
        std::uint64_t bits = choice.ranks.size() * choice.rank_bits();
        for (std::size_t top = 0; top + 1 < page.height() && bits <= limit; top += step) {
            // The first line is there only for the others to be coded against.
            const std::uint64_t first = bits_for(page.rows(top, 1));
            const std::uint64_t all =
                bits_for(page.rows(top, std::min(lines + 1, page.height() - top)));
            bits += (std::max(all, first) - first) * step / lines;
        }
        return bits;
    }
};

} // namespace pelpipe
