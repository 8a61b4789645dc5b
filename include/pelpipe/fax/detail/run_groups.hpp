#pragma once

#include <pelpipe/fax/detail/decode_tables.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail::t4 {

/// The one or two code words that the next bits of a one-dimensional line begin with:
///
///     code words                  runs_ended   first_run   second_run
///     terminating, terminating    2            the first   the second
///     make-up, terminating        1            their sum   0
///     terminating                 1            its run     0
///     make-up                     0            its run     0
///
/// A length of 0 stands for bits that hold no whole word. The fields are packed into four bytes.
class alignas(4) run_group {
public:
    /// fast_path.hpp allows up to 11. With 10, the table takes 8 KiB.
    static constexpr unsigned index_bits = 10;

    constexpr run_group() noexcept = default;
    constexpr run_group(unsigned length, unsigned runs_ended, std::size_t next_colour, int first,
                        int second) noexcept
        : length_(static_cast<std::uint8_t>(length)),
          second_and_ended_(static_cast<std::uint8_t>(static_cast<unsigned>(second) |
                                                      (runs_ended << second_bits))),
          first_and_colour_(
              static_cast<std::uint16_t>((2 * first) + static_cast<int>(next_colour))) {}

    /// In bits.
    [[nodiscard]] constexpr unsigned length() const noexcept { return length_; }
    [[nodiscard]] constexpr unsigned runs_ended() const noexcept {
        return second_and_ended_ >> second_bits;
    }
    [[nodiscard]] constexpr std::size_t next_colour() const noexcept {
        return first_and_colour_ & 1U;
    }
    [[nodiscard]] constexpr int first_run() const noexcept { return first_and_colour_ >> 1U; }
    /// An empty run is never put second, so 0 means that there is none.
    [[nodiscard]] constexpr int second_run() const noexcept {
        return second_and_ended_ & ((1 << second_bits) - 1);
    }

private:
    /// The second run is a terminating word's, so it is less than 64.
    static constexpr unsigned second_bits = 6;

    std::uint8_t length_ = 0;
    std::uint8_t second_and_ended_ = 0;
    std::uint16_t first_and_colour_ = 0;
};

/// The group that `window` begins with.
constexpr run_group first_run_group(word window, std::size_t colour) noexcept {
    const run_entry& a = find_run(window, colour);
    if (a.length == 0 || a.length > run_group::index_bits) {
        return {};
    }
    const std::size_t colour_between = colour ^ a.terminating;
    const run_entry& b = find_run(window << a.length, colour_between);
    const unsigned both = a.length + b.length;
    if (both > run_group::index_bits || b.terminating == 0 || b.run == 0) {
        return {a.length, a.terminating, colour_between, a.run, 0};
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
            const std::size_t end =
                i + (group.runs_ended() == 2 ? 1U << (bits - group.length()) : 1);
            for (; i < end; ++i) {
                groups[2 * i] = group;
            }
        }
    }
    return table;
}();

} // namespace pelpipe::detail::t4
