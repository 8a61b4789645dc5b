#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/detail/context/fixed_contexts.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <type_traits>

/// Codes a row pel by pel, each in its context, and steps over stretches of one colour.
namespace pelpipe::detail {

/// The three types of an arithmetic code. The public concept in coders/ says what each must do.
template <class Code>
concept code_parts = requires {
    typename Code::context;
    typename Code::encoder;
    typename Code::decoder;
};

/// What `fixed_contexts` offers.
template <class Contexts>
concept context_source = requires(Contexts contexts, std::size_t x, word pels) {
    contexts.rows();
    contexts.leg_at(x).advance(x);
    { contexts.leg_at(x).context(pels) } -> std::same_as<std::size_t>;
    { contexts.leg_at(x).unlike(pels) } -> std::same_as<word>;
    { contexts.reach() } -> std::same_as<word>;
    { contexts.ink_above(x) } -> std::same_as<word>;
};

/// One pass along the present row of `contexts`, encoding it or filling it in. It works on a copy
/// of the coder, which can then stay in registers.
template <code_parts Code, context_source Contexts, bool Encoding>
class row_pass {
public:
    using coder = std::conditional_t<Encoding, typename Code::encoder, typename Code::decoder>;
    using context = typename Code::context;

    [[gnu::flatten, gnu::noinline]] static void run(Contexts& contexts, context* table,
                                                    coder& shared) {
        row_pass pass{contexts, table, shared};
        const std::size_t width = contexts.rows().width();
        for (std::size_t x = 0; x < width;) {
            x += pass.cross_paper(x, width);
            const std::size_t length = std::min(leg_pels, width - x);
            if (length != 0) {
                pass.code_leg(x, length);
            }
            x += length;
        }
        shared = pass.coder_;
    }

private:
    row_pass(Contexts& contexts, context* table, const coder& shared)
        : contexts_(&contexts), table_(table), coder_(shared) {}

    /// Passes over whole words of white, and returns the pels passed. It looks only so far ahead,
    /// since a decoder may be stopped by any pel.
    std::size_t cross_paper(std::size_t x, std::size_t width) {
        constexpr std::size_t look_ahead = 32;
        const word* row = contexts_->rows().row();
        const std::size_t first = (x < max_reach ? 0 : x - max_reach) / word_bits;
        const std::size_t last = std::min(first + look_ahead, words_for(width) + 1);
        std::size_t index = first;
        while (index < last && (contexts_->ink_above(index) | row[index]) == 0) {
            ++index;
        }
        const std::size_t end = std::min((index * word_bits) - max_reach, width);
        if (index == first || end <= x || (left_ & contexts_->reach()) != 0) {
            return 0;
        }
        const std::size_t count = code_run(table_[0], false, end - x);
        left_ = count < word_bits ? left_ << count : 0;
        return count;
    }

    void code_leg(std::size_t x, std::size_t length) {
        word* const row = contexts_->rows().row();
        auto leg = contexts_->leg_at(x);
        word ahead = Encoding ? bits_from(row, x) : 0;
        std::size_t rest = length;
        do {
            std::size_t state = leg.context(left_);
            if (((state + 1) & (Contexts::count - 1)) <= 1) [[unlikely]] {
                const word colour = state == 0 ? 0 : ~word{0};
                word unlike =
                    leg.unlike(colour) | (Encoding ? ahead ^ colour : 0) | (word{1} << (63 - rest));
                unlike |= ((left_ ^ colour) & contexts_->reach()) != 0 ? ~word{0} : 0;
                const std::size_t count = code_run(
                    table_[state], state != 0, static_cast<std::size_t>(std::countl_zero(unlike)));
                left_ = ((left_ ^ colour) << count) ^ colour;
                rest -= count;
                if (rest == 0) {
                    break;
                }
                ahead <<= count;
                leg.advance(count);
                state = leg.context(left_);
            }
            left_ = (left_ << 1) | word{code_pel(table_[state], (ahead >> 63) != 0)};
            ahead <<= 1;
            leg.advance(1);
        } while (--rest != 0);
        if constexpr (!Encoding) {
            const word pels = left_ << (word_bits - length);
            row[x / word_bits] |= pels >> (x % word_bits);
            row[(x / word_bits) + 1] |= (pels << 1) << (63 - (x % word_bits));
        }
    }

    bool code_pel(context& odds, bool black) {
        if constexpr (Encoding) {
            coder_.put(odds, black);
            return black;
        } else {
            return coder_.get(odds);
        }
    }

    std::size_t code_run(context& odds, bool black, std::size_t most) {
        if constexpr (Encoding) {
            return coder_.put_run(odds, black, most);
        } else {
            return coder_.get_run(odds, black, most);
        }
    }

    Contexts* contexts_;
    context* table_;
    coder coder_;
    word left_ = 0; ///< Ends with the pel before the present one.
};

} // namespace pelpipe::detail
