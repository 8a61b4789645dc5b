#pragma once

#include <pelpipe/jbig2/detail/generic_bitmap.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

/// The generic refinement region decoding procedure: T.88 section 6.3. The pels around the present
/// one, `?`, and around its match in the reference are these bits of the context:
///
///              template 0 (figure 12)            template 1 (figure 13)
///          12 11 10          8  7  6            12 11 10             7
///           9  ?             5  4  3             9  ?             5  4  3
///                            2  1  0                                 1  0
///
/// In template 0, bits 12 and 8 are the adaptive pels RA1 and RA2.
namespace pelpipe::detail::jb2 {

/// A template, with what its contexts have learnt.
struct refinement_model {
    unsigned number = 0;
    pel_offset own_pel{-1, -1};       ///< RA1.
    pel_offset reference_pel{-1, -1}; ///< RA2.
    std::vector<mq_context> contexts;
};

/// Reads the adaptive pels, if template `number` has any: 7.4.2.1.3, 7.4.3.1.3 and 7.4.7.3.
inline refinement_model read_refinement_model(bit_reader& in, unsigned number, page_guard& guard) {
    constexpr std::size_t context_count = std::size_t{1} << 13;
    refinement_model model{.number = number, .contexts = std::vector<mq_context>(context_count)};
    if (number == 0) {
        model.own_pel = read_adaptive_pel(in, guard);
        model.reference_pel = read_offset(in);
    }
    return model;
}

/// The bitmap that is refined, and where its top left pel lies in the new one.
struct refinement_reference {
    bilevel_view pels;
    std::int64_t dx = 0;
    std::int64_t dy = 0;
};

/// The pels that a template slides over, each row with the next to be used leftmost.
class refinement_window {
public:
    /// The pels for which one window lasts.
    static constexpr std::size_t reach = word_bits - 8;

    refinement_window(const refinement_model& model, const refinement_reference& from,
                      bilevel_view pels, std::int64_t x, std::int64_t y) noexcept
        : above_(pels_from(pels, x - 1, y - 1)),
          own_(pels_from(pels, x + model.own_pel.dx, y + model.own_pel.dy)),
          upper_(pels_from(from.pels, x - from.dx - 1, y - from.dy - 1)),
          middle_(pels_from(from.pels, x - from.dx - 1, y - from.dy)),
          lower_(pels_from(from.pels, x - from.dx - 1, y - from.dy + 1)),
          moved_(pels_from(from.pels, x - from.dx + model.reference_pel.dx,
                           y - from.dy + model.reference_pel.dy)),
          left_(pel_at(pels, x - 1, y) ? 1 : 0),
          // RA1 may be one of the pels that this window has yet to decode.
          own_entry_(model.own_pel.dy == 0 && -model.own_pel.dx < static_cast<int>(word_bits)
                         ? word{1} << (static_cast<int>(word_bits) - 1 + model.own_pel.dx)
                         : 0) {}

    /// The reference's nine pels around the present one.
    [[nodiscard]] word square() const noexcept {
        return ((upper_ >> 61) << 6) | ((middle_ >> 61) << 3) | (lower_ >> 61);
    }
    [[nodiscard]] word context() const noexcept {
        return ((own_ >> 63) << 12) | (((above_ >> 61) & 3) << 10) | (left_ << 9) |
               ((moved_ >> 63) << 8) | (square() & 0xFF);
    }
    void advance(bool black) noexcept {
        left_ = black ? 1 : 0;
        own_ = (own_ | (left_ * own_entry_)) << 1;
        above_ <<= 1;
        upper_ <<= 1;
        middle_ <<= 1;
        lower_ <<= 1;
        moved_ <<= 1;
    }

private:
    word above_;
    word own_;
    word upper_;
    word middle_;
    word lower_;
    word moved_;
    word left_;
    word own_entry_;
};

/// Steps 3 c) and d) of 6.3.5.6. In a `typical` row, a pel is not coded if the reference is of one
/// colour all round it.
inline void refine_row(mq_decoder& decoder, refinement_model& model,
                       const refinement_reference& from, mutable_bilevel_view pels, std::size_t y,
                       bool typical) noexcept {
    constexpr word all_black = 0x1FF;
    const word in_template = model.number == 0 ? 0x1FFF : 0x1EBB;
    for (std::size_t x = 0; x < pels.width(); x += refinement_window::reach) {
        refinement_window near_pels{model, from, pels, static_cast<std::int64_t>(x),
                                    static_cast<std::int64_t>(y)};
        const std::size_t count = std::min(refinement_window::reach, pels.width() - x);
        word decoded = 0;
        for (std::size_t i = 0; i < count; ++i) {
            const word around = near_pels.square();
            const auto state = static_cast<std::size_t>(near_pels.context() & in_template);
            const bool black = typical && (around == 0 || around == all_black)
                                   ? around != 0
                                   : decoder.get(model.contexts[state]);
            decoded |= static_cast<word>(black) << (word_bits - 1 - i);
            near_pels.advance(black);
        }
        store_word(pels.row(y), x / 8, decoded);
    }
}

/// Section 6.3.5.6, into a white bitmap.
inline void decode_refinement(mq_decoder& decoder, refinement_model& model,
                              const refinement_reference& from, mutable_bilevel_view pels,
                              bool typical_prediction = false) noexcept {
    // Figures 14 and 15: only the reference's middle pel is black.
    constexpr std::size_t typical_state = 0x10;
    bool typical = false;
    for (std::size_t y = 0; y < pels.height(); ++y) {
        typical = typical_prediction && decoder.get(model.contexts[typical_state]) != typical;
        refine_row(decoder, model, from, pels, y, typical);
    }
}

/// The data of a refinement region segment from its flags on: 7.4.7.
inline void read_refinement_region(bit_reader& in, bilevel_view reference,
                                   mutable_bilevel_view pels, page_guard& guard) {
    in.skip(6);
    const bool typical_prediction = in.get(1) != 0;
    refinement_model model = read_refinement_model(in, in.get(1), guard);
    if (guard.check_data(in)) {
        mq_decoder decoder{in};
        decode_refinement(decoder, model, {reference}, pels, typical_prediction);
    }
}

} // namespace pelpipe::detail::jb2
