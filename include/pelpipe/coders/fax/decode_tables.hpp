#pragma once

#include <pelpipe/bits/word.hpp>
#include <pelpipe/coders/fax/code_tables.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

/// The code words of T.4, turned into tables that the next bits of a stream index.
namespace pelpipe::detail::t4 {

/// Sets every entry of a table of `index_bits` whose index begins with `code`.
template <std::regular Entry>
constexpr void spread(Entry* table, unsigned index_bits, code_word code, Entry entry) noexcept {
    const unsigned free_bits = index_bits - code.length;
    for (std::uint32_t i = 0; i < (1U << free_bits); ++i) {
        table[(code.bits << free_bits) + i] = entry;
    }
}

/// A run's code word. A length of 0 stands for bits that begin none.
struct run_entry {
    std::uint16_t packed = 0;

    [[nodiscard]] constexpr unsigned length() const noexcept { return packed & 15U; }
    [[nodiscard]] constexpr std::int32_t run() const noexcept { return packed >> 4; }
    friend constexpr bool operator==(run_entry, run_entry) noexcept = default;
};

/// Every code word of more than 9 bits begins with four zeros. So each colour needs just two
/// tables of 9 bits: one for the first bits, and one for those after four zeros.
inline constexpr std::array<std::array<run_entry, 1024>, 2> run_entries = [] {
    std::array<std::array<run_entry, 1024>, 2> tables{};
    for (std::size_t colour = 0; colour < 2; ++colour) {
        const auto add = [&](code_word code, std::size_t run) {
            const run_entry entry{static_cast<std::uint16_t>((run << 4) | code.length)};
            const bool after_zeros = code.length > 4 && code.bits >> (code.length - 4) == 0;
            spread(tables[colour].data() + (after_zeros ? 512 : 0), after_zeros ? 13 : 9, code,
                   entry);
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

constexpr run_entry find_run(word window, std::size_t colour) noexcept {
    const auto first = static_cast<std::size_t>(window >> 55);
    const auto after_zeros = static_cast<std::size_t>(512 + (window >> 51));
    return run_entries[colour][window >> 60 == 0 ? after_zeros : first];
}

enum class mode : std::uint8_t { none, vertical, pass, horizontal };

struct mode_entry {
    mode kind = mode::none;
    std::uint8_t length = 0;
    std::int16_t offset = 0; ///< a1 - b1, in vertical mode.

    friend constexpr bool operator==(mode_entry, mode_entry) noexcept = default;
};

inline constexpr unsigned longest_mode = 7;

inline constexpr std::array<mode_entry, 1U << longest_mode> mode_entries = [] {
    std::array<mode_entry, 1U << longest_mode> table{};
    const auto add = [&](code_word code, mode kind, int offset) {
        spread(table.data(), longest_mode, code,
               {kind, static_cast<std::uint8_t>(code.length), static_cast<std::int16_t>(offset)});
    };
    add(pass_code, mode::pass, 0);
    add(horizontal_code, mode::horizontal, 0);
    int offset = -vertical_reach;
    for (const code_word code : vertical_codes) {
        add(code, mode::vertical, offset++);
    }
    return table;
}();

constexpr mode_entry find_mode(word window) noexcept {
    return mode_entries[static_cast<std::size_t>(window >> (word_bits - longest_mode))];
}

constexpr bool begins_with(word window, code_word code) noexcept {
    return window >> (word_bits - code.length) == code.bits;
}

} // namespace pelpipe::detail::t4
