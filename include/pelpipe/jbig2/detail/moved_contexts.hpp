#pragma once

#include <pelpipe/detail/context/far_pels.hpp>
#include <pelpipe/detail/context/fixed_contexts.hpp>
#include <pelpipe/jbig2/detail/templates.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// The `context_source` of a template whose adaptive pels have left their nominal places. It takes
/// the nominal context and replaces their bits. Where an adaptive pel comes from depends on its
/// place:
///
/// - In a row above: from a shifted copy of that row, made once a row.
/// - In the present row, a whole chunk or more back: from the row itself.
/// - Nearer than that: from `left`, the last pels coded, since a decoder has not stored them yet.
template <generic_template Template>
class moved_contexts {
    static constexpr std::size_t moved = Template::adaptive.size();

public:
    static constexpr std::size_t count = fixed_contexts<Template>::count;

    struct window {
        fixed_window<Template> fixed;
        std::array<word, moved> pels; ///< Each starts with the adaptive pel of the present one.
        std::array<word, moved> near_bits; ///< For a near pel, its bit in `left`; otherwise 0.

        [[nodiscard]] std::size_t context(word left) const noexcept {
            std::size_t state = fixed.context(left);
            each_pel([&](std::size_t i) { state &= ~(std::size_t{1} << Template::adaptive[i]); });
            each_pel([&](std::size_t i) {
                state |= static_cast<std::size_t>(pels[i] >> (word_bits - 1))
                         << Template::adaptive[i];
            });
            each_pel([&](std::size_t i) {
                // The test is the same for a whole page, and keeps `left` out of most terms.
                if (near_bits[i] != 0) {
                    state |= std::size_t{(left & near_bits[i]) != 0} << Template::adaptive[i];
                }
            });
            return state;
        }

        void advance(std::size_t steps) noexcept {
            fixed.advance(steps);
            each_pel([&](std::size_t i) { pels[i] <<= steps; });
        }

        /// The vacated places count too, which only ends a run early.
        [[nodiscard]] word other_colour(word colour) const noexcept {
            word marks = fixed.other_colour(colour);
            each_pel([&](std::size_t i) { marks |= near_bits[i] == 0 ? pels[i] ^ colour : 0; });
            return marks;
        }
    };

    /// The rows of `page` above the present one must hold their pels.
    moved_contexts(bilevel_view page, const adaptive_pels& places)
        : fixed_(page.width()), page_(page), places_(places),
          shifted_rows_(moved * (words_for(page.width()) + 1)) {
        each_pel([&](std::size_t i) {
            const auto back = static_cast<std::size_t>(-places[i].dx);
            if (places[i].dy == 0 && back < chunk_pels) {
                near_bits_[i] = word{1} << (back - 1);
                left_mask_ |= (word{1} << back) - 1;
            } else if (places[i].dy == 0) {
                reaches_far_back_ = true;
            }
        });
    }

    [[nodiscard]] recent_rows<rows_above<Template>>& rows() noexcept { return fixed_.rows(); }

    void begin_row(std::size_t y) noexcept {
        each_pel([&](std::size_t i) {
            const pel_offset at = places_[i];
            for (std::size_t index = 0; at.dy != 0 && index < words_for(page_.width()); ++index) {
                shifted_row(i)[index] =
                    pels_at(page_, static_cast<std::ptrdiff_t>(index * word_bits) + at.dx,
                            static_cast<std::ptrdiff_t>(y) + at.dy);
            }
        });
    }

    [[nodiscard]] window window_at(std::size_t x) noexcept {
        window made{fixed_.window_at(x), {}, near_bits_};
        each_pel([&](std::size_t i) {
            const bool far_back = places_[i].dy == 0 && near_bits_[i] == 0;
            if (far_back) {
                // Counted from within the white margin, so that the position is never negative.
                const word* const origin = rows().row() - (max_adaptive_offset / word_bits);
                made.pels[i] = bits_from(
                    origin, x + static_cast<std::size_t>(max_adaptive_offset + places_[i].dx));
            } else {
                made.pels[i] = bits_from(shifted_row(i), x);
            }
        });
        return made;
    }

    [[nodiscard]] word left_mask() const noexcept { return left_mask_; }

    /// A pel far back in the present row is not tracked, so with one, no word counts as white.
    [[nodiscard]] word ink_above(std::size_t index) noexcept {
        word ink = fixed_.ink_above(index) | word{reaches_far_back_};
        each_pel([&](std::size_t i) { ink |= shifted_row(i)[index]; });
        return ink;
    }

private:
    template <std::invocable<std::size_t> Step>
    static void each_pel(Step step) noexcept {
        [&]<std::size_t... I>(std::index_sequence<I...> /*all*/) {
            (step(I), ...);
        }(std::make_index_sequence<moved>{});
    }

    word* shifted_row(std::size_t i) noexcept {
        return shifted_rows_.data() + (i * (shifted_rows_.size() / moved));
    }

    fixed_contexts<Template> fixed_;
    bilevel_view page_;
    adaptive_pels places_;
    std::vector<word> shifted_rows_;
    std::array<word, moved> near_bits_{};
    word left_mask_ = fixed_contexts<Template>::left_mask();
    bool reaches_far_back_ = false;
};

} // namespace pelpipe::detail
