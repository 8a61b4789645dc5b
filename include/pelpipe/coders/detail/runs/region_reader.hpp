#pragma once

#include <pelpipe/coders/detail/runs/boundary.hpp>
#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/coders/run_code.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// For each line, a bit for each region that starts with ones.
inline result<std::vector<std::uint8_t>> get_first_colours(bit_reader& in, std::size_t height) {
    std::vector<std::uint8_t> colours(height);
    for (unsigned region = 0; region < 2; ++region) {
        for (std::size_t y = 0; y <= height; ++y) {
            const std::uint32_t passed = elias_gamma::get(in);
            if (passed > height - y) {
                return in.fault(errc::bad_table, "a first colour is for a row below the picture");
            }
            y += passed;
            if (y < height) {
                colours[y] |= static_cast<std::uint8_t>(1U << region);
            }
        }
    }
    return colours;
}

/// The receiver of section 2.5 of Mounts, Netravali and Walsh: it decodes runs as they are needed,
/// and keeps their running total, from which it infers a run that was bridged or dropped.
template <run_code Code>
struct region_reader {
    bit_reader* in;
    std::array<code_set<Code>, 2> sets;
    /// For each line's count of runs, which is sent only if runs are dropped.
    std::optional<fitted_code<white_code<Code>>> count_code;
    std::vector<std::uint8_t> first_colours;
    std::uint32_t width;

    std::size_t y = 0;
    std::uint32_t unaccounted = 0; ///< The width less the running total.
    std::uint32_t unread = 0;      ///< The runs sent for this line and not yet decoded.
    unsigned colours = 0;          ///< A bit for each region whose next run is of ones.
    status state = status{};

    void start_line() {
        unaccounted = width;
        // Without a count, the width will do: no line has more runs.
        unread = count_code ? count_code->get(*in) : width;
        colours = first_colours[y];
    }

    bit_run next_run(unsigned region) {
        const bool ones = ((colours >> region) & 1) != 0;
        colours ^= 1U << region;
        if (unaccounted == 0) {
            return {width, ones}; // The other half of a bridged run lasts to the end of the line.
        }
        if (unread == 0) {
            return {std::exchange(unaccounted, 0), ones}; // The dropped run.
        }
        const std::uint32_t value = sets[region].get(*in, ones);
        const std::uint32_t length = value + run_bias<Code>;
        // A length of 0 wraps around, and so fails too.
        if (length - 1 >= unaccounted) [[unlikely]] {
            state = bad_run(*in, value, y);
            unaccounted = 0;
            return {width, false};
        }
        --unread;
        unaccounted -= length;
        return {length, ones};
    }

    status end_line(std::span<bit_run> left) {
        if (!state) {
            return state;
        }
        if (in->overrun() || (count_code && unread != 0)) {
            return bad_run_count(*in, y);
        }
        std::ranges::fill(left, bit_run{});
        if (++y < first_colours.size()) {
            start_line();
        }
        return {};
    }
};

template <run_code Code>
result<region_reader<Code>> open_regions(const Code& code, boundary_run rule, bit_reader& in,
                                         extent size) {
    auto good = receive_code_set(code, in);
    auto bad = good ? receive_code_set(code, in) : good.error();
    if (!bad) {
        return bad.error();
    }
    std::optional<fitted_code<white_code<Code>>> count_code;
    if (rule == boundary_run::dropped) {
        auto received = receive_code(colours_of(code).white, in);
        if (!received) {
            return received.error();
        }
        count_code = std::move(*received);
    }
    result<std::vector<std::uint8_t>> colours = get_first_colours(in, size.height);
    if (!colours) {
        return colours.error();
    }
    region_reader<Code> reader{&in,
                               {std::move(*good), std::move(*bad)},
                               std::move(count_code),
                               std::move(*colours),
                               static_cast<std::uint32_t>(size.width)};
    reader.start_line();
    return reader;
}

} // namespace pelpipe::detail
