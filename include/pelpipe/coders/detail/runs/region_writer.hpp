#pragma once

#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/coders/detail/runs/boundary.hpp>
#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/coders/run_code.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// The runs that are sent of each line of a picture, and the colour that each region starts with.
class region_lines {
public:
    explicit region_lines(boundary_run rule) : rule_(rule) {}

    void put_line(const classed_line& line) {
        const std::size_t first = runs_.size();
        dispatch_to_avx2(best_kernels(), [&](auto /*tag*/) { list_region_runs(line, runs_); });
        std::array<bool, 2> started{};
        for (const region_run run : std::span{runs_}.subspan(first)) {
            if (!std::exchange(started[run.bad ? 1 : 0], true) && run.ones) {
                starts_with_ones_[run.bad ? 1 : 0].push_back(ends_.size() - 1);
            }
        }
        settle_boundary(runs_, first, rule_);
        ends_.push_back(runs_.size());
    }

protected:
    [[nodiscard]] boundary_run rule() const noexcept { return rule_; }
    [[nodiscard]] std::size_t height() const noexcept { return ends_.size() - 1; }
    [[nodiscard]] std::span<const region_run> line(std::size_t y) const noexcept {
        return {runs_.data() + ends_[y], runs_.data() + ends_[y + 1]};
    }

    [[nodiscard]] std::array<colour_counts, 2> count_runs(std::uint32_t bias) const {
        std::array<colour_counts, 2> counts;
        for (const region_run run : runs_) {
            counts[run.bad ? 1 : 0][run.ones ? 1 : 0].add(run.length - bias);
        }
        return counts;
    }

    /// For each region, the lines between one that starts with ones and the next, and then those
    /// that are left. For the good region, that is a few bits a page.
    void put_first_colours(bit_writer& out) const {
        for (const std::vector<std::size_t>& lines : starts_with_ones_) {
            std::size_t next = 0;
            for (const std::size_t y : lines) {
                elias_gamma::put(out, static_cast<std::uint32_t>(y - next));
                next = y + 1;
            }
            elias_gamma::put(out, static_cast<std::uint32_t>(height() - next));
        }
    }

private:
    boundary_run rule_;
    std::vector<region_run> runs_;
    /// Line y has the runs from `ends_[y]` up to `ends_[y + 1]`.
    std::vector<std::size_t> ends_{0};
    std::array<std::vector<std::size_t>, 2> starts_with_ones_; ///< Such lines, by region.
};

/// Gathers the lines, since the codes may be trained on all of them, and then writes them.
template <run_code Code>
class region_writer : public region_lines {
public:
    region_writer(const Code& code, boundary_run at_boundary)
        : region_lines(at_boundary), code_(&code) {}

    void finish(bit_writer& out) const {
        const std::array<colour_counts, 2> counts = count_runs(run_bias<Code>);
        if (out.metering()) {
            for (const colour_counts& of_region : counts) {
                out.add_entropy(of_region[0].entropy());
                out.add_entropy(of_region[1].entropy());
            }
        }
        std::array sets{send_code_set(*code_, counts[0], out),
                        send_code_set(*code_, counts[1], out)};
        std::optional<fitted_code<white_code<Code>>> count_code;
        if (rule() == boundary_run::dropped) {
            value_counts runs_a_line;
            for (std::size_t y = 0; y < height(); ++y) {
                runs_a_line.add(static_cast<std::uint32_t>(line(y).size()));
            }
            count_code = send_code(colours_of(*code_).white, runs_a_line, out);
        }
        put_first_colours(out);
        for (std::size_t y = 0; y < height(); ++y) {
            if (count_code) {
                count_code->put(out, static_cast<std::uint32_t>(line(y).size()));
            }
            for (const region_run run : line(y)) {
                sets[run.bad ? 1 : 0].put(out, run.ones, run.length - run_bias<Code>);
            }
        }
    }

private:
    const Code* code_;
};

} // namespace pelpipe::detail
