#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/entropy.hpp>
#include <pelpipe/fax/detail/code_tables.hpp>
#include <pelpipe/fax/detail/line_pair.hpp>
#include <pelpipe/fax/detail/modes.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe {

namespace detail {

/// Counts the symbols of the fax line codes, for their first-order entropy: white runs, black runs
/// and two-dimensional modes, as three sources.
class fax_statistics {
public:
    /// A line in the one-dimensional code.
    void add(const fax_line& line) {
        column start = 0;
        std::size_t colour = 0;
        for (const column end : line.changes()) {
            add_run(colour, end - start);
            start = end;
            colour ^= 1U;
        }
        add_run(colour, static_cast<column>(line.width()) - start);
    }

    /// A line in the two-dimensional code.
    void add(const fax_line& line, const fax_line& reference) {
        detail::for_each_mode(
            line, reference, [&] { ++modes_[pass_mode]; },
            [&](std::size_t index) { ++modes_[index]; },
            [&](std::size_t colour, column first, column second) {
                ++modes_[horizontal_mode];
                add_run(colour, first);
                add_run(colour ^ 1U, second);
            });
    }

    [[nodiscard]] double entropy() const {
        return entropy_bits(modes_) + entropy_bits(runs_[0]) + entropy_bits(runs_[1]);
    }

private:
    static constexpr std::size_t pass_mode = detail::t4::vertical_codes.size();
    static constexpr std::size_t horizontal_mode = pass_mode + 1;

    void add_run(std::size_t colour, column run) {
        const auto length = static_cast<std::size_t>(run);
        if (length >= runs_[colour].size()) {
            runs_[colour].resize(length + 1);
        }
        ++runs_[colour][length];
    }

    std::array<std::uint64_t, horizontal_mode + 1> modes_{};
    std::array<std::vector<std::uint64_t>, 2> runs_;
};

} // namespace detail

/// The entropy, in bits, of the symbols that this format codes `page` with.
inline double fax_entropy(bilevel_view page, const fax_format& format) {
    detail::line_pair lines{page.width(), {.limits = limits::none()}};
    detail::fax_statistics statistics;
    for (std::size_t y = 0; lines.ready() && y < page.height(); ++y, lines.advance()) {
        lines.coding().assign(page.row(y), page.width(), !format.black_is_1);
        if (format.k == 0 || (format.k > 0 && y % static_cast<std::size_t>(format.k) == 0)) {
            statistics.add(lines.coding());
        } else {
            statistics.add(lines.coding(), lines.reference());
        }
    }
    return statistics.entropy();
}

} // namespace pelpipe
