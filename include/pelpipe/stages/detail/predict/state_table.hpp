#pragma once

#include <pelpipe/coders/huffman.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// A value for each state, in the stream. The table is a tree that asks for one pel after another
/// until all the states left agree. Its nodes go level by level, in a Huffman code: 0 for a
/// question, and otherwise the value plus one.
namespace pelpipe::detail {

/// For each state, twice its class, plus one if black is predicted.
using state_labels = std::vector<std::uint8_t>;

/// The value of a state that the picture does not have, and that so agrees with any.
inline constexpr std::uint8_t any_value = 0xFF;
inline constexpr std::uint8_t undecided = 0xFE;

/// Fills `table` from the tree whose open nodes `decide(level, state)` settles, `level` being 2 to
/// the number of pels asked for so far.
template <std::invocable<std::size_t, std::size_t> Decide>
void unfold_tree(std::span<std::uint8_t> table, Decide decide) {
    table[0] = undecided;
    for (std::size_t level = 1; level <= table.size(); level *= 2) {
        std::copy_n(table.data(), level / 2, table.data() + (level / 2));
        for (std::size_t state = 0; state < level; ++state) {
            if (table[state] == undecided) {
                table[state] = decide(level, state);
            }
        }
    }
}

/// Each `any_value` in `table` becomes what the decoder will have.
inline void write_state_table(std::span<std::uint8_t> table, bit_writer& out) {
    std::vector<std::uint8_t> nodes(table.size());
    nodes.insert(nodes.end(), table.begin(), table.end());
    for (std::size_t level = table.size() / 2; level > 0; level /= 2) {
        for (std::size_t node = level; node < 2 * level; ++node) {
            const std::uint8_t white = nodes[node + level];
            const std::uint8_t black = nodes[node + (2 * level)];
            const bool agree = white == black || std::max(white, black) == any_value;
            nodes[node] = agree ? std::min(white, black) : undecided;
        }
    }
    std::vector<std::uint32_t> tokens;
    value_counts counts;
    unfold_tree(table, [&](std::size_t level, std::size_t state) {
        const std::uint8_t value = nodes[level + state] == any_value ? 0 : nodes[level + state];
        tokens.push_back(value == undecided ? 0U : value + 1U);
        counts.add(tokens.back());
        return value;
    });
    const huffman_table code = send_code(huffman{}, counts, out);
    for (const std::uint32_t token : tokens) {
        code.put(out, token);
    }
}

/// Every value that it accepts is less than `values`.
inline status read_state_table(bit_reader& in, std::span<std::uint8_t> table, unsigned values) {
    const result<huffman_table> code = huffman::read(in);
    if (!code) {
        return code.error();
    }
    bool sound = true;
    unfold_tree(table, [&](std::size_t level, std::size_t /*state*/) -> std::uint8_t {
        const std::uint32_t token = code->get(in);
        sound = sound && token <= values && (token != 0 || level < table.size());
        if (!sound) {
            return 0;
        }
        return token == 0 ? undecided : static_cast<std::uint8_t>(token - 1);
    });
    if (!sound || in.overrun()) {
        return in.fault(errc::bad_table, "the table of states does not fit the predictor");
    }
    return {};
}

} // namespace pelpipe::detail
