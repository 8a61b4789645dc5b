#pragma once

#include <pelpipe/coders/context/far_pels.hpp>
#include <pelpipe/coders/context/fixed_contexts.hpp>
#include <pelpipe/coders/jbig2/templates.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// The contexts of a template whose adaptive pels have left their nominal places.
template <generic_template Template>
class moved_contexts {
public:
    using window = typename fixed_contexts<Template>::window;
    static constexpr std::size_t count = fixed_contexts<Template>::count;

    /// The rows of `page` above the present one must hold their pels.
    moved_contexts(bilevel_view page, const adaptive_pels& places)
        : fixed_(page.width()), page_(page), places_(places),
          above_(moved * words_for(page.width())) {
        for (std::size_t i = 0; i < moved; ++i) {
            if (places[i].dy == 0) {
                reach_left_ = std::max(reach_left_, static_cast<std::size_t>(-places[i].dx));
            }
        }
    }

    [[nodiscard]] recent_rows<rows_above<Template>>& rows() noexcept { return fixed_.rows(); }

    void begin_row(std::size_t y) noexcept {
        const std::size_t words = words_for(page_.width());
        for (std::size_t i = 0; i < moved; ++i) {
            const pel_offset at = places_[i];
            if (at.dy == 0) {
                sources_[i] = {rows().row(), at.dx};
                continue;
            }
            word* const copy = above_.data() + (i * words);
            for (std::size_t index = 0; index < words; ++index) {
                copy[index] = pels_at(page_, static_cast<std::ptrdiff_t>(index * word_bits) + at.dx,
                                      static_cast<std::ptrdiff_t>(y) + at.dy);
            }
            sources_[i] = {copy, 0};
        }
    }

    [[nodiscard]] std::size_t at(const window& pels) const noexcept {
        return [&]<std::size_t... I>(std::index_sequence<I...> /*all*/) {
            constexpr std::size_t vacated = ((std::size_t{1} << Template::adaptive[I]) | ...);
            return ((fixed_.at(pels) & ~vacated) | ... |
                    (sources_[I].pel(pels.x()) << Template::adaptive[I]));
        }(std::make_index_sequence<moved>{});
    }

    [[nodiscard]] std::size_t reach_left() const noexcept { return reach_left_; }

    /// The vacated places count too, which only ends a stretch early.
    [[nodiscard]] word unlike_above(std::size_t index, word colour) const noexcept {
        word unlike = fixed_.unlike_above(index, colour);
        for (std::size_t i = 0; i < moved; ++i) {
            unlike |= places_[i].dy < 0 ? sources_[i].row[index] ^ colour : 0;
        }
        return unlike;
    }

private:
    static constexpr std::size_t moved = Template::adaptive.size();

    /// Where an adaptive pel is read: in the present row, or in a shifted copy of one above.
    struct source {
        const word* row = nullptr;
        std::ptrdiff_t dx = 0;

        [[nodiscard]] std::size_t pel(std::size_t x) const noexcept {
            const std::ptrdiff_t at = static_cast<std::ptrdiff_t>(x) + dx;
            return static_cast<std::size_t>((row[at >> 6] << (at & 63)) >> 63);
        }
    };

    fixed_contexts<Template> fixed_;
    bilevel_view page_;
    adaptive_pels places_;
    std::vector<word> above_;
    std::array<source, moved> sources_{};
    std::size_t reach_left_ = fixed_contexts<Template>::reach_left();
};

} // namespace pelpipe::detail
