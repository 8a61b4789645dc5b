#pragma once

#include <pelpipe/coders/detail/mixing/glyph_layout_coder.hpp>
#include <pelpipe/coders/detail/mixing/glyph_likeness.hpp>
#include <pelpipe/coders/detail/mixing/page_model.hpp>
#include <pelpipe/detail/glyphs/find_layout.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <span>
#include <utility>

namespace pelpipe {

namespace detail {

class glyph_model : public plain_model {
public:
    static constexpr std::size_t count = 4;
    static constexpr std::size_t above = 2;

    const char* describe(range_channel& channel, bilevel_view page) {
        glyph_layout layout = channel.encoding() ? find_layout(page) : glyph_layout{};
        used_ = channel.code_bits(layout.places.empty() ? 0 : 1, 1) != 0;
        if (used_) {
            if (!layout_coder{channel, page.size()}.code(layout)) {
                return "the list of glyphs does not fit the page";
            }
            likeness_ = {std::move(layout), page.width()};
        }
        return nullptr;
    }

    void begin_row(bilevel_view page, std::size_t y, std::span<word> marks) {
        if (used_) {
            likeness_.begin_row(page, static_cast<int>(y));
            likeness_.mark_boxes(static_cast<int>(y), marks);
        }
    }

    /// 17 in the first box of a kind, and up to 41 in later ones.
    template <std::size_t Above>
    [[nodiscard]] std::size_t situation(const pel_window<Above>& pels) const noexcept {
        if (!in_box(pels.x())) {
            return 0;
        }
        const expected_pel& here = likeness_.row(0)[pels.x()];
        const auto trust = static_cast<std::size_t>(std::bit_width(unsigned{here.seen}) + 1) / 2;
        // Shades that are all but white or black are told apart from the doubtful ones.
        const auto tone = static_cast<std::size_t>((here.shade + 39) / 42);
        return trust == 0 ? 17 : 10 + (8 * trust) + tone;
    }

    template <std::size_t Above>
    void contexts(const pel_window<Above>& pels, std::span<word, count> out) const noexcept {
        std::ranges::fill(out, no_context);
        if (!in_box(pels.x())) {
            return;
        }
        const expected_pel* up = likeness_.row(-1) + pels.x();
        const expected_pel* here = likeness_.row(0) + pels.x();
        const expected_pel* down = likeness_.row(1) + pels.x();
        const word nearest = context_of<nearest_pels<4>>(pels);
        out[0] = joined(here->cell, nearest);
        if (here->seen == 0) {
            // Nothing is known of the glyph yet but its box, which it touches on all sides.
            out[1] = joined(context_of<nearest_pels<10>>(pels),
                            outside(here[-1], here[1], here[2], up[0], down[0]));
            return;
        }
        const word square =
            shades<1>(up[-1], up[0], up[1], here[-1], here[0], here[1], down[-1], down[0], down[1]);
        out[1] = (square << 6) | (std::min<word>(here->seen / 2U, 3) << 4) | nearest;
        out[2] = joined(context_of<nearest_pels<6>>(pels),
                        shades<2>(here[0], here[-1], here[1], up[0], down[0]));
        out[3] = joined(context_of<nearest_pels<12>>(pels),
                        (square << 4) | shades<1>(here[-2], here[2], up[-2], up[2]));
    }

private:
    [[nodiscard]] bool in_box(std::size_t x) const noexcept {
        return used_ && likeness_.row(0)[x].cell != 0;
    }

    /// The first `Bits` of each pel's shade, side by side.
    template <unsigned Bits, std::same_as<expected_pel>... Pels>
    static word shades(const Pels&... pels) noexcept {
        word all = 0;
        ((all = (all << Bits) | (word{pels.shade} >> (8 - Bits))), ...);
        return all;
    }

    /// A bit for each pel that is in no box.
    template <std::same_as<expected_pel>... Pels>
    static word outside(const Pels&... pels) noexcept {
        word all = 0;
        ((all = (all << 1) | (pels.cell == 0 ? 1U : 0U)), ...);
        return all;
    }

    bool used_ = false;
    glyph_likeness likeness_;
};

} // namespace detail

/// Contexts from the earlier copies of the glyph that a pel is in. The encoder sorts a page's
/// blobs into kinds and sends where they are; both sides then average each kind as it goes by.
struct earlier_glyphs {
    using model = detail::glyph_model;
};

} // namespace pelpipe
