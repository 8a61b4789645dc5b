#pragma once

#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/bits/detail/prefetch.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/detail/arithmetic/mq.hpp>
#include <pelpipe/jbig2/detail/known_contexts.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

/// T.88 section 6.2.5.7, a row at a time, for a template of any shape. `offsets` has the pel of
/// each bit of the context, and bit 0 is the pel to the left. Pels whose context is all white or
/// all black go to the coder as a run, which leaves the stream as it is.
namespace pelpipe::detail {

/// How far ahead the loops ask for a context's place in the table; from trials on the CCITT pages.
inline constexpr std::size_t prefetch_pels = 8;

/// Whether a context is all zeros or all ones, in one test: taking 1 from zero wraps round.
constexpr bool is_one_colour(word state, word all_black) noexcept {
    return state - 1 >= all_black - 1;
}

template <compiled When = compiled::on_use>
class generic_row_encoder {
public:
    generic_row_encoder(extent size, std::span<const pel_offset> offsets,
                        kernels set = best_kernels())
        : width_(size.width), all_black_((word{1} << offsets.size()) - 1),
          known_(size, strips_of(offsets)), set_(set) {}

    /// Passes a row that is not coded.
    void skip(std::span<const std::uint8_t> row) noexcept {
        load_row(row, width_, known_.next_row());
    }

    void encode(std::span<const std::uint8_t> row, mq_encoder& encoder, mq_context* table) {
        dispatch_to_avx2(set_, [&](auto /*tag*/) { skip(row); });
        for (std::size_t x = 0; x < width_; x += known_contexts<When>::longest_span) {
            const std::size_t count = std::min(known_contexts<When>::longest_span, width_ - x);
            dispatch_to_avx2(set_, [&](auto tag) { known_.prepare(tag, x, count); });
            dispatch_to_avx2(set_, [&](auto /*tag*/) { encode_span(count, encoder, table); });
        }
    }

private:
    static template_strips strips_of(std::span<const pel_offset> offsets) noexcept {
        template_strips all;
        for (unsigned bit = 0; bit < offsets.size(); ++bit) {
            all.add(offsets[bit], bit);
        }
        return all;
    }

    [[gnu::always_inline, gnu::flatten]] void encode_span(std::size_t count, mq_encoder& shared,
                                                          mq_context* table) {
        mq_encoder encoder = shared; // A copy can stay in registers.
        const word all_black = all_black_;
        const std::uint16_t* at = known_.contexts();
        const std::uint16_t* const end = at + count;
        for (std::size_t state = *at; at != end;) {
            if (is_one_colour(state, all_black)) [[unlikely]] {
                const auto x = static_cast<std::size_t>(at - known_.contexts());
                at += encoder.put_run(table[state], state != 0, known_.alike_after(x, state != 0));
            }
            // A pel is bit 0 of the next one's context.
            const std::size_t next = *++at;
            prefetch(table + at[prefetch_pels]);
            encoder.put(table[state], (next & 1) != 0);
            state = next;
        }
        shared = encoder;
    }

    std::size_t width_;
    word all_black_;
    known_contexts<When> known_;
    kernels set_;
};

template <compiled When = compiled::on_use>
class generic_row_decoder {
public:
    generic_row_decoder(extent size, std::span<const pel_offset> offsets,
                        kernels set = best_kernels())
        : width_(size.width), all_black_((word{1} << offsets.size()) - 1),
          known_(size, strips_of(offsets, false)), recent_(strips_of(offsets, true)), set_(set) {
        for (std::size_t bit = 0; bit < offsets.size(); ++bit) {
            const pel_offset at = offsets[bit];
            if (is_recent(at)) {
                reach_ |= (word{1} << -at.dx) - 1;
                last_pel_bits_ |= std::size_t{at.dx == -1} << bit;
            } else if (at.dy == 0) {
                span_ = word_bits; // So that this pel always lies before the span.
            }
        }
    }

    /// Makes a row that is not coded the same as the one above.
    void repeat(std::span<std::uint8_t> row) noexcept {
        const word* const above = known_.row(0);
        std::copy_n(above, words_for(width_), known_.next_row());
        store_row(above, width_, row);
    }

