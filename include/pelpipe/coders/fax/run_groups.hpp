#pragma once

#include <pelpipe/coders/fax/decode_tables.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail::t4 {

/// The one or two code words that the next bits of a one-dimensional line begin with. A length of 0
/// stands for bits that hold no whole word.
class alignas(4) run_group {
public:
    static constexpr unsigned index_bits = 10;

    constexpr run_group() noexcept = default;
    constexpr run_group(unsigned length, unsigned ends, std::size_t next_colour, int first,
                        int second) noexcept
        : length_and_colour_(static_cast<std::uint8_t>(length | (next_colour << 7))),
          second_and_ends_(static_cast<std::uint8_t>(static_cast<unsigned>(second) | (ends << 6))),
          first_(static_cast<std::int16_t>(first)) {}

    [[nodiscard]] constexpr unsigned length() const noexcept { return length_and_colour_ & 63U; }
    /// How many runs it ends: none if it is only a make-up word.
    [[nodiscard]] constexpr unsigned ends() const noexcept { return second_and_ends_ >> 6U; }
    [[nodiscard]] constexpr std::size_t next_colour() const noexcept {
        return length_and_colour_ >> 7U;
    }
    [[nodiscard]] constexpr int first() const noexcept { return first_; }
    /// The second run, which is never empty, or 0 if there is none.
    [[nodiscard]] constexpr int second() const noexcept { return second_and_ends_ & 63; }

private:
    std::uint8_t length_and_colour_ = 0;
    std::uint8_t second_and_ends_ = 0;
    std::int16_t first_ = 0;
};

/// The group that `window` begins with.
constexpr run_group first_run_group(word window, std::size_t colour) noexcept {
    const run_entry& a = find_run(window, colour);
    if (a.length == 0 || a.length > run_group::index_bits) {
        return {};
    }
    const std::size_t between = colour ^ a.terminating;
    const run_entry& b = find_run(window << a.length, between);
    const unsigned both = a.length + b.length;
    if (both > run_group::index_bits || b.terminating == 0 || b.run == 0) {
        return {a.length, a.terminating, between, a.run, 0};
    }
    return a.terminating != 0 ? run_group{both, 2, colour, a.run, b.run}
                              : run_group{both, 1, colour ^ 1U, a.run + b.run, 0};
}

/// White's table, then black's.
inline constexpr auto run_groups = [] {
    constexpr unsigned bits = run_group::index_bits;
    std::array<run_group, std::size_t{2} << bits> tables{};
    run_group* const groups = tables.data();
    for (std::size_t i = 0; i < std::size_t{2} << bits;) {
        const run_group group = first_run_group(word{i} << (word_bits - bits), i >> bits);
        // Evaluating calls is what compilers are slow at, so a pair fills all its entries at once.
        const std::size_t end = i + (group.ends() == 2 ? 1U << (bits - group.length()) : 1);
        while (i < end) {
            groups[i++] = group;
        }
    }
    return tables;
}();

constexpr const run_group& find_run_group(word window, std::size_t colour) noexcept {
    const run_group* const table = &run_groups[colour << run_group::index_bits];
    return table[window >> (word_bits - run_group::index_bits)];
}

} // namespace pelpipe::detail::t4
