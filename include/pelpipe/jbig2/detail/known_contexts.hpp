#pragma once

#include <pelpipe/bits/detail/recent_rows.hpp>
#include <pelpipe/bits/detail/strip_states.hpp>
#include <pelpipe/bits/detail/x86/strip_states.hpp>
#include <pelpipe/bits/detail/x86/word_vector.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/jbig2/detail/templates.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

namespace pelpipe::detail {

/// Some pels of a template, as strips.
class template_strips {
public:
    /// Adds the pel of a bit that is higher than those before.
    void add(pel_offset at, unsigned bit) noexcept {
        if (count_ == 0 || !continues(strips_[count_ - 1], places_[count_ - 1], at, bit)) {
            places_[count_] = at;
            strips_[count_++] = {bit};
        }
        ++strips_[count_ - 1].length;
    }

    [[nodiscard]] std::span<pel_strip> strips() noexcept { return {strips_.data(), count_}; }
    /// That of a strip's rightmost pel.
    [[nodiscard]] pel_offset place(std::size_t strip) const noexcept { return places_[strip]; }

private:
    static bool continues(const pel_strip& strip, pel_offset rightmost, pel_offset at,
                          unsigned bit) noexcept {
        return strip.length < pel_strip::longest && bit == strip.lowest_bit + strip.length &&
               at == pel_offset{rightmost.dx - static_cast<int>(strip.length), rightmost.dy};
    }

    std::array<pel_strip, max_template_pels> strips_{};
    std::array<pel_offset, max_template_pels> places_{};
    std::size_t count_ = 0;
};

/// The part of each pel's context that is known before the pel's span is coded. A span is a row, or
/// a piece of a long one. Making these many at a time leaves little for the loop over the pels to
/// do, wherever the adaptive pels lie.
template <compiled = compiled::on_use>
class known_contexts {
public:
    /// A word of bits can list the words of a span and the one after it.
    static constexpr std::size_t longest_span = (word_bits - 2) * word_bits;

    /// It starts above a picture of that size.
    known_contexts(extent size, const template_strips& pels)
        : pels_(pels), row_room_(block_room(size.width) + (2 * margin)),
          line_room_(block_room(std::min(size.width, longest_span) + 1 + word_bits)),
          contexts_(line_room_ * word_bits) {
        for (std::size_t i = 0; i < pels_.strips().size(); ++i) {
            depth_ = std::max(depth_, rows_up(i, size.height));
        }
        rows_.resize(((depth_ + 1) * row_room_) + margin);
        lines_.resize(pels_.strips().size() * line_room_);
    }

    /// Moves down a row, and returns its words. The caller fills them in.
    word* next_row() noexcept {
        present_ = present_ == depth_ ? 0 : present_ + 1;
        return row(0);
    }

    /// The words of the present row, or of one above, with white on each side.
    word* row(std::size_t up) noexcept {
        const std::size_t slot = present_ >= up ? present_ - up : present_ + depth_ + 1 - up;
        return rows_.data() + (slot * row_room_) + margin;
    }

    /// Makes the contexts of `count` pels from `x` on, and of the pel after them. `x` starts a
    /// word.
    template <kernel_tag Tag>
    [[gnu::always_inline]] void prepare(Tag set, std::size_t x, std::size_t count) noexcept {
        const std::size_t words = words_for(count + 1);
        shift_lines<Tag>(x / word_bits, words + 1);
        word stopping = 0;
        word inked = 0;
        for (std::size_t i = words; i != 0; --i) {
            constexpr word reaching_on = (1U << (pel_strip::longest - 1)) - 1;
            stopping = (2 * stopping) + word{stops_[0][i] != 0};
            inked = (2 * inked) + word{(stops_[0][i - 1] & reaching_on) != 0};
        }
        inked |= stopping;
        // A word that was white in the last span too has its zeros already.
        const word in_span = ~leading_mask(word_bits - words);
        for (word rest = (inked | inked_) & in_span; rest != 0; rest &= rest - 1) {
            const auto i = static_cast<std::size_t>(std::countr_zero(rest));
            strip_states(set, pels_.strips(), i, contexts_.data() + (i * word_bits));
        }
        inked_ = inked | (inked_ & ~in_span);
        stopping_ = stopping | (word{1} << (count / word_bits));
        for (auto& stops : stops_) {
            stops[1 + (count / word_bits)] |= ~leading_mask(count % word_bits);
        }
    }