    void decode(std::span<std::uint8_t> row, mq_decoder& decoder, mq_context* table) noexcept {
        word* const pels = known_.next_row();
        std::fill_n(pels, words_for(width_), word{0});
        for (std::size_t x = 0; x < width_; x += span_) {
            const std::size_t count = std::min(span_, width_ - x);
            word* const from = pels + (x / word_bits);
            dispatch_to_avx2(set_, [&](auto tag) { known_.prepare(tag, x, count); });
            if (recent_.strips().size() == 1) {
                dispatch_to_avx2(
                    set_, [&](auto /*tag*/) { decode_span<false>(from, count, decoder, table); });
            } else {
                dispatch_to_avx2(
                    set_, [&](auto /*tag*/) { decode_span<true>(from, count, decoder, table); });
            }
        }
        store_row(pels, width_, row);
    }

private:
    /// Whether a pel is among the last decoded, which are kept in a register.
    static bool is_recent(pel_offset at) noexcept { return at.dy == 0 && -at.dx < int{word_bits}; }

    static template_strips strips_of(std::span<const pel_offset> offsets, bool recent) noexcept {
        template_strips some;
        for (unsigned bit = 0; bit < offsets.size(); ++bit) {
            if (is_recent(offsets[bit]) == recent) {
                some.add(offsets[bit], bit);
            }
        }
        return some;
    }

    static std::size_t low_bits(word pels, word mask) noexcept {
        return static_cast<std::size_t>(pels & mask);
    }

    /// The bits of a context that come from `left`, the pels before the present one, but for those
    /// of the first strip.
    std::size_t scattered_bits(word left) noexcept {
        std::size_t bits = 0;
        for (std::size_t i = 1; i < recent_.strips().size(); ++i) {
            const pel_strip& strip = recent_.strips()[i];
            const int turn = static_cast<int>(strip.lowest_bit) + recent_.place(i).dx + 1;
            bits |= low_bits(std::rotl(left, turn), strip.mask());
        }
        return bits;
    }

    /// Adds `left`, the 64 pels before pel `x`, to the words of a span.
    static void keep(word left, word* pels, std::size_t x) noexcept {
        word* const at = pels + (x / word_bits);
        at[-1] |= left >> (x % word_bits);
        at[0] |= (left << 1) << (~x % word_bits); // Two shifts, since one of 64 would be undefined.
    }

    /// `Scattered` says that adaptive pels have moved into the present row.
    template <bool Scattered>
    [[gnu::always_inline, gnu::flatten]] void
    decode_span(word* pels, std::size_t count, mq_decoder& shared, mq_context* table) noexcept {
        mq_decoder decoder = shared; // A copy can stay in registers.
        const word all_black = all_black_;
        const word nearest = recent_.strips()[0].mask();
        const std::size_t last_pel_bits = Scattered ? last_pel_bits_ : 1;
        const std::uint16_t* at = known_.contexts();
        const auto place = [&] { return static_cast<std::size_t>(at - known_.contexts()); };
        word left = pels[-1];
        std::size_t state = *at + low_bits(left, nearest) + (Scattered ? scattered_bits(left) : 0);
        while (place() != count) {
            if (is_one_colour(state, all_black) &&
                (!Scattered || is_one_colour(left & reach_, reach_))) {
                const bool black = state != 0;
                const std::size_t run =
                    decoder.get_run(table[state], black, known_.alike_after(place(), black));
                const word colour = word{0} - word{black};
                left = pick(run < word_bits, (left ^ colour) << (run % word_bits), 0) ^ colour;
                at += run;
                keep(left, pels, place());
            }
            const std::uint16_t* const end = at + std::min<std::size_t>(count - place(), word_bits);
            mq_context copy = table[state];
            do {
                prefetch(table + at[prefetch_pels]);
                // The next context is fetched for both colours, so that no load waits for this pel.
                const std::size_t if_white = *++at + (2 * low_bits(left, nearest / 2)) +
                                             (Scattered ? scattered_bits(2 * left) : 0);
                const bool black = decoder.get(table[state], copy);
                copy = mq_context::either(black, table[if_white + last_pel_bits], table[if_white]);
                state = if_white + (std::size_t{black} * last_pel_bits);
                left = (2 * left) + word{black};
            } while (at != end && !is_one_colour(state, all_black));
            keep(left, pels, place());
        }
        shared = decoder;
    }

    std::size_t width_;
    word all_black_;
    known_contexts<When> known_;
    template_strips recent_;
    word reach_ = 0;                ///< The last pels, as far back as a recent one lies.
    std::size_t last_pel_bits_ = 0; ///< Those of a context that hold the pel to the left.
    std::size_t span_ = known_contexts<When>::longest_span;
    kernels set_;
};

} // namespace pelpipe::detail
