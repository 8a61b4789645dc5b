#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/detail/activity_class.hpp>
#include <pelpipe/coders/integer_code.hpp>
#include <pelpipe/core/detail/alphabet.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe {

namespace detail {

/// The classes of `local_activity`, with the share of the row above summed ahead of time.
class activity_classes {
public:
    static constexpr std::size_t count = activity_class_count;
    /// The class of the pels whose neighbours are all 0.
    static constexpr std::size_t flat = 0;

    explicit activity_classes(std::size_t width) : above_(width) {}

    /// `left` and `far_left` are the two symbols before pel `x`.
    [[nodiscard]] std::size_t at(std::size_t x, unsigned left, unsigned far_left) const noexcept {
        return activity_class(above_[x] + (2 * left) + far_left);
    }

    void set_row_above(std::span<const std::uint8_t> row) noexcept {
        unsigned before = 0;
        for (std::size_t x = 0; x < row.size(); ++x) {
            const unsigned after = x + 1 < row.size() ? row[x + 1] : 0U;
            above_[x] = static_cast<std::uint16_t>(before + (2U * row[x]) + after);
            before = row[x];
        }
    }

private:
    std::vector<std::uint16_t> above_; ///< What the row above adds to each pel's activity.
};

} // namespace detail

/// Codes symbols of which small ones mean small errors, as those of `exact_quantizer` and
/// `near_lossless` do. Each class of activity has a code of its own. Where all is quiet, a run of
/// zeros is one code word, so that flat areas cost far less than a bit a pel.
template <detail::checked_integer_code Code>
struct activity_codes {
    using input = symbol_plane;

    Code code{};

    void encode(symbol_view plane, bit_writer& out) const {
        detail::assert_within_alphabet(plane);
        std::vector<fitted_code<Code>> codes;
        codes.reserve(code_count);
        for (const value_counts& seen : count_values(plane.symbols)) {
            codes.push_back(send_code(code, seen, out));
        }
        for_each_value(plane.symbols, [&](std::size_t context, std::uint32_t value) {
            codes[context].put(out, value);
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
            classes.set_row_above(plane.symbols.row(y));
        }
        return {};
    }

private:
    static constexpr std::size_t run_code_index = detail::activity_classes::count;
    static constexpr std::size_t code_count = run_code_index + 1;
    static constexpr std::uint32_t run_to_row_end = 0;

    /// Calls `visit(number of a code, value)` for all that is sent. A run is sent as its length
    /// plus one, or as `run_to_row_end`. The symbol that ends it cannot be 0, and so is sent less
    /// one.
    template <std::invocable<std::size_t, std::uint32_t> Visit>
    static void for_each_value(gray_view symbols, Visit visit) {
        detail::activity_classes classes{symbols.width()};
        for (std::size_t y = 0; y < symbols.height(); ++y) {
            const std::span<const std::uint8_t> row = symbols.row(y);
            unsigned left = 0;
            unsigned far_left = 0;
            for (std::size_t x = 0; x < row.size(); ++x) {
                const std::size_t context = classes.at(x, left, far_left);
                const bool in_run = context == detail::activity_classes::flat;
                if (in_run) {
                    const std::size_t start = x;
                    while (x < row.size() && row[x] == 0) {
                        ++x;
                    }
                    const bool ends_row = x == row.size();
                    visit(run_code_index,
                          ends_row ? run_to_row_end : static_cast<std::uint32_t>(x - start + 1));
                    if (ends_row) {
                        break;
                    }
                }
                far_left = std::exchange(left, row[x]);
                visit(context, in_run ? left - 1 : left);
            }
            classes.set_row_above(row);
        }
    }

    static std::vector<value_counts> count_values(gray_view symbols) {
        std::vector<value_counts> counts(code_count);
        if constexpr (trained_code<Code>) {
            for_each_value(symbols, [&](std::size_t context, std::uint32_t value) {
                counts[context].add(value);
            });
        }
        return counts;
    }

    /// False if the bits are no row. The local copy of the reader stays in registers.
    static bool get_row(bit_reader& source, std::span<fitted_code<Code>> codes,
                        const detail::activity_classes& classes, std::span<std::uint8_t> row,
                        unsigned alphabet) {
        bit_reader in{source};
        unsigned left = 0;
        unsigned far_left = 0;
        std::size_t x = 0;
        for (; x < row.size(); ++x) {
            const std::size_t context = classes.at(x, left, far_left);
            const bool in_run = context == detail::activity_classes::flat;
            if (in_run) {
                const std::uint32_t run = codes[run_code_index].get(in);
                if (run > row.size() - x) {
                    break;
                }
                const std::size_t zeros = run == run_to_row_end ? row.size() - x : run - 1;
                std::fill_n(&row[x], zeros, std::uint8_t{0});
                x += zeros;
                if (run == run_to_row_end) {
                    break;
                }
            }
            const std::uint64_t symbol = std::uint64_t{codes[context].get(in)} + (in_run ? 1 : 0);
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
