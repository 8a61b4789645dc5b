#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/plane_kinds.hpp>
#include <pelpipe/stages/ranking.hpp>
#include <pelpipe/stages/segment_map.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::detail {

inline constexpr std::size_t codeword_bits = level_bits;

/// By rank, from the heading of Gharavi and Netravali's Table II; the eighth is the word that they
/// leave unused. The likelier the level, the fewer changes of colour its word makes after a zero.
inline constexpr std::array<std::uint8_t, most_ranks> codewords{0b000, 0b001, 0b011, 0b111,
                                                                0b110, 0b100, 0b010, 0b101};

/// Calls `visit(y, first, levels, above)` for each coded part of each row, with its levels and
/// those above them. A neighbour that is not coded counts as the `middle` level.
template <plane_element T,
          std::invocable<std::size_t, std::size_t, std::span<T>, const std::uint8_t*> Visit>
void for_each_coded_part(plane_view<T> levels, unsigned middle, coded_parts parts, Visit visit) {
    std::vector<std::uint8_t> above(levels.width(), static_cast<std::uint8_t>(middle));
    std::vector<std::uint8_t> here(levels.width());
    for (std::size_t y = 0; y < levels.height(); ++y) {
        std::ranges::fill(here, static_cast<std::uint8_t>(middle));
        parts.for_each(y, levels.width(), [&](std::size_t first, std::size_t end) {
            const std::span<T> part = levels.row(y).subspan(first, end - first);
            visit(y, first, part, above.data() + first);
            std::ranges::copy(part, here.data() + first);
        });
        above.swap(here);
    }
}

template <compiled = compiled::on_use>
void count_levels(symbol_view plane, coded_parts parts, by_state<std::uint64_t>& counts) {
    for_each_coded_part(plane.symbols, plane.alphabet / 2, parts,
                        [&](std::size_t /*y*/, std::size_t /*first*/,
                            std::span<const std::uint8_t> levels, const std::uint8_t* above) {
                            unsigned left = plane.alphabet / 2;
                            for (const std::uint8_t level : levels) {
                                ++counts[*above++][left][level];
                                left = level;
                            }
                        });
}

/// Turns levels into code words and back, sixteen to a machine word.
///
/// Complementing (section 2.3.4 of the paper) inverts a code word if the one before it, as sent,
/// ends in a 1:
///
///     plain    001 000 011 000
///     sent     001 111 100 000
template <compiled = compiled::on_use>
class code_assignment {
public:
    code_assignment(const ranking_table& table, bool complement) noexcept
        : middle_(table.levels / 2), complement_(complement) {
        levels_.fill(unassigned);
        for (unsigned state = 0; state < table.levels * table.levels; ++state) {
            const unsigned above = state / table.levels;
            const unsigned left = state % table.levels;
            for (unsigned rank = 0; rank < table.levels; ++rank) {
                const std::uint8_t level = table.order[above][left][rank];
                words_[index(above, level, left)] = codewords[rank];
                levels_[index(above, codewords[rank], left)] = level;
            }
        }
    }

    [[nodiscard]] bilevel_image to_bits(gray_view levels, coded_parts parts) const {
        bilevel_image bits{{codeword_bits * levels.width(), levels.height()}};
        std::vector<std::uint8_t> packed(bits.row(0).size() + sizeof(word));
        for_each_coded_part(levels, middle_, parts,
                            [&](std::size_t y, std::size_t first,
                                std::span<const std::uint8_t> part, const std::uint8_t* above) {
                                pack(part, above, packed.data());
                                copy_bits(packed, 0, codeword_bits * part.size(), bits.row(y),
                                          codeword_bits * first);
                            });
        return bits;
    }

