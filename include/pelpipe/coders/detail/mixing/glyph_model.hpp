#pragma once

#include <pelpipe/coders/context_model.hpp>
#include <pelpipe/coders/detail/mixing/glyph_averages.hpp>
#include <pelpipe/coders/detail/mixing/glyph_layout_coder.hpp>
#include <pelpipe/coders/detail/mixing/situations.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/result.hpp>
#include <pelpipe/detail/glyphs/find_layout.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>

namespace pelpipe::detail {

/// The workings of `earlier_glyphs`. The encoder finds which glyphs look alike (`find_layout`)
/// and sends only their boxes and classes (`glyph_layout_coder`). Both sides then predict each box
/// from the earlier ones of its class (`glyph_averages`), and that prediction makes the contexts.
///
/// The contexts and their quantizers come from the trials that presets/archive.hpp describes.
template <compiled = compiled::on_use>
class glyph_model {
public:
    status describe(side_channel& channel, bilevel_view page) {
        glyph_layout layout = channel.encoding() ? find_layout(page) : glyph_layout{};
        has_glyphs_ = channel.code_bits(layout.glyphs.empty() ? 0 : 1, 1) != 0;
        if (has_glyphs_) {
            if (!glyph_layout_coder{channel, page.size()}.code(layout)) {
                return error{errc::bad_table, "the list of glyphs does not fit the page"};
            }
            averages_ = {std::move(layout), page.width()};
        }
        return {};
    }

    void begin_row(bilevel_view above, std::span<word> marks) {
        if (has_glyphs_) {
            const auto y = static_cast<int>(above.height());
            averages_.begin_row(above, y);
            averages_.mark_boxes(y, marks);
        }
    }

    /// One situation for the first glyph of a class, then one for each confidence and darkness.
    template <std::size_t Above>
    [[nodiscard]] std::size_t situation(const context_window<Above>& pels) const noexcept {
        if (!in_box(pels.x())) {
            return no_situation;
        }
        const predicted_pel& here = averages_.row(0)[pels.x()];
        if (here.samples == 0) {
            return first_glyph_situation;
        }
        return first_glyph_situation + 1 + (confidence_level(here) * darkness_levels) +
               darkness_level(here);
    }

    template <std::size_t Above>
    [[nodiscard]] std::array<word, 4> contexts(const context_window<Above>& pels) const noexcept {
        std::array<word, 4> out{no_context, no_context, no_context, no_context};
        if (!in_box(pels.x())) {
            return out;
        }
        const predicted_pel* up = averages_.row(-1) + pels.x();
        const predicted_pel* here = averages_.row(0) + pels.x();
        const predicted_pel* down = averages_.row(1) + pels.x();
        const word nearest_4 = pels.context(nearest_pels<4>{});

        // This very pel of this class.
        out[0] = hash_combine(here->id, nearest_4);
        if (here->samples == 0) {
            // Nothing is known of the glyph yet but its box, whose edges show where it must end.
            out[1] = hash_combine(pels.context(nearest_pels<10>{}),
                                  outside_boxes(here[-1], here[1], here[2], up[0], down[0]));
            return out;
        }

        // The other three join coded pels with the prediction around the present one, in brackets.
        // A digit is the number of bits taken from that pel's darkness.
        //
        //      square       cross        wide
        //      1  1  1         2       1 1  1  1 1
        //      1 [1] 1      2 [2] 2    1 1 [1] 1 1
        //      1  1  1         2         1  1  1
        const word square = darknesses<1>(up[-1], up[0], up[1], here[-1], here[0], here[1],
                                          down[-1], down[0], down[1]);
        const word cross = darknesses<2>(here[0], here[-1], here[1], up[0], down[0]);
        const word wide = append_bits<4>(square, darknesses<1>(here[-2], here[2], up[-2], up[2]));
        // Four levels: an average of 1 glyph, of 2 or 3, of 4 or 5, or of more.
        const word sample_level = std::min<word>(here->samples / 2U, 3);
        out[1] = append_bits<4>(append_bits<2>(square, sample_level), nearest_4);
        out[2] = hash_combine(pels.context(nearest_pels<6>{}), cross);
        out[3] = hash_combine(pels.context(nearest_pels<12>{}), wide);
        return out;
    }

private:
    static constexpr std::size_t darkness_levels = 8;

    /// 0 for an average of 1 to 3 glyphs, 1 for 4 to 15, and 2 for more: the logarithm to base 4.
    static std::size_t confidence_level(const predicted_pel& pel) noexcept {
        return static_cast<std::size_t>(std::bit_width(unsigned{pel.samples}) - 1) / 2;
    }

    /// Level 0 is all but white and level 7 is wholly black. Six even steps lie between them.
    static std::size_t darkness_level(const predicted_pel& pel) noexcept {
        constexpr int first_grey = 3;
        constexpr int step = (pel_average::full_darkness - first_grey) / int{darkness_levels - 2};
        return static_cast<std::size_t>((pel.darkness + step - first_grey) / step);
    }

    [[nodiscard]] bool in_box(std::size_t x) const noexcept {
        return has_glyphs_ && averages_.row(0)[x].id != 0;
    }

    /// The leading `Bits` of each pel's darkness, side by side.
    template <unsigned Bits, std::same_as<predicted_pel>... Pels>
    static word darknesses(const Pels&... pels) noexcept {
        constexpr unsigned dropped = pel_average::darkness_bits - Bits;
        word all = 0;
        ((all = append_bits<Bits>(all, word{pels.darkness} >> dropped)), ...);
        return all;
    }

    /// A bit for each pel, which is set if the pel is in no box.
    template <std::same_as<predicted_pel>... Pels>
    static word outside_boxes(const Pels&... pels) noexcept {
        word all = 0;
        ((all = append_bits<1>(all, pels.id == 0 ? 1U : 0U)), ...);
        return all;
    }

    bool has_glyphs_ = false;
    glyph_averages<> averages_;
};

} // namespace pelpipe::detail
