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

/// The contexts of a template whose adaptive pels have left their nominal places.
///
/// One in a row above is read from a shifted copy of that row. One in the present row is read
/// from the row itself if it lies before the leg, and otherwise from the last pels coded.
template <generic_template Template>
class moved_contexts {
    static constexpr std::size_t moved = Template::adaptive.size();

public:
    static constexpr std::size_t count = fixed_contexts<Template>::count;

    struct leg {
        fixed_leg<Template> fixed;
        std::array<word, moved> pels;   ///< Each starts with the adaptive pel of the present one.
        std::array<word, moved> probes; ///< Or else its bit in `left`.

        [[nodiscard]] std::size_t context(word left) const noexcept {
            std::size_t state = fixed.context(left);
            each_pel([&](std::size_t i) { state &= ~(std::size_t{1} << Template::adaptive[i]); });
            each_pel([&](std::size_t i) {
                state |= static_cast<std::size_t>(pels[i] >> 63) << Template::adaptive[i];
            });
            each_pel([&](std::size_t i) {
                // The test is the same for a whole page, and keeps `left` out of most terms.
                if (probes[i] != 0) {
                    state |= std::size_t{(left & probes[i]) != 0} << Template::adaptive[i];
                }
            });
            return state;
        }

        void advance(std::size_t steps) noexcept {
            fixed.advance(steps);
            each_pel([&](std::size_t i) { pels[i] <<= steps; });
        }

        /// The vacated places count too, which only ends a stretch early.
        [[nodiscard]] word unlike(word colour) const noexcept {
            word marks = fixed.unlike(colour);
            each_pel([&](std::size_t i) { marks |= probes[i] == 0 ? pels[i] ^ colour : 0; });
            return marks;
        }
    };

    /// The rows of `page` above the present one must hold their pels.
    moved_contexts(bilevel_view page, const adaptive_pels& places)
        : fixed_(page.width()), page_(page), places_(places),
          copies_(moved * (words_for(page.width()) + 1)) {
        each_pel([&](std::size_t i) {
            const auto back = static_cast<std::size_t>(-places[i].dx);
            if (places[i].dy == 0 && back < leg_pels) {
                probes_[i] = word{1} << (back - 1);
                reach_ |= (word{1} << back) - 1;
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
                copy(i)[index] =
                    pels_at(page_, static_cast<std::ptrdiff_t>(index * word_bits) + at.dx,
                            static_cast<std::ptrdiff_t>(y) + at.dy);
            }
        });
    }

    [[nodiscard]] leg leg_at(std::size_t x) noexcept {
        leg made{fixed_.leg_at(x), {}, probes_};
        each_pel([&](std::size_t i) {
            const bool far_back = places_[i].dy == 0 && probes_[i] == 0;
            made.pels[i] = far_back ? bits_from(rows().row() - 2,
                                                x + static_cast<std::size_t>(128 + places_[i].dx))
                                    : bits_from(copy(i), x);
        });
        return made;
    }

    [[nodiscard]] word reach() const noexcept { return reach_; }

    [[nodiscard]] word ink_above(std::size_t index) noexcept {
        word ink = fixed_.ink_above(index) | word{reaches_far_back_};
        each_pel([&](std::size_t i) { ink |= copy(i)[index]; });
        return ink;
    }

private:
    template <std::invocable<std::size_t> Step>
    static void each_pel(Step step) noexcept {
        [&]<std::size_t... I>(std::index_sequence<I...> /*all*/) {
            (step(I), ...);
        }(std::make_index_sequence<moved>{});
    }

    word* copy(std::size_t i) noexcept { return copies_.data() + (i * (copies_.size() / moved)); }

    fixed_contexts<Template> fixed_;
    bilevel_view page_;
    adaptive_pels places_;
    std::vector<word> copies_;
    std::array<word, moved> probes_{};
    word reach_ = fixed_contexts<Template>::reach();
    bool reaches_far_back_ = false;
};

} // namespace pelpipe::detail