    /// Returns the first row that holds a word with no level, or the height.
    [[nodiscard]] std::size_t to_levels(bilevel_view bits, mutable_gray_view levels,
                                        coded_parts parts) const {
        std::size_t bad_row = levels.height();
        for_each_coded_part(levels, middle_, parts,
                            [&](std::size_t y, std::size_t first, std::span<std::uint8_t> part,
                                const std::uint8_t* above) {
                                if (!unpack(bits.row(y), codeword_bits * first, above, part)) {
                                    bad_row = std::min(bad_row, y);
                                }
                            });
        return bad_row;
    }

private:
    /// The most code words that fit a machine word and fill whole bytes.
    static constexpr std::size_t group = 16;
    static constexpr std::size_t group_bits = codeword_bits * group;
    static constexpr std::size_t spare_bits = word_bits - group_bits;
    /// The last bit of each code word of a group. An octal digit is one code word.
    static constexpr word last_bits = 01111111111111111U;
    /// Stands for the level of a code word that has none.
    static constexpr std::uint8_t unassigned = most_ranks;

    /// `key` is a level in `words_`, and a code word in `levels_`.
    static constexpr std::size_t index(std::size_t above, std::size_t key,
                                       std::size_t left) noexcept {
        return (((above * most_ranks) + key) * most_ranks) + left;
    }

    /// 111 in the place of each code word that is inverted. `before` is the previous group, as
    /// sent.
    static constexpr word inversions(word sent, word before) noexcept {
        const word predecessors = ((before << group_bits) | sent) >> codeword_bits;
        return 0b111 * (predecessors & last_bits);
    }

    /// Complements a whole group at once. A code word's last bit, as sent, is the XOR of all the
    /// plain last bits up to it, and that prefix XOR takes four doublings.
    static constexpr word complemented(word plain, word before) noexcept {
        const word carried_in = (before & 1) << (group_bits - codeword_bits);
        word sent_last_bits = (plain & last_bits) ^ carried_in;
        for (std::size_t span = 1; span < group; span *= 2) {
            sent_last_bits ^= sent_last_bits >> (codeword_bits * span);
        }
        return plain ^ inversions(sent_last_bits, before);
    }

    void pack(std::span<const std::uint8_t> levels, const std::uint8_t* above,
              std::uint8_t* bytes) const noexcept {
        std::size_t left = middle_;
        word before = 0;
        for (std::size_t x = 0; x < levels.size(); bytes += group_bits / 8) {
            const std::size_t count = std::min(group, levels.size() - x);
            word words = 0;
            for (const std::size_t end = x + count; x < end; ++x) {
                words = (words << codeword_bits) + words_[index(above[x], levels[x], left)];
                left = levels[x];
            }
            words <<= codeword_bits * (group - count);
            if (complement_) {
                words = complemented(words, before);
                before = words;
            }
            store_word(bytes, words << spare_bits);
        }
    }

    /// False, with the levels set to 0, if a code word has no level.
    bool unpack(std::span<const std::uint8_t> row, std::size_t first_bit, const std::uint8_t* above,
                std::span<std::uint8_t> levels) const noexcept {
        std::size_t left = middle_;
        std::size_t all_levels = 0; // Their OR, which reaches `unassigned` only if one of them is.
        word before = 0;
        for (std::size_t x = 0; x < levels.size() && all_levels < unassigned;) {
            const word sent = load_bits(row, first_bit + (codeword_bits * x)) >> spare_bits;
            word words = (complement_ ? sent ^ inversions(sent, before) : sent) << spare_bits;
            before = sent;
            for (const std::size_t end = std::min(x + group, levels.size()); x < end; ++x) {
                const auto code = static_cast<std::size_t>(words >> (word_bits - codeword_bits));
                const std::uint8_t* const by_left = &levels_[index(above[x], code, 0)];
                left = by_left[left];
                words <<= codeword_bits;
                all_levels |= left;
                levels[x] = static_cast<std::uint8_t>(left);
            }
        }
        if (all_levels >= unassigned) {
            std::ranges::fill(levels, std::uint8_t{0});
        }
        return all_levels < unassigned;
    }

    using table_type = std::array<std::uint8_t, (most_ranks * most_ranks * most_ranks) + 1>;

    table_type words_{};
    table_type levels_{}; ///< Its last entry serves a left neighbour that is `unassigned`.
    unsigned middle_;
    bool complement_;
};

} // namespace pelpipe::detail
