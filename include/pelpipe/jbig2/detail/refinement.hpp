#pragma once

#include <pelpipe/jbig2/detail/generic_bitmap.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

/// The generic refinement region decoding procedure: T.88 section 6.3. The pels around the present
/// one, `?`, and around its match in the reference are these bits of the context:
///
///              template 0 (figure 12)            template 1 (figure 13)
///          12 11 10          9  8  7            12 11 10             8
///           0  ?             6  5  4             0  ?             6  5  4
///                            3  2  1                                 2  1
///
/// In template 0, bits 12 and 9 are the adaptive pels RA1 and RA2.
namespace pelpipe::detail::jb2 {

/// A template, with what its contexts have learnt.
struct refinement_model {
    static constexpr pel_offset nominal{-1, -1};

    unsigned number = 0;
    pel_offset own_pel = nominal;       ///< RA1.
    pel_offset reference_pel = nominal; ///< RA2.
    std::vector<mq_context> contexts;
};

/// Reads the adaptive pels, if template `number` has any: 7.4.2.1.3, 7.4.3.1.3 and 7.4.7.3.
inline refinement_model read_refinement_model(bit_reader& in, unsigned number, page_guard& guard) {
    constexpr std::size_t context_count = std::size_t{1} << 13;
    refinement_model model{.number = number, .contexts = std::vector<mq_context>(context_count)};
    if (number == 0) {
        guard.check(read_adaptive_pel(in, model.own_pel));
        model.reference_pel = read_offset(in);
    }
    return model;
}

/// The bitmap that is refined, `padded`, and where its top left pel lies in the new one.
struct refinement_reference {
    bilevel_view padded;
    std::int64_t dx = 0;
    std::int64_t dy = 0;
};

/// The rows that a template slides over, each from the pel before the present one on.
struct refinement_window {
    /// The pels for which one window lasts.
    static constexpr std::int64_t reach = word_bits - 8;

    word above;
    word upper;
    word middle;
    word lower;

    /// The reference's nine pels around the present one.
    [[nodiscard]] word square() const noexcept {
        return ((((upper >> 61) * 8) + (middle >> 61)) * 8) + (lower >> 61);
    }
    /// With the adaptive pels at their nominal places, and without bit 0.
    [[nodiscard]] word context() const noexcept { return (((above >> 61) << 9) + square()) * 2; }
    /// Where any row is black, as far as the contexts of `count` pels reach.
    [[nodiscard]] word ink(int count) const noexcept {
        return (above | upper | middle | lower) & ~(~word{0} >> (count + 2));
    }
    void advance(int count) noexcept {
        above <<= count;
        upper <<= count;
        middle <<= count;
        lower <<= count;
    }
};

/// Gives one pel of a template for each of the next 64 pels in turn.
class sliding_pel {
public:
    sliding_pel() = default;
    /// `ahead` starts with its pel for the present one. If it lies `at` a place in the present row,
    /// those that are not decoded yet are white in `ahead`, and `advance` fills them in.
    explicit sliding_pel(word ahead, pel_offset at = {0, -1}) noexcept
        : ahead_(ahead),
          entry_(at.dy == 0 && -at.dx < int{word_bits} ? word{1} << (int{word_bits} - 1 + at.dx)
                                                       : 0) {}

    [[nodiscard]] word value() const noexcept { return ahead_ >> (word_bits - 1); }
    void advance(bool black) noexcept { ahead_ = (ahead_ | (word{black} * entry_)) << 1; }

private:
    word ahead_ = 0;
    word entry_ = 0;
};

/// Section 6.3.5.6. `Plain` leaves out what symbols seldom use: moved adaptive pels, and typical
/// prediction. It works on a copy of the decoder, which can then stay in registers.
template <bool Plain>
class refinement_pass {
public:
    [[gnu::always_inline]] static void run(mq_decoder& shared, refinement_model& model,
                                           const refinement_reference& from, bitmap& pels,
                                           bool typical_prediction) noexcept {
        // Figures 14 and 15: only the reference's middle pel is black.
        constexpr std::size_t typical_state = 0x20;
        refinement_pass pass{shared, model, from, pels};
        const std::int64_t width = pels.width();
        const std::int64_t height = pels.height();
        bool typical = false;
        for (std::int64_t y = 0; y < height; ++y) {
            typical = !Plain && typical_prediction &&
                      pass.decoder_.get(model.contexts[typical_state]) != typical;
            word left = 0;
            for (std::int64_t x = 0; x < width; x += refinement_window::reach) {
                left = pass.decode_window(x, y, std::min(refinement_window::reach, width - x), left,
                                          typical);
            }
        }
        shared = pass.decoder_;
    }

private:
    refinement_pass(const mq_decoder& shared, refinement_model& model,
                    const refinement_reference& from, bitmap& pels) noexcept
        : decoder_(shared), model_(&model), from_(from), pels_(pels.mutable_padded()) {}

