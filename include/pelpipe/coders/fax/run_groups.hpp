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

inline constexpr auto run_groups = [] {
    constexpr unsigned bits = run_group::index_bits;
    std::array<std::array<run_group, std::size_t{1} << bits>, 2> tables{};
    for (std::size_t colour = 0; colour < 2; ++colour) {
        for (std::uint32_t index = 0; index < (1U << bits); ++index) {
            const word window = word{index} << (word_bits - bits);
            const run_entry a = find_run(window, colour);
            const std::size_t between = colour ^ a.terminating;
            const run_entry b = find_run(window << a.length, between);
            const unsigned both = a.length + b.length;
            run_group group;
            if (a.length != 0 && both <= bits && b.terminating != 0 && b.run != 0) {
                group = a.terminating != 0 ? run_group{both, 2, colour, a.run, b.run}
                                           : run_group{both, 1, colour ^ 1U, a.run + b.run, 0};
            } else if (a.length != 0 && a.length <= bits) {
                group = {a.length, a.terminating, between, a.run, 0};
            }
            tables[colour][index] = group;
        }
    }
    return tables;
}();

} // namespace pelpipe::detail::t4