    /// Those of the span. A few more may be read.
    [[nodiscard]] const std::uint16_t* contexts() const noexcept { return contexts_.data(); }

    /// How many more pels of the span have the context of pel `x`, which is all of one colour. Of
    /// black ones it counts up to 63.
    [[nodiscard]] std::size_t alike_after(std::size_t x, bool black) const noexcept {
        const std::size_t next = x + 1;
        const word stops = bits_from(stops_[black ? 1 : 0].data() + 1, next) | word{black};
        if (stops != 0) {
            return static_cast<std::size_t>(std::countl_zero(stops));
        }
        std::size_t i = (next / word_bits) + 1;
        i += static_cast<std::size_t>(std::countr_zero(stopping_ >> i));
        return (i * word_bits) + static_cast<std::size_t>(std::countl_zero(stops_[0][i + 1])) -
               next;
    }

private:
    /// The white words on each side of a row: more than a pel of a template can reach.
    static constexpr std::size_t margin = block_words;

    /// All rows above the picture are alike, so a low picture needs only one of them.
    [[nodiscard]] std::size_t rows_up(std::size_t strip, std::size_t most) const noexcept {
        return std::min(static_cast<std::size_t>(-pels_.place(strip).dy), most);
    }

    /// Makes `words` of each strip's line and of the stops, from the one before word `first` on.
    template <kernel_tag Tag>
    [[gnu::always_inline]] void shift_lines(std::size_t first, std::size_t words) noexcept {
        using vector = typename word_vector<Tag>::type;
        for (std::size_t k = 0; k < pels_.strips().size(); ++k) {
            const int dx = pels_.place(k).dx;
            const word* const from = row(rows_up(k, depth_)) + first - 1 + (dx >> 6);
            const unsigned shift = static_cast<unsigned>(dx) % word_bits;
            const word kept = k == 0 ? 0 : ~word{0};
            word* const line = lines_.data() + (k * line_room_);
            for (std::size_t at = 0; at < words; at += sizeof(vector) / sizeof(word)) {
                vector pels;
                vector next;
                vector white;
                vector black;
                std::memcpy(&pels, from + at, sizeof pels);
                std::memcpy(&next, from + at + 1, sizeof next);
                std::memcpy(&white, &stops_[0][at], sizeof white);
                std::memcpy(&black, &stops_[1][at], sizeof black);
                pels = (pels << shift) | ((next >> 1) >> (word_bits - 1 - shift));
                white = (white & kept) | pels;
                black = (black & kept) | ~pels;
                std::memcpy(line + at, &pels, sizeof pels);
                std::memcpy(&stops_[0][at], &white, sizeof white);
                std::memcpy(&stops_[1][at], &black, sizeof black);
            }
            pels_.strips()[k].line = line + 1;
        }
    }

    template_strips pels_;
    std::size_t row_room_;
    std::size_t line_room_;
    std::size_t depth_ = 1;   ///< The rows that are kept above the present one.
    std::size_t present_ = 0; ///< Its slot.
    std::vector<word> rows_;
    std::vector<word> lines_;
    std::vector<std::uint16_t> contexts_;
    /// For a run of white and of black, the pels whose context gains the other colour, and those
    /// past the span. Each starts a word before the span.
    std::array<std::array<word, word_bits + 1>, 2> stops_{};
    word stopping_ = 0; ///< Bit i says that word i has a stop for white.
    word inked_ = 0;    ///< Bit i says that word i may have a context other than 0.
};

} // namespace pelpipe::detail
