#pragma once

#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/coders/binary_words.hpp>
#include <pelpipe/coders/by_field.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/detail/arithmetic_fields.hpp>
#include <pelpipe/coders/detail/fields.hpp>
#include <pelpipe/coders/permitted_runs.hpp>
#include <pelpipe/core/detail/alphabet.hpp>

#include <algorithm>
#include <array>
#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe {

/// What follows the first symbol of a run.
enum class run_fill : std::uint8_t { repeats, zeros };

namespace detail {

/// Calls `visit(x, number)` for each run of a row. One whose length is not permitted is broken up,
/// the longest part first.
template <run_fill Fill, permitted_runs Runs, std::invocable<std::size_t, std::uint32_t> Visit>
void for_each_permitted_run(std::span<const std::uint8_t> row, const Runs& runs, Visit visit) {
    for (std::size_t x = 0; x < row.size();) {
        const std::uint8_t fill = Fill == run_fill::repeats ? row[x] : 0;
        std::size_t end = x + 1;
        while (end < row.size() && row[end] == fill) {
            ++end;
        }
        while (x < end) {
            const std::uint32_t number = runs.longest_within(end - x);
            assert(number < static_cast<std::uint32_t>(runs.count()) &&
                   "a permitted_runs policy's longest_within gave a number beyond its count");
            const std::size_t length = runs.length(number);
            assert(
                length >= 1 && length <= end - x &&
                "a permitted_runs policy's longest_within chose a run that is empty or too long");
            visit(x, number);
            x += length;
        }
    }
}

/// The fingerprint of permitted runs is that of their count and their first lengths.
struct runs_probe {
    static constexpr const char* mismatch = "the stream was coded with other permitted runs";

    template <permitted_runs Runs>
    fingerprint operator()(const Runs& runs) const {
        constexpr std::uint32_t most_probed = 1U << 16; // Bounds the time for a huge count.
        const auto count = static_cast<std::uint32_t>(runs.count());
        fingerprint print;
        print.add(count);
        for (std::uint32_t number = 0; number < std::min(count, most_probed); ++number) {
            print.add(static_cast<std::int64_t>(runs.length(number)));
        }
        return print;
    }
};

} // namespace detail

/// Sends each row as runs: a symbol, then the number of a length. It reports the entropy of the
/// symbols plus that of the lengths.
template <detail::checked_runs Runs, class Code = binary_words, run_fill Fill = run_fill::repeats>
    requires symbol_code<Code> || arithmetic_code<Code> || detail::code_by_field<Code> ||
             detail::code_slip<Code>
struct symbol_runs {
    using input = symbol_plane;

    [[no_unique_address]] Runs runs{};
    [[no_unique_address]] Code code{};

    void encode(symbol_view plane, bit_writer& out) const {
        detail::assert_within_alphabet(plane);
        detail::send_policy(runs, detail::runs_probe{}, out);
        detail::write_fields(code, alphabets(runs, plane.alphabet), out, [&](auto send) {
            for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
                const std::span<const std::uint8_t> row = plane.symbols.row(y);
                detail::for_each_permitted_run<Fill>(row, runs,
                                                     [&](std::size_t x, std::uint32_t number) {
                                                         send(symbol_field, row[x]);
                                                         send(length_field, number);
                                                     });
            }
        });
    }

    status decode(bit_reader& in, mutable_symbol_view plane) const {
        const auto sent = detail::receive_policy(runs, detail::runs_probe{}, in);
        if (!sent) {
            return sent.error();
        }
        return detail::read_fields(code, alphabets(*sent, plane.alphabet), in,
                                   [&](auto fields) { return get_runs(fields, *sent, in, plane); });
    }

private:
    static constexpr std::size_t symbol_field = 0;
    static constexpr std::size_t length_field = 1;

    static std::array<std::uint32_t, 2> alphabets(const Runs& permitted, unsigned symbols) {
        return {symbols, permitted.count()};
    }

    template <std::copyable Reader>
    static status get_runs(Reader fields, const Runs& permitted, const bit_reader& in,
                           mutable_symbol_view plane) {
        for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
            for (std::span<std::uint8_t> rest = plane.symbols.row(y); !rest.empty();) {
                const std::uint32_t symbol = fields.get(symbol_field);
                const std::uint32_t number = fields.get(length_field);
                if (fields.exhausted()) {
                    return in.truncation(y);
                }
                if (symbol >= plane.alphabet || number >= permitted.count()) {
                    return in.fault(errc::invalid_code, "a code word stands for no run", y);
                }
                const std::size_t length = permitted.length(number);
                if (length == 0 || length > rest.size()) {
                    return in.fault(errc::bad_row_length, "a run goes past the end of its row", y);
                }
                rest[0] = static_cast<std::uint8_t>(symbol);
                std::fill_n(rest.begin() + 1, length - 1,
                            static_cast<std::uint8_t>(Fill == run_fill::repeats ? symbol : 0));
                rest = rest.subspan(length);
            }
        }
        return {};
    }
};

/// For symbols that are mostly 0: the height of each pulse, and the distance to the next. A gap
/// that is too long is bridged by pulses of height 0.
template <detail::checked_runs Distances, class Code = binary_words>
    requires symbol_code<Code> || arithmetic_code<Code> || detail::code_by_field<Code> ||
                 detail::code_slip<Code>
using pulse_runs = symbol_runs<Distances, Code, run_fill::zeros>;

} // namespace pelpipe
