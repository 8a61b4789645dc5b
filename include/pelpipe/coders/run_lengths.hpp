#pragma once

#include <pelpipe/bits/changing_elements.hpp>
#include <pelpipe/coders/arithmetic_code.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/detail/line_model.hpp>
#include <pelpipe/coders/run_code.hpp>
#include <pelpipe/core/detail/slips.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

namespace pelpipe {

/// Whether a line's first run of white is sent, or left to follow from the others.
enum class first_run : std::uint8_t { sent, dropped };

namespace detail {

/// Calls `visit(black, length)` for the runs after a line's first, two a turn so that the colour is
/// a constant.
template <std::invocable<bool, std::uint32_t> Visit>
void for_later_runs(std::span<const std::uint32_t> line, Visit visit) {
    for (std::size_t i = 1; i < line.size(); i += 2) {
        visit(true, line[i]);
        if (i + 1 < line.size()) {
            visit(false, line[i + 1]);
        }
    }
}

/// The runs of a picture. Each line's alternate from white, and only its first may be empty.
class picture_runs {
public:
    explicit picture_runs(bilevel_view picture) {
        std::vector<column> changes(picture.width() + changes_slack);
        ends_.reserve(picture.height() + 1);
        for (std::size_t y = 0; y < picture.height(); ++y) {
            const std::size_t count =
                pelpipe::find_changes(picture.row(y), picture.width(), changes);
            changes[count] = static_cast<column>(picture.width());
            for (std::size_t i = count; i > 0; --i) {
                changes[i] -= changes[i - 1];
            }
            runs_.insert(runs_.end(), changes.data(), changes.data() + count + 1);
            ends_.push_back(runs_.size());
        }
    }

    [[nodiscard]] std::span<const std::uint32_t> line(std::size_t y) const noexcept {
        return {runs_.data() + ends_[y], runs_.data() + ends_[y + 1]};
    }

    /// Counts the runs after each line's first, less `bias`.
    [[nodiscard]] colour_counts later_runs(std::uint32_t bias) const {
        colour_counts counts;
        for (std::size_t y = 0; y + 1 < ends_.size(); ++y) {
            for_later_runs(line(y), [&](bool black, std::uint32_t run) {
                counts[black ? 1 : 0].add(run - bias);
            });
        }
        return counts;
    }

    /// Equations 1 and 2 of Mounts, Netravali and Walsh, in bits.
    [[nodiscard]] double entropy(first_run first) const {
        colour_counts counts = later_runs(0);
        for (std::size_t y = 0; first == first_run::sent && y + 1 < ends_.size(); ++y) {
            counts[0].add(line(y)[0], line(y)[0] != 0 ? 1 : 0);
        }
        return counts[0].entropy() + counts[1].entropy();
    }

private:
    std::vector<std::uint32_t> runs_;
    std::vector<std::size_t> ends_{0};
};

template <class Code>
concept run_or_arithmetic_code = run_code<Code> || arithmetic_code<Code> || code_slip<Code>;

} // namespace detail

/// Codes each line as runs of white and black in turn, with one set of codes. A line opens with
/// its first white run, or if that is dropped, with the count of the runs after it.
template <detail::run_or_arithmetic_code Code, first_run First = first_run::sent>
struct run_lengths {
    using input = bit_plane;

    Code code{};

    void encode(bilevel_view picture, bit_writer& out) const {
        const detail::picture_runs runs{picture};
        if (out.metering()) {
            out.add_entropy(runs.entropy(First));
        }
        const auto opening = [&](std::size_t y) {
            return dropped ? static_cast<std::uint32_t>(runs.line(y).size() - 1) : runs.line(y)[0];
        };
        // NOLINTBEGIN(misc-const-correctness): only a trained code has them filled.
        detail::colour_counts counts;
        value_counts runs_a_line;
        // NOLINTEND(misc-const-correctness)
        if constexpr (!prefix_code<Code>) {
            counts = runs.later_runs(bias);
            for (std::size_t y = 0; y < picture.height(); ++y) {
                (dropped ? runs_a_line : counts[0]).add(opening(y));
            }
        }
        auto codes = detail::send_code_set(code, counts, out);
        const auto put_lines = [&](auto& opener) {
            for (std::size_t y = 0; y < picture.height(); ++y) {
                opener.put(out, opening(y));
                detail::for_later_runs(runs.line(y), [&](bool black, std::uint32_t run) {
                    codes.put(out, black, run - bias);
                });
            }
        };
        if constexpr (dropped) {
            auto count_code = send_code(detail::colours_of(code).white, runs_a_line, out);
            put_lines(count_code);
        } else {
            put_lines(codes.white);
        }
    }

