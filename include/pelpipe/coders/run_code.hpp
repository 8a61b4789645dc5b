#pragma once

#include <pelpipe/coders/integer_code.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace pelpipe {

/// One code for the runs of white, or of zeros, and another for those of black.
template <integer_code White, integer_code Black>
struct by_colour {
    White white{};
    Black black{};
};

namespace detail {

template <integer_code Code>
constexpr by_colour<Code, Code> colours_of(const Code& code) {
    return {code, code};
}
template <integer_code White, integer_code Black>
constexpr by_colour<White, Black> colours_of(const by_colour<White, Black>& codes) {
    return codes;
}

/// A `by_colour` stands for its white code, so that a misfit is reported as an `integer_code`.
template <std::destructible Code>
struct one_colour {
    using type = Code;
};
template <std::destructible Code>
    requires requires(const Code& code) { colours_of(code); }
struct one_colour<Code> {
    using type = decltype(colours_of(std::declval<const Code&>()).white);
};

} // namespace detail

/// An integer code, of which each colour gets its own copy and table, or a `by_colour`.
template <class Code>
concept run_code = integer_code<typename detail::one_colour<Code>::type>;

namespace detail {

template <run_code Code>
using white_code = typename one_colour<Code>::type;
template <run_code Code>
using black_code = decltype(colours_of(std::declval<const Code&>()).black);

/// A run that cannot be empty is sent less this: one, unless the code's words are made for whole
/// lengths and it says `codes_empty_run`.
template <run_code Code>
inline constexpr std::uint32_t run_bias =
    requires { requires white_code<Code>::codes_empty_run; } ? 0 : 1;

/// Counts of white runs, then of black ones.
using colour_counts = std::array<value_counts, 2>;

/// One set of codes, ready for use.
template <run_code Code>
struct code_set {
    fitted_code<white_code<Code>> white;
    fitted_code<black_code<Code>> black;

    void put(bit_writer& out, bool is_black, std::uint32_t value) {
        is_black ? black.put(out, value) : white.put(out, value);
    }
    std::uint32_t get(bit_reader& in, bool is_black) {
        return is_black ? black.get(in) : white.get(in);
    }
};

template <run_code Code>
code_set<Code> send_code_set(const Code& code, const colour_counts& counts, bit_writer& out) {
    return {send_code(colours_of(code).white, counts[0], out),
            send_code(colours_of(code).black, counts[1], out)};
}

template <run_code Code>
result<code_set<Code>> receive_code_set(const Code& code, bit_reader& in) {
    auto white = receive_code(colours_of(code).white, in);
    if (!white) {
        return white.error();
    }
    auto black = receive_code(colours_of(code).black, in);
    if (!black) {
        return black.error();
    }
    return code_set<Code>{std::move(*white), std::move(*black)};
}

/// Why a value that was read cannot be a run of row `y`.
inline error bad_run(const bit_reader& in, std::uint32_t value, std::size_t y) noexcept {
    return value == no_value
               ? in.fault(errc::invalid_code, "the bits are no run-length code word", y)
               : in.fault(errc::bad_row_length, "a run is empty or goes past the end of the row",
                          y);
}

inline error bad_run_count(const bit_reader& in, std::size_t y) noexcept {
    return in.fault(errc::bad_row_length, "a row's count of runs does not fit the row", y);
}

} // namespace detail

} // namespace pelpipe