    /// Steps 3 c) and d), for `count` pels from (x, y) on. `left` and the result end with the last
    /// pel decoded. In a `typical` row, a pel is not coded if the reference is of one colour all
    /// round it.
    [[gnu::always_inline, gnu::flatten]] word decode_window(std::int64_t x, std::int64_t y,
                                                            std::int64_t count, word left,
                                                            bool typical) noexcept {
        constexpr word all_black = 0x1FF;
        constexpr word adaptive_bits = (1U << 12) | (1U << 9);
        const word in_template = model_->number == 0 ? 0x1FFF : 0x1D77;
        mq_context* const contexts = model_->contexts.data();
        const auto reference = [&](pel_offset at) {
            return pels_from(from_.padded, x - from_.dx + at.dx, y - from_.dy + at.dy);
        };
        const auto own = [&](pel_offset at) { return pels_from(pels_, x + at.dx, y + at.dy); };
        refinement_window window{own({-1, -1}), reference({-1, -1}), reference({-1, 0}),
                                 reference({-1, 1})};
        word last = left & 1;
        const auto take = [&](bool black) {
            last = word{black};
            left = (2 * left) + last;
        };
        if constexpr (Plain) {
            for (auto rest = static_cast<int>(count); rest != 0;) {
                // The white on each side of a glyph goes as a run.
                const int clear = std::clamp(std::countl_zero(window.ink(rest)) - 2, 0, rest);
                const auto run = static_cast<int>(decoder_.get_run(
                    contexts[0], false, last == 0 ? static_cast<std::size_t>(clear) : 0));
                window.advance(run);
                left <<= run;
                rest -= run;
                int busy = std::min(rest, int{word_bits} + 1 - std::countr_zero(window.ink(rest)));
                // Each context is made a pel early, so that a mispredicted branch does not delay
                // it.
                mq_context* next = contexts + (window.context() & in_template);
                for (rest -= busy; busy != 0; --busy) {
                    mq_context* const pair = next;
                    window.advance(1);
                    next = contexts + (window.context() & in_template);
                    prefetch(next);
                    take(decoder_.get_in_pair(pair, last != 0));
                }
            }
        } else {
            sliding_pel first{own(model_->own_pel), model_->own_pel};
            sliding_pel second{reference(model_->reference_pel)};
            for (std::int64_t rest = count; rest != 0; --rest, window.advance(1)) {
                const word state = (window.context() & ~adaptive_bits) | (first.value() << 12) |
                                   (second.value() << 9);
                const word around = window.square();
                take(typical && (around == 0 || around == all_black)
                         ? around != 0
                         : decoder_.get_in_pair(contexts + (state & in_template), last != 0));
                first.advance(last != 0);
                second.advance(last != 0);
            }
        }
        store_word(pels_.row(static_cast<std::size_t>(y)), static_cast<std::size_t>(x / 8),
                   left << (word_bits - count));
        return left;
    }

    mq_decoder decoder_;
    refinement_model* model_;
    refinement_reference from_;
    mutable_bilevel_view pels_;
};

/// Section 6.3.5.6, into a white bitmap.
template <compiled = compiled::on_use>
void decode_refinement(mq_decoder& decoder, refinement_model& model,
                       const refinement_reference& from, bitmap& pels,
                       bool typical_prediction = false) noexcept {
    if (!typical_prediction && model.own_pel == refinement_model::nominal &&
        model.reference_pel == refinement_model::nominal) {
        dispatch_to_avx2(best_kernels(), [&](auto /*set*/) {
            refinement_pass<true>::run(decoder, model, from, pels, false);
        });
    } else {
        refinement_pass<false>::run(decoder, model, from, pels, typical_prediction);
    }
}

/// The data of a refinement region segment from its flags on: 7.4.7.
inline void read_refinement_region(bit_reader& in, const bitmap& reference, bitmap& pels,
                                   page_guard& guard) {
    in.skip(6);
    const bool typical_prediction = in.get(1) != 0;
    refinement_model model = read_refinement_model(in, in.get(1), guard);
    if (guard.check_data(in)) {
        mq_decoder decoder{in};
        decode_refinement(decoder, model, {reference.padded()}, pels, typical_prediction);
    }
}

} // namespace pelpipe::detail::jb2
