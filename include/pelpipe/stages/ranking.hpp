#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/core/result.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

namespace detail {

/// Gharavi and Netravali give each level a code word of three bits (section 2.3.4).
inline constexpr unsigned level_bits = 3;
inline constexpr unsigned most_ranks = 1U << level_bits;

/// One `T` for each level above, level to the left, and level or rank.
template <std::integral T>
using by_state = std::array<std::array<std::array<T, most_ranks>, most_ranks>, most_ranks>;

} // namespace detail

/// For each state, which is the levels of the pels above and to the left, the levels from the
/// likeliest to the rarest.
struct ranking_table {
    unsigned levels = 0;                    ///< At most 8.
    detail::by_state<std::uint8_t> order{}; ///< `order[above][left][rank]` is a level.

    /// Whether each state lists each level once.
    [[nodiscard]] constexpr bool complete() const noexcept {
        bool all = levels <= detail::most_ranks;
        for (unsigned state = 0; all && state < levels * levels; ++state) {
            unsigned listed = 0; // A bit for each level. Those out of range share the next bit.
            for (unsigned rank = 0; rank < levels; ++rank) {
                const unsigned level = order[state / levels][state % levels][rank];
                listed |= 1U << std::min(level, detail::most_ranks);
            }
            all = listed == (1U << levels) - 1;
        }
        return all;
    }

    /// A table is a `ranking` too, whose value both sides must be given. The stream holds a check
    /// of it.
    [[nodiscard]] constexpr const ranking_table& table() const noexcept { return *this; }

    friend constexpr bool operator==(const ranking_table&, const ranking_table&) = default;
};

/// A table as part of the type, so that an alias can name it.
template <const ranking_table& Table>
    requires(Table.complete())
struct fixed_ranking {
    static constexpr const ranking_table& table() noexcept { return Table; }
};

/// How often each level occurs in each state.
struct ranking_counts {
    unsigned levels = 0;                    ///< At most 8.
    detail::by_state<std::uint64_t> seen{}; ///< `seen[above][left][level]`.
};

/// A table made for each picture, and sent in the stream. The commoner level comes first.
struct trained_ranking {
    static constexpr ranking_table train(const ranking_counts& counts) noexcept {
        const unsigned levels = counts.levels;
        ranking_table table{.levels = levels};
        for (unsigned state = 0; state < levels * levels; ++state) {
            const auto& seen = counts.seen[state / levels][state % levels];
            for (unsigned level = 0; level < levels; ++level) {
                unsigned rank = 0;
                for (unsigned other = 0; other < levels; ++other) {
                    const bool ahead =
                        seen[other] == seen[level] ? other < level : seen[other] > seen[level];
                    rank += ahead ? 1U : 0U;
                }
                table.order[state / levels][state % levels][rank] =
                    static_cast<std::uint8_t>(level);
            }
        }
        return table;
    }
};

namespace detail {

template <class Ranking>
concept gives_table = requires(const Ranking& self) {
    { self.table() } -> std::convertible_to<ranking_table>;
};

} // namespace detail

/// Has a `table`, or else makes one for each picture in `train`, which only the encoder runs.
template <class Ranking>
concept ranking =
    detail::gives_table<Ranking> || requires(const Ranking& self, const ranking_counts& counts) {
        { self.train(counts) } -> std::convertible_to<ranking_table>;
    };

namespace detail {

template <class Ranking>
concept checked_ranking = ranking<Ranking> || slip_among<Ranking, member::table()> ||
                          slip_among<Ranking, member::train(const ranking_counts&)>;

/// Reads a table as a paper prints it, with the levels numbered from 1 in an order of its own:
/// `meanings` gives the level for each number, and each row is one state's ranking as digits.
template <unsigned Levels>
constexpr ranking_table
numbered_ranking(const std::array<std::uint8_t, Levels>& meanings,
                 const std::array<std::uint32_t, std::size_t{Levels} * Levels>& rows) noexcept {
    ranking_table table{.levels = Levels};
    for (unsigned state = 0; state < rows.size(); ++state) {
        auto& order = table.order[meanings[state / Levels]][meanings[state % Levels]];
        std::uint32_t digits = rows[state];
        for (unsigned rank = Levels; rank-- != 0; digits /= 10) {
            order[rank] = meanings[(digits % 10) - 1];
        }
    }
    return table;
}

/// For a ranking whose table is complete.
struct ranking_probe {
    static constexpr const char* mismatch = "the stream was coded with another ranking";

    template <ranking Ranking>
    fingerprint operator()(const Ranking& source) const {
        const ranking_table& table = source.table();
        fingerprint print;
        for (unsigned state = 0; state < table.levels * table.levels; ++state) {
            print.add_bytes(
                {table.order[state / table.levels][state % table.levels].data(), table.levels});
        }
        return print;
    }
};

inline void write_ranking(const ranking_table& table, bit_writer& out) {
    for (unsigned state = 0; state < table.levels * table.levels; ++state) {
        for (unsigned rank = 0; rank < table.levels; ++rank) {
            out.put(table.order[state / table.levels][state % table.levels][rank], level_bits);
        }
    }
}

inline result<ranking_table> read_ranking(bit_reader& in, unsigned levels) noexcept {
    ranking_table table{.levels = levels};
    for (unsigned state = 0; state < levels * levels; ++state) {
        for (unsigned rank = 0; rank < levels; ++rank) {
            table.order[state / levels][state % levels][rank] =
                static_cast<std::uint8_t>(in.get(level_bits));
        }
    }
    if (!table.complete()) {
        return in.fault(errc::bad_table, "a state's ranking does not list each level once");
    }
    return table;
}

} // namespace detail
} // namespace pelpipe
