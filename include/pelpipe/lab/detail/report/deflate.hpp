#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/coders/detail/huffman/code_lengths.hpp>
#include <pelpipe/core/detail/heap_sort.hpp>

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

// The least of Deflate (RFC 1951) that suits filtered pictures: one block with a Huffman code of
// its own, whose only matches are repeats of the byte before.
namespace pelpipe::detail::deflate {

inline constexpr unsigned end_of_block = 256;
inline constexpr unsigned symbol_count = 285; ///< Enough for matches up to `longest_match`.
inline constexpr unsigned shortest_match = 3;
inline constexpr unsigned longest_match = 257;
inline constexpr unsigned longest_word = 15;

struct token {
    unsigned symbol = 0;
    unsigned extra = 0;
    unsigned extra_bits = 0;
};

/// Section 3.2.5: after the first eight lengths, four symbols share each power of two.
constexpr token match_token(unsigned length) noexcept {
    const unsigned excess = length - shortest_match;
    const unsigned bits = excess < 8 ? 0 : static_cast<unsigned>(std::bit_width(excess)) - 3;
    return {end_of_block + 1 + (4 * bits) + (excess >> bits), excess % (1U << bits), bits};
}

template <std::invocable<token> Visit>
void for_each_token(std::span<const std::uint8_t> data, Visit visit) {
    for (std::size_t i = 0; i < data.size();) {
        unsigned run = 0;
        while (i > 0 && run < longest_match && i + run < data.size() &&
               data[i + run] == data[i - 1]) {
            ++run;
        }
        visit(run >= shortest_match ? match_token(run) : token{data[i]});
        i += run >= shortest_match ? run : 1;
    }
    visit(token{end_of_block});
}

struct code_word {
    unsigned bits = 0;
    unsigned length = 0;
};

/// The canonical Huffman code of section 3.2.2 for the tokens of `data`.
inline std::array<code_word, symbol_count> code_for(std::span<const std::uint8_t> data) {
    std::array<std::uint64_t, symbol_count> counts{};
    for_each_token(data, [&](token next) { ++counts[next.symbol]; });
    std::vector<unsigned> used;
    for (unsigned symbol = 0; symbol < symbol_count; ++symbol) {
        if (counts[symbol] != 0) {
            used.push_back(symbol);
        }
    }
    heap_sort(used, [&](unsigned a, unsigned b) { return counts[a] < counts[b]; });
    std::vector<std::uint64_t> weights(used.size());
    for (std::size_t i = 0; i < used.size(); ++i) {
        weights[i] = counts[used[i]];
    }
    const std::vector<std::uint8_t> lengths = limited_code_lengths(weights, longest_word);
    std::array<code_word, symbol_count> code{};
    for (std::size_t i = 0; i < used.size(); ++i) {
        code[used[i]].length = lengths[i];
    }
    for (unsigned length = 1, next = 0; length <= longest_word; ++length, next *= 2) {
        for (code_word& entry : code) {
            entry.bits = entry.length == length ? next++ : entry.bits;
        }
    }
    return code;
}

/// Numbers go lowest bit first, unlike code words.
inline void put_number(bit_writer& out, unsigned number, unsigned length) {
    for (unsigned bit = 0; bit < length; ++bit) {
        out.put((number >> bit) & 1U, 1);
    }
}

/// `data` is not empty.
inline std::vector<std::uint8_t> compress(std::span<const std::uint8_t> data) {
    const std::array<code_word, symbol_count> code = code_for(data);
    vector_sink sink;
    bit_writer out{sink};
    out.set_order(bit_order::lsb_first);
    // Section 3.2.7. The code of code lengths has no repeats, and four bits for each length.
    put_number(out, 1, 1);                  // BFINAL
    put_number(out, 2, 2);                  // BTYPE: a dynamic code
    put_number(out, symbol_count - 257, 5); // HLIT
    put_number(out, 0, 5);                  // HDIST: one distance
    put_number(out, 19 - 4, 4);             // HCLEN: all 19, of which the three repeats are first
    for (unsigned i = 0; i < 19; ++i) {
        put_number(out, i < 3 ? 0 : 4, 3);
    }
    for (const code_word& entry : code) {
        out.put(entry.length, 4);
    }
    out.put(1, 4); // The distance 1 takes one bit.
    for_each_token(data, [&](token next) {
        out.put(code[next.symbol].bits, code[next.symbol].length);
        if (next.symbol > end_of_block) {
            put_number(out, next.extra, next.extra_bits);
            out.put(0, 1);
        }
    });
    static_cast<void>(out.finish()); // A vector refuses nothing.
    return std::move(sink.bytes);
}

} // namespace pelpipe::detail::deflate