    status decode(bit_reader& in, mutable_bilevel_view picture) const {
        auto codes = detail::receive_code_set(code, in);
        if (!codes) {
            return codes.error();
        }
        if constexpr (dropped) {
            auto count_code = receive_code(detail::colours_of(code).white, in);
            return count_code ? get_lines(in, *codes, *count_code, picture) : count_code.error();
        } else {
            return get_lines(in, *codes, codes->white, picture);
        }
    }

private:
    static constexpr bool dropped = First == first_run::dropped;
    static constexpr std::uint32_t bias = detail::run_bias<Code>;

    static status get_lines(bit_reader& source, detail::code_set<Code>& codes,
                            fitted_code<detail::white_code<Code>>& opener,
                            mutable_bilevel_view picture) {
        const auto width = static_cast<std::uint32_t>(picture.width());
        std::vector<column> changes(width + changes_slack);
        for (std::size_t y = 0; y < picture.height(); ++y) {
            bit_reader in{source};
            const std::uint32_t opening = opener.get(in);
            if (opening > width) {
                return dropped ? detail::bad_run_count(in, y) : detail::bad_run(in, opening, y);
            }
            std::uint32_t x = dropped ? 0 : opening;
            std::size_t count = 0;
            std::uint32_t value = 0;
            bool valid = true;
            const auto get_run = [&](auto& of_colour) {
                if (dropped ? count == opening : x == width) {
                    return false;
                }
                value = of_colour.get(in);
                // An empty run wraps around, and so fails too.
                valid = value + bias - 1 < width - x;
                changes[count++] = static_cast<column>(x);
                x += value + bias;
                return valid;
            };
            while (get_run(codes.black) && get_run(codes.white)) {
            }
            if (!valid) {
                return detail::bad_run(in, value, y);
            }
            if (in.overrun()) {
                return in.truncation(y);
            }
            source = in;
            // A dropped first run is what the others leave of the width.
            for (std::size_t i = 0; dropped && i < count; ++i) {
                changes[i] += static_cast<column>(width - x);
            }
            paint_changes({changes.data(), count}, width, picture.row(y));
        }
        return {};
    }
};

/// The same runs in an adaptive arithmetic code, which needs no tables.
template <detail::run_or_arithmetic_code Code, first_run First>
    requires arithmetic_code<Code>
struct run_lengths<Code, First> {
    using input = bit_plane;

    static void encode(bilevel_view picture, bit_writer& out) {
        const detail::picture_runs runs{picture};
        out.add_entropy(out.metering() ? runs.entropy(First) : 0);
        line_model lines{static_cast<std::uint32_t>(picture.width())};
        typename Code::encoder encoder{out};
        for (std::size_t y = 0; y < picture.height(); ++y) {
            lines.put(encoder, runs.line(y));
        }
        encoder.finish();
    }

    static status decode(bit_reader& in, mutable_bilevel_view picture) {
        std::vector<column> changes(picture.width() + changes_slack);
        line_model lines{static_cast<std::uint32_t>(picture.width())};
        typename Code::decoder decoder{in};
        for (std::size_t y = 0; y < picture.height(); ++y) {
            const std::size_t count = lines.get(decoder, changes);
            if (decoder.exhausted()) {
                return in.truncation(y);
            }
            paint_changes({changes.data(), count}, picture.width(), picture.row(y));
        }
        return decoder.finish(in);
    }

private:
    using line_model = std::conditional_t<First == first_run::sent, detail::whole_line_model<Code>,
                                          detail::counted_line_model<Code>>;
};

} // namespace pelpipe
