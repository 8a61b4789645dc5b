#pragma once

#include <pelpipe/fax/detail/decode_tables.hpp>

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
        : length_(static_cast<std::uint8_t>(length)),
          second_and_ends_(static_cast<std::uint8_t>(static_cast<unsigned>(second) | (ends << 6))),
          first_and_colour_(
              static_cast<std::uint16_t>((2 * first) + static_cast<int>(next_colour))) {}

    [[nodiscard]] constexpr unsigned length() const noexcept { return length_; }
    /// How many runs it ends: none if it is only a make-up word.
    [[nodiscard]] constexpr unsigned ends() const noexcept { return second_and_ends_ >> 6U; }
    [[nodiscard]] constexpr std::size_t next_colour() const noexcept {
        return first_and_colour_ & 1U;
    }
    [[nodiscard]] constexpr int first() const noexcept { return first_and_colour_ >> 1U; }
    /// The second run, which is never empty, or 0 if there is none.
    [[nodiscard]] constexpr int second() const noexcept { return second_and_ends_ & 63; }

private:
    std::uint8_t length_ = 0;
    std::uint8_t second_and_ends_ = 0;
    std::uint16_t first_and_colour_ = 0;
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

/// For each index, white's group and then black's.
inline constexpr auto run_groups = [] {
    constexpr unsigned bits = run_group::index_bits;
    std::array<run_group, std::size_t{2} << bits> table{};
    for (std::size_t colour = 0; colour < 2; ++colour) {
        run_group* const groups = &table[colour];
        for (std::size_t i = 0; i < 1U << bits;) {
            const run_group group = first_run_group(word{i} << (word_bits - bits), colour);
            // Compilers evaluate calls slowly, so a pair fills all its entries at once.
            const std::size_t end = i + (group.ends() == 2 ? 1U << (bits - group.length()) : 1);
            for (; i < end; ++i) {
                groups[2 * i] = group;
            }
        }
    }
    return table;
}();

} // namespace pelpipe::detail::t4
