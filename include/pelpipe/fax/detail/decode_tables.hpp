#pragma once

#include <pelpipe/bits/word.hpp>
#include <pelpipe/fax/detail/code_tables.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

/// The code words of T.4, turned into tables that the next bits of a stream index.
namespace pelpipe::detail::t4 {

/// Sets every entry of a table of `index_bits` whose index begins with `code`.
template <std::copyable Entry>
constexpr void spread(Entry* table, unsigned index_bits, code_word code, Entry entry) noexcept {
    const unsigned free_bits = index_bits - code.length;
    for (std::uint32_t i = 0; i < (1U << free_bits); ++i) {
        table[(code.bits << free_bits) + i] = entry;
    }
}

/// A run's code word. A length of 0 stands for bits that begin none.
struct run_entry {
    std::uint8_t length = 0;
    std::uint8_t terminating = 0; ///< 1, or 0 for a make-up word.
    std::int16_t run = 0;
};

inline constexpr unsigned run_index_bits = 9;
inline constexpr std::size_t run_table_size = std::size_t{1} << run_index_bits;

/// Every code word of more than 9 bits begins with four zeros. So each colour needs just two
/// tables of 9 bits: one for the first bits, then one for those after four zeros.
inline constexpr std::array<run_entry, 4 * run_table_size> run_entries = [] {
    std::array<run_entry, 4 * run_table_size> tables{};
    for (std::size_t colour = 0; colour < 2; ++colour) {
        const auto add = [&](code_word code, std::size_t run) {
            const bool second = code.length > run_index_bits;
            spread(&tables[(colour + (second ? 2 : 0)) * run_table_size],
                   second ? longest_code : run_index_bits, code,
                   run_entry{static_cast<std::uint8_t>(code.length), run < makeup_step,
                             static_cast<std::int16_t>(run)});
        };
        for (std::size_t run = 0; run < makeup_step; ++run) {
            add(terminating[colour][run], run);
        }
        for (std::size_t i = 1; i < makeup[colour].size(); ++i) {
            add(makeup[colour][i], i * makeup_step);
        }
    }
    return tables;
}();

constexpr const run_entry& find_run(word window, std::size_t colour) noexcept {
    const run_entry* const table = run_entries.data() + (colour * run_table_size);
    const run_entry& entry = table[window >> (word_bits - run_index_bits)];
    if (entry.length != 0) [[likely]] {
        return entry;
    }
    // Both codes are complete but for words that begin with zeros, so four do come first.
    return table[(2 * run_table_size) + (window >> (word_bits - longest_code))];
}

enum class mode : std::uint8_t { vertical, pass, horizontal, none };

struct mode_entry {
    std::uint8_t length = 0;
    t4::mode mode = mode::none;
    std::int8_t offset = 0; ///< a1 - b1, in vertical mode.
};

inline constexpr unsigned longest_mode = 7;

inline constexpr std::array<mode_entry, 1U << longest_mode> mode_entries = [] {
    std::array<mode_entry, 1U << longest_mode> table{};
    const auto add = [&](code_word code, mode kind, int offset) {
        spread(table.data(), longest_mode, code,
               mode_entry{static_cast<std::uint8_t>(code.length), kind,
                          static_cast<std::int8_t>(offset)});
    };
    add(pass_code, mode::pass, 0);
    add(horizontal_code, mode::horizontal, 0);
    int offset = -vertical_reach;
    for (const code_word code : vertical_codes) {
        add(code, mode::vertical, offset++);
    }
    return table;
}();

constexpr const mode_entry& find_mode(word window) noexcept {
    return mode_entries[static_cast<std::size_t>(window >> (word_bits - longest_mode))];
}

constexpr bool begins_with(word window, code_word code) noexcept {
    return window >> (word_bits - code.length) == code.bits;
}

} // namespace pelpipe::detail::t4
