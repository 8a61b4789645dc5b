#pragma once

#include <pelpipe/coders/context_model.hpp>
#include <pelpipe/coders/detail/mixing/situations.hpp>
#include <pelpipe/core/detail/search.hpp>
#include <pelpipe/core/result.hpp>
#include <pelpipe/detail/context/periods.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <span>
#include <vector>

namespace pelpipe::detail {

/// The workings of `halftone_periods`. A halftone's screen repeats, so a pel is likely to equal
/// the one a period away. The encoder sends the offsets that correlate best, and the pels at those
/// offsets make the contexts, along with the phase: the pel's place within a cell of the screen.
///
/// The contexts and the numbers of periods come from the trials that presets/archive.hpp describes.
class halftone_model {
public:
    status describe(side_channel& channel, bilevel_view page) {
        if (channel.encoding()) {
            periods_ = find_periods(page);
        }
        const bool is_halftone = channel.code_bits(periods_.empty() ? 0 : 1, 1) != 0;
        if (!is_halftone) {
            return {};
        }
        periods_.resize(period_count);
        for (pel_offset& at : periods_) {
            const auto biased_dx = static_cast<unsigned>(at.dx + dx_bias);
            at.dx = static_cast<int>(channel.code_bits(biased_dx, dx_bits)) - dx_bias;
            at.dy = -static_cast<int>(channel.code_bits(static_cast<unsigned>(-at.dy), dy_bits));
            if (at.dy == 0 && (at.dx >= 0 || at.dx < -max_reach)) {
                return error{errc::bad_table,
                             "a halftone's period does not lead to a pel shortly before"};
            }
        }
        // The best period along each axis is taken for the size of the screen's cell.
        const std::size_t across = index_where(periods_, [](pel_offset at) { return at.dy == 0; });
        const std::size_t down = index_where(periods_, [](pel_offset at) { return at.dx == 0; });
        cell_ = {across == period_count ? 1 : -periods_[across].dx,
                 down == period_count ? 1 : -periods_[down].dy};
        shifted_rows_.resize(period_count * words_for(page.width()));
        return {};
    }

    /// Fetches the pels at the periods that lead to a row above. Ink is expected wherever one of
    /// the best periods finds some.
    void begin_row(bilevel_view above, std::span<word> marks) noexcept {
        const std::size_t y = above.height();
        row_in_cell_ = y % cell_.height;
        for (std::size_t i = 0; i < periods_.size(); ++i) {
            const pel_offset at = periods_[i];
            for (std::size_t index = 0; at.dy != 0 && index < marks.size(); ++index) {
                const word pels =
                    pels_at(above, static_cast<std::ptrdiff_t>(index * word_bits) + at.dx,
                            static_cast<std::ptrdiff_t>(y) + at.dy);
                shifted_rows_[(index * period_count) + i] = pels;
                marks[index] |= i < best_periods ? pels : 0;
            }
        }
    }

    /// On a halftone, one situation for each state of the pels at the best periods.
    template <std::size_t Above>
    [[nodiscard]] std::size_t situation(const context_window<Above>& pels) const noexcept {
        if (periods_.empty()) {
            return no_situation;
        }
        return first_halftone_situation +
               static_cast<std::size_t>(periodic_pels(pels, best_periods));
    }

    template <std::size_t Above>
    [[nodiscard]] std::array<word, 3> contexts(const context_window<Above>& pels) const noexcept {
        if (periods_.empty()) {
            return {no_context, no_context, no_context};
        }
        const auto blacks = [](word state) { return static_cast<word>(std::popcount(state)); };
        const word periodic = periodic_pels(pels, period_count);
        const word best_two = periodic & 0b11;
        const word phase = append_bits<dy_bits>(pels.x() % cell_.width, row_in_cell_);
        std::array<word, 3> out{};
        out[0] = hash_combine(periodic, pels.context(nearest_pels<2>{}));
        out[1] = hash_combine(append_bits<count_bits>(phase, best_two),
                              pels.context(nearest_pels<10>{}));
        // Counts of black pels stand for the grey level, a period away and close by.
        out[2] = hash_combine(append_bits<count_bits>(phase, blacks(periodic)),
                              blacks(pels.context(nearest_pels<12>{})));
        return out;
    }

private:
    static constexpr std::size_t period_count = 12;
    static constexpr std::size_t best_periods = 4;
    static_assert(first_halftone_situation + (1U << best_periods) <= first_glyph_situation);
    /// Enough for a count of black pels among the periods.
    static constexpr auto count_bits = static_cast<unsigned>(std::bit_width(period_count));

    // A period in the stream: enough bits for dx from -16 to 16, and for -dy from 0 to 16.
    static constexpr unsigned dx_bits = 6;
    static constexpr unsigned dy_bits = 5;
    static constexpr int dx_bias = 1 << (dx_bits - 1);

    /// Bit i is the pel at the i-th period, for the first `wanted`.
    template <std::size_t Above>
    [[nodiscard]] word periodic_pels(const context_window<Above>& pels,
                                     std::size_t wanted) const noexcept {
        const word left = pels.state(pels_to_the_left<max_reach>{});
        const word* rows = &shifted_rows_[pels.x() / word_bits * period_count];
        const std::size_t own_bit = word_bits - 1 - (pels.x() % word_bits);
        word state = 0;
        for (std::size_t i = 0; i < wanted; ++i) {
            const pel_offset at = periods_[i];
            const word pel = at.dy == 0 ? left >> (-1 - at.dx) : rows[i] >> own_bit;
            state |= (pel & 1) << i;
        }
        return state;
    }

    std::vector<pel_offset> periods_; ///< The best first. None if the page is no halftone.
    std::vector<word> shifted_rows_;  ///< For each word of the row, the 64 pels at each period.
    extent cell_{1, 1};
    std::size_t row_in_cell_ = 0;
};

} // namespace pelpipe::detail
