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

/// The value of a state that the picture does not have, and that so agrees with any.
inline constexpr std::uint8_t any_value = 0xFF;
/// The value of a node whose states disagree, so that it asks for the next pel.
inline constexpr std::uint8_t undecided = 0xFE;

/// Fills `table` by walking the tree breadth first. A level of the tree has `level_size` nodes, one
/// for each state of the pels asked for so far. `decide(level_size, state)` gives the value of each
/// node whose parent was undecided; the others inherit their parent's.
template <std::invocable<std::size_t, std::size_t> Decide>
void walk_tree(std::span<std::uint8_t> table, Decide decide) {
    table[0] = undecided;
    for (std::size_t level_size = 1; level_size <= table.size(); level_size *= 2) {
        // The new pel is the highest bit of the state, so both halves start as the parents.
        std::copy_n(table.data(), level_size / 2, table.data() + (level_size / 2));
        for (std::size_t state = 0; state < level_size; ++state) {
            if (table[state] == undecided) {
                table[state] = decide(level_size, state);
            }
        }
    }
}

/// Each `any_value` in `table` becomes what the decoder will have.
inline void write_state_table(std::span<std::uint8_t> table, bit_writer& out) {
    // The whole tree, built from the leaves up. The node of a state is at `level_size + state`.
    std::vector<std::uint8_t> nodes(table.size());
    nodes.insert(nodes.end(), table.begin(), table.end());
    for (std::size_t level_size = table.size() / 2; level_size > 0; level_size /= 2) {
        for (std::size_t node = level_size; node < 2 * level_size; ++node) {
            const std::uint8_t white = nodes[node + level_size];
            const std::uint8_t black = nodes[node + (2 * level_size)];
            const bool agree = white == black || std::max(white, black) == any_value;
            nodes[node] = agree ? std::min(white, black) : undecided;
        }
    }
    std::vector<std::uint32_t> tokens;
    value_counts counts;
    walk_tree(table, [&](std::size_t level_size, std::size_t state) {
        const std::uint8_t value =
            nodes[level_size + state] == any_value ? 0 : nodes[level_size + state];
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
    bool valid = true;
    walk_tree(table, [&](std::size_t level_size, std::size_t /*state*/) -> std::uint8_t {
        const std::uint32_t token = code->get(in);
        const bool asks_beyond_last_pel = token == 0 && level_size == table.size();
        valid = valid && token <= values && !asks_beyond_last_pel;
        if (!valid) {
            return 0;
        }
        return token == 0 ? undecided : static_cast<std::uint8_t>(token - 1);
    });
    if (!valid || in.overrun()) {
        return in.fault(errc::bad_table, "the table of states does not fit the predictor");
    }
    return {};
}

} // namespace pelpipe::detail
