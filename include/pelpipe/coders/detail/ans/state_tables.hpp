#pragma once

#include <pelpipe/core/detail/compiled.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// Duda's asymmetric numeral systems, by tables. Each symbol has a share of the states. A decoder's
/// state tells it a symbol, and how many bits to read for its next state: few if the symbol has a
/// large share. The encoder finds those states by going through the symbols backward.
namespace pelpipe::detail {

/// The symbol of each of `2 ^ state_bits` states. A stride of about five eighths, which is odd,
/// visits them all, and scatters each symbol's evenly.
inline std::vector<std::uint8_t> scatter_symbols(std::span<const unsigned> shares,
                                                 unsigned state_bits) {
    const std::size_t states = std::size_t{1} << state_bits;
    const std::size_t stride = (states / 8 * 5) + 3;
    std::vector<std::uint8_t> symbols(states);
    std::uint8_t* const first = symbols.data();
    std::size_t place = 0;
    for (std::size_t symbol = 0; symbol < shares.size(); ++symbol) {
        for (unsigned left = shares[symbol]; left != 0; --left, place += stride) {
            first[place & (states - 1)] = static_cast<std::uint8_t>(symbol);
        }
    }
    return symbols;
}

struct ans_decoding_step {
    std::uint8_t length; ///< The bits to read, and to add to `base` for the next state.
    std::uint8_t symbol;
    std::uint16_t base;
};

/// Appends a step for each state.
template <compiled = compiled::on_use>
void add_decoding_table(std::span<const unsigned> shares, unsigned state_bits,
                        std::vector<ans_decoding_step>& steps) {
    // A symbol's states are numbered from its share up to twice that.
    std::array<unsigned, 256> numbers{};
    std::copy_n(shares.data(), shares.size(), numbers.data());
    const std::size_t start = steps.size();
    steps.resize(start + (std::size_t{1} << state_bits));
    ans_decoding_step* step = &steps[start];
    for (const std::uint8_t symbol : scatter_symbols(shares, state_bits)) {
        const unsigned number = numbers[symbol]++;
        const unsigned length = state_bits + 1 - static_cast<unsigned>(std::bit_width(number));
        *step++ = {static_cast<std::uint8_t>(length), symbol,
                   static_cast<std::uint16_t>((number << length) - (1U << state_bits))};
    }
}

/// The encoder's tables, one after another. Its states are the decoder's plus `2 ^ state_bits`.
class ans_encoding_tables {
public:
    /// What a symbol does to a state.
    struct rule {
        std::uint32_t
            length_offset;         ///< Added to the state, it gives the bits to shed, times 65536.
        std::uint32_t next_offset; ///< Added to what is left, it gives the next state's index.
    };

    explicit ans_encoding_tables(unsigned state_bits) noexcept : state_bits_(state_bits) {}

    void add(std::span<const unsigned> shares) {
        const unsigned states = 1U << state_bits_;
        const std::size_t first_rule = rules.size();
        rules.resize(first_rule + shares.size());
        std::array<std::uint32_t, 256> places{};
        auto place = static_cast<std::uint32_t>(next_states.size());
        for (std::size_t symbol = 0; symbol < shares.size(); ++symbol) {
            // It sheds `most` bits from a state of `share << most` or more, and otherwise one less.
            const unsigned share = shares[symbol];
            const unsigned most = state_bits_ + 1 - static_cast<unsigned>(std::bit_width(share));
            rules[first_rule + symbol] = {(most << 16) - (share << most), place - share};
            places[symbol] = place;
            place += share;
        }
        next_states.resize(place);
        unsigned state = states;
        for (const std::uint8_t symbol : scatter_symbols(shares, state_bits_)) {
            next_states[places[symbol]++] = static_cast<std::uint16_t>(state++);
        }
    }

    std::vector<rule> rules; ///< For each table, those up to its last symbol.
    std::vector<std::uint16_t> next_states;

private:
    unsigned state_bits_;
};

} // namespace pelpipe::detail
