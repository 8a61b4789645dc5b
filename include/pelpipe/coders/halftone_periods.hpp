#pragma once

#include <pelpipe/coders/detail/mixing/page_model.hpp>
#include <pelpipe/detail/context/periods.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <span>
#include <vector>

namespace pelpipe {

namespace detail {

class period_model : public plain_model {
public:
    static constexpr std::size_t count = 3;
    static constexpr std::size_t above = 2;

    const char* describe(range_channel& channel, bilevel_view page) {
        if (channel.encoding()) {
            offsets_ = find_periods(page, busy_samples(page));
        }
        if (channel.code_bits(offsets_.empty() ? 0 : 1, 1) == 0) {
            return nullptr;
        }
        offsets_.resize(periods);
        for (pel_offset& at : offsets_) {
            at.dx = static_cast<int>(channel.code_bits(static_cast<unsigned>(at.dx + 32), 6)) - 32;
            at.dy = -static_cast<int>(channel.code_bits(static_cast<unsigned>(-at.dy), 5));
            if (at.dy == 0 && (at.dx >= 0 || at.dx < -max_reach)) {
                return "a halftone's period does not lead to a pel shortly before";
            }
        }
        // The best period along each axis is taken for the size of the screen.
        const auto across = std::ranges::find(offsets_, 0, &pel_offset::dy);
        const auto down = std::ranges::find(offsets_, 0, &pel_offset::dx);
        screen_ = {across == offsets_.end() ? 1 : -across->dx,
                   down == offsets_.end() ? 1 : -down->dy};
        above_.resize(periods * words_for(page.width()));
        return nullptr;
    }

    void begin_row(bilevel_view page, std::size_t y, std::span<word> marks) noexcept {
        screen_row_ = y % screen_.height;
        for (std::size_t i = 0; i < offsets_.size(); ++i) {
            const pel_offset at = offsets_[i];
            for (std::size_t index = 0; at.dy != 0 && index < marks.size(); ++index) {
                const word pels =
                    pels_at(page, static_cast<std::ptrdiff_t>(index * word_bits) + at.dx,
                            static_cast<std::ptrdiff_t>(y) + at.dy);
                above_[(index * periods) + i] = pels;
                marks[index] |= i < best_periods ? pels : 0;
            }
        }
    }

    /// From 1 to 16 on a halftone.
    template <std::size_t Above>
    [[nodiscard]] std::size_t situation(const pel_window<Above>& pels) const noexcept {
        return offsets_.empty() ? 0 : 1 + static_cast<std::size_t>(far_pels(pels, best_periods));
    }

    template <std::size_t Above>
    void contexts(const pel_window<Above>& pels, std::span<word, count> out) const noexcept {
        if (offsets_.empty()) {
            std::ranges::fill(out, no_context);
            return;
        }
        const word distant = far_pels(pels, periods);
        const word phase = ((pels.x() % screen_.width * 32) + screen_row_) * 16;
        const auto ink = [](word state) { return static_cast<word>(std::popcount(state)); };
        out[0] = joined(distant, context_of<nearest_pels<2>>(pels));
        out[1] = joined(phase + (distant & 3), context_of<nearest_pels<10>>(pels));
        out[2] = joined(phase + ink(distant), ink(context_of<nearest_pels<12>>(pels)));
    }

private:
    static constexpr std::size_t periods = 12;
    static constexpr std::size_t best_periods = 4;

    /// Bit i is the pel at the i-th period, for the first `wanted`.
    template <std::size_t Above>
    [[nodiscard]] word far_pels(const pel_window<Above>& pels, std::size_t wanted) const noexcept {
        const word left = pels.template state<row_before<max_reach>>();
        const word* rows = &above_[pels.x() / word_bits * periods];
        word state = 0;
        for (std::size_t i = 0; i < wanted; ++i) {
            const pel_offset at = offsets_[i];
            const word pel =
                at.dy == 0 ? left >> (-1 - at.dx) : rows[i] >> (63 - (pels.x() % word_bits));
            state |= (pel & 1) << i;
        }
        return state;
    }

    std::vector<pel_offset> offsets_;
    std::vector<word> above_; ///< For each word of the row, the pels at each period.
    extent screen_{1, 1};
    std::size_t screen_row_ = 0;
};

} // namespace detail

/// Contexts of the pels one period of a halftone's screen away, and of the place in the screen.
/// The encoder finds the periods by autocorrelation. On other pictures it costs one bit.
struct halftone_periods {
    using model = detail::period_model;
};

} // namespace pelpipe
