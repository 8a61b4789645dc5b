#pragma once

#include <pelpipe/bits/changing_elements.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/run_lengths.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe {

/// Michel's line syntax, with one code for all its items. A run is white and ends in one black
/// dot, unless the black prefix comes before it. The margin stands for the white rest of a line.
template <detail::checked_integer_code Code>
struct dot_runs {
    using input = bit_plane;

    Code code{};

    void encode(bilevel_view picture, bit_writer& out) const {
        const detail::picture_runs runs{picture};
        value_counts counts;
        for (std::size_t y = 0; y < picture.height(); ++y) {
            list_items(runs.line(y), [&](std::uint32_t item) { counts.add(item); });
        }
        if (out.metering()) {
            out.add_entropy(counts.entropy());
        }
        auto words = send_code(code, counts, out);
        for (std::size_t y = 0; y < picture.height(); ++y) {
            list_items(runs.line(y), [&](std::uint32_t item) { words.put(out, item); });
        }
    }

    status decode(bit_reader& in, mutable_bilevel_view picture) const {
        auto words = receive_code(code, in);
        if (!words) {
            return words.error();
        }
        std::vector<column> changes(picture.width() + changes_slack);
        for (std::size_t y = 0; y < picture.height(); ++y) {
            const result<std::size_t> count = get_line(in, *words, picture.width(), y, changes);
            if (!count || in.overrun()) {
                return count ? in.truncation(y) : count.error();
            }
            paint_changes({changes.data(), *count}, picture.width(), picture.row(y));
        }
        return {};
    }

private:
    /// The item for a run of n dots is `black_prefix + n`.
    static constexpr std::uint32_t margin = 0;
    static constexpr std::uint32_t black_prefix = 1;

    template <std::invocable<std::uint32_t> Put>
    static void list_items(std::span<const std::uint32_t> runs, Put put) {
        for (std::size_t i = 0; i + 1 < runs.size(); i += 2) {
            std::uint32_t black = runs[i + 1];
            if (runs[i] != 0) {
                put(black_prefix + runs[i]);
                --black;
            }
            if (black != 0) {
                put(black_prefix);
                put(black_prefix + black);
            }
        }
        if (runs.size() % 2 != 0) {
            put(margin);
        }
    }

    /// Lists the changing elements of line `y`, and counts them.
    static result<std::size_t> get_line(bit_reader& in, fitted_code<Code>& words, std::size_t width,
                                        std::size_t y, std::span<column> changes) {
        std::size_t count = 0;
        for (std::size_t x = 0; x < width;) {
            std::uint32_t item = words.get(in);
            if (item == margin) {
                return count;
            }
            const bool black = item == black_prefix;
            item = black ? words.get(in) : item;
            if (item <= black_prefix || item - black_prefix > width - x - (black ? 0 : 1)) {
                return detail::bad_run(in, item, y);
            }
            const std::size_t dots = item - black_prefix;
            if (black && count != 0) {
                --count; // It lengthens the black run before it.
            } else {
                changes[count++] = static_cast<column>(black ? x : x + dots);
            }
            x += black ? dots : dots + 1;
            changes[count++] = static_cast<column>(x);
        }
        return count - 1; // The end of the line is no changing element.
    }
};

} // namespace pelpipe
