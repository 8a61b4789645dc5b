#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/detail/context/fixed_contexts.hpp>

#include <algorithm>
#include <bit>
#include <cassert>
#include <concepts>
#include <cstddef>
#include <type_traits>

/// Codes a row of pels, each in its context. The stream is that of one decision a pel, but there
/// are three speeds:
///
/// - Whole words that are white, with white above them, go to the coder as one run.
/// - The rest is taken in chunks of 32 pels, whose neighbours all fit in registers.
/// - Within a chunk, pels whose context is all white or all black go as a run too.
namespace pelpipe::detail {

/// The three types of an arithmetic code. The public concept in coders/ says what each must do.
template <class Code>
concept code_parts = requires {
    typename Code::context;
    typename Code::encoder;
    typename Code::decoder;
};

/// One pass along the present row of `contexts`, encoding it or filling it in. It works on a copy
/// of the coder, which can then stay in registers.
template <code_parts Code, pel_neighbourhood Pels, bool Encoding>
class row_pass {
public:
    using coder = std::conditional_t<Encoding, typename Code::encoder, typename Code::decoder>;
    using context = typename Code::context;

    [[gnu::flatten, gnu::noinline]] static void run(fixed_contexts<Pels>& contexts, context* table,
                                                    coder& shared) {
        row_pass pass{contexts, table, shared};
        const std::size_t width = contexts.rows().width();
        for (std::size_t x = 0; x < width;) {
            x += pass.code_white_words(x, width);
            const std::size_t length = std::min(chunk_pels, width - x);
            if (length != 0) {
                pass.code_chunk(x, length);
            }
            x += length;
        }
        shared = pass.coder_;
    }

private:
    row_pass(fixed_contexts<Pels>& contexts, context* table, const coder& shared)
        : contexts_(&contexts), table_(table), coder_(shared) {}

    /// Codes whole words of white as a run, and returns the pels coded.
    std::size_t code_white_words(std::size_t x, std::size_t width) {
        // In words. Any pel may end a decoder's run, so a longer search could be wasted. It also
        // keeps a run within the 4096 pels that an arithmetic code is promised.
        constexpr std::size_t look_ahead = 32;
        const word* row = contexts_->rows().row();
        const std::size_t first = (x < max_reach ? 0 : x - max_reach) / word_bits;
        const std::size_t last = std::min(first + look_ahead, words_for(width) + 1);
        std::size_t index = first;
        while (index < last && (contexts_->ink_above(index) | row[index]) == 0) {
            ++index;
        }
        // The last pels before a word with ink may have that ink in their contexts.
        const std::size_t end = std::min((index * word_bits) - max_reach, width);
        if (index == first || end <= x || (left_ & contexts_->left_mask()) != 0) {
            return 0;
        }
        const std::size_t count = code_run(table_[0], false, end - x);
        left_ = count < word_bits ? left_ << count : 0;
        return count;
    }

    void code_chunk(std::size_t x, std::size_t length) {
        constexpr unsigned top_bit = word_bits - 1;
        word* const row = contexts_->rows().row();
        auto window = contexts_->window_at(x);
        word ahead = Encoding ? bits_from(row, x) : 0; // Starts with the present pel.
        std::size_t rest = length;
        do {
            std::size_t state = window.context(left_);
            if (is_one_colour(state)) [[unlikely]] {
                // The run stops at the first pel that has the other colour in its context, or has
                // that colour itself, or is past the chunk.
                const word colour = state == 0 ? 0 : ~word{0};
                word stops = window.other_colour(colour) | (Encoding ? ahead ^ colour : 0) |
                             (word{1} << (top_bit - rest));
                // A neighbourhood with gaps may not see a pel to the left yet that it soon will.
                stops |= ((left_ ^ colour) & contexts_->left_mask()) != 0 ? ~word{0} : 0;
                const std::size_t count = code_run(
                    table_[state], state != 0, static_cast<std::size_t>(std::countl_zero(stops)));
                left_ = ((left_ ^ colour) << count) ^ colour; // Shifts in pels of that colour.
                rest -= count;
                if (rest == 0) {
                    break;
                }
                ahead <<= count;
                window.advance(count);
                state = window.context(left_);
            }
            left_ = (left_ << 1) | word{code_pel(table_[state], (ahead >> top_bit) != 0)};
            ahead <<= 1;
            window.advance(1);
        } while (--rest != 0);
        if constexpr (!Encoding) {
            // The chunk may straddle two words. Two shifts, since one of 64 would be undefined.
            const word pels = left_ << (word_bits - length);
            row[x / word_bits] |= pels >> (x % word_bits);
            row[(x / word_bits) + 1] |= (pels << 1) << (top_bit - (x % word_bits));
        }
    }

    /// Whether a state is all zeros or all ones, in one test: adding 1 makes those 1 and 0.
    static constexpr bool is_one_colour(std::size_t state) noexcept {
        return ((state + 1) & (fixed_contexts<Pels>::count - 1)) <= 1;
    }

    bool code_pel(context& estimate, bool black) {
        if constexpr (Encoding) {
            coder_.put(estimate, black);
            return black;
        } else {
            return coder_.get(estimate);
        }
    }

    std::size_t code_run(context& estimate, bool black, std::size_t most) {
        if constexpr (Encoding) {
            const std::size_t count = coder_.put_run(estimate, black, most);
            assert(count <= most && "an arithmetic code's put_run() returns more than `most`");
            return count;
        } else {
            const std::size_t count = coder_.get_run(estimate, black, most);
            assert(count <= most && "an arithmetic code's get_run() returns more than `most`");
            return count;
        }
    }

    fixed_contexts<Pels>* contexts_;
    context* table_;
    coder coder_;
    word left_ = 0; ///< Ends with the pel before the present one.
};

} // namespace pelpipe::detail
