#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/integer_code.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe {

namespace detail {

/// Sorts pels by how large the symbols around them are, two classes to an octave. Class 0 is for
/// those whose neighbours are all 0.
class activity_classes {
public:
    static constexpr std::size_t count = 16;

    explicit activity_classes(std::size_t width) : above_(width) {}

    /// `left` and `far_left` are the two symbols before pel `x`.
    [[nodiscard]] std::size_t at(std::size_t x, unsigned left, unsigned far_left) const noexcept {
        return by_sum[std::min<std::size_t>(above_[x] + (2 * left) + far_left, by_sum.size() - 1)];
    }

    void follow(std::span<const std::uint8_t> row) noexcept {
        unsigned before = 0;
        for (std::size_t x = 0; x < row.size(); ++x) {
            const unsigned after = x + 1 < row.size() ? row[x + 1] : 0U;
            above_[x] = static_cast<std::uint16_t>(before + (2U * row[x]) + after);
            before = row[x];
        }
    }

private:
    static constexpr std::array<std::uint8_t, 193> by_sum = [] {
        std::array<std::uint8_t, 193> classes{0, 1};
        for (unsigned sum = 2; sum < classes.size(); ++sum) {
            const auto octave = static_cast<unsigned>(std::bit_width(sum)) - 1;
            classes[sum] = static_cast<std::uint8_t>((2 * octave) + ((sum >> (octave - 1)) & 1U));
        }
        return classes;
    }();

    std::vector<std::uint16_t> above_;
};

} // namespace detail

/// Codes symbols of which small ones mean small errors, as those of `exact_quantizer` and
/// `near_lossless` do. Each class of activity has a code of its own. Where all is quiet, a run of
/// zeros is one code word, so that flat areas cost far less than a bit a pel.
template <integer_code Code>
struct activity_codes {
    using input = symbol_plane;

    Code code{};

    void encode(symbol_view plane, bit_writer& out) const {
        std::vector<fitted_code<Code>> codes;
        codes.reserve(code_count);
        for (const value_counts& seen : count_values(plane.symbols)) {
            codes.push_back(send_code(code, seen, out));
        }
        for_each_value(plane.symbols, [&](std::size_t which, std::uint32_t value) {
            codes[which].put(out, value);
        });
    }

    status decode(bit_reader& in, mutable_symbol_view plane) const {
        std::vector<fitted_code<Code>> codes;
        codes.reserve(code_count);
        while (codes.size() < code_count) {
            result<fitted_code<Code>> next = receive_code(code, in);
            if (!next) {
                return next.error();
            }
            codes.push_back(std::move(*next));
        }
        detail::activity_classes classes{plane.symbols.width()};
        for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
            if (!get_row(in, codes, classes, plane.symbols.row(y), plane.alphabet) ||
                in.overrun()) {
                return in.fault(errc::invalid_code,
                                "a code word stands for no symbol, or for too long a run", y);
            }
            classes.follow(plane.symbols.row(y));
        }
        return {};
    }

private:
    static constexpr std::size_t run_code_index = detail::activity_classes::count;
    static constexpr std::size_t code_count = run_code_index + 1;

    /// A run is sent as its length plus one, or as 0 if it ends the row. The symbol that ends it
    /// is sent less one.
    template <std::invocable<std::size_t, std::uint32_t> Visit>
    static void for_each_value(gray_view symbols, Visit visit) {
        detail::activity_classes classes{symbols.width()};
        for (std::size_t y = 0; y < symbols.height(); ++y) {
            const std::span<const std::uint8_t> row = symbols.row(y);
            unsigned left = 0;
            unsigned far_left = 0;
            for (std::size_t x = 0; x < row.size(); ++x) {
                const std::size_t which = classes.at(x, left, far_left);
                if (which == 0) {
                    const std::size_t start = x;
                    while (x < row.size() && row[x] == 0) {
                        ++x;
                    }
                    const bool ends = x == row.size();
                    visit(run_code_index, ends ? 0 : static_cast<std::uint32_t>(x - start + 1));
                    if (ends) {
                        break;
                    }
                }
                far_left = std::exchange(left, row[x]);
                visit(which, which == 0 ? left - 1 : left);
            }
            classes.follow(row);
        }
    }

    static std::vector<value_counts> count_values(gray_view symbols) {
        std::vector<value_counts> counts(code_count);
        if constexpr (trained_code<Code>) {
            for_each_value(
                symbols, [&](std::size_t which, std::uint32_t value) { counts[which].add(value); });
        }
        return counts;
    }

    static bool get_row(bit_reader& source, std::span<fitted_code<Code>> codes,
                        const detail::activity_classes& classes, std::span<std::uint8_t> row,
                        unsigned alphabet) {
        bit_reader in{source};
        unsigned left = 0;
        unsigned far_left = 0;
        std::size_t x = 0;
        for (; x < row.size(); ++x) {
            const std::size_t which = classes.at(x, left, far_left);
            if (which == 0) {
                const std::uint32_t run = codes[run_code_index].get(in);
                if (run > row.size() - x) {
                    break;
                }
                const std::size_t zeros = run == 0 ? row.size() - x : run - 1;
                std::fill_n(&row[x], zeros, std::uint8_t{0});
                x += zeros;
                if (run == 0) {
                    break;
                }
            }
            const std::uint64_t symbol = std::uint64_t{codes[which].get(in)} + (which == 0 ? 1 : 0);
            if (symbol >= alphabet) {
                break;
            }
            row[x] = static_cast<std::uint8_t>(symbol);
            far_left = std::exchange(left, static_cast<unsigned>(symbol));
        }
        source = in;
        return x == row.size();
    }
};

} // namespace pelpipe
