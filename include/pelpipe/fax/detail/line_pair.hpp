#pragma once

#include <pelpipe/core/result.hpp>
#include <pelpipe/fax/line.hpp>
#include <pelpipe/fax/options.hpp>

#include <array>
#include <cstddef>
#include <span>

namespace pelpipe::detail {

/// The coding line and the reference line, which trade places after each row.
class line_pair {
public:
    line_pair(std::size_t width, const fax_options& options) : ready_(check(width, options)) {
        if (ready_) {
            lines_ = {fax_line{width, options.kernels}, fax_line{width, options.kernels}};
        }
    }

    line_pair(std::size_t width, const fax_options& options, std::span<column> workspace) noexcept
        : ready_(check(width, options)) {
        if (ready_ && workspace.size() < fax_workspace_size(width)) {
            ready_ = error{errc::buffer_too_small,
                           "the workspace is smaller than fax_workspace_size(width)"};
        }
        if (ready_) {
            lines_ = {
                fax_line{width, workspace, options.kernels},
                fax_line{width, workspace.last(fax_line::storage_size(width)), options.kernels}};
        }
    }

    /// The lines exist only if this holds.
    [[nodiscard]] const status& ready() const noexcept { return ready_; }
    [[nodiscard]] fax_line& coding() noexcept { return lines_[coding_]; }
    [[nodiscard]] fax_line& reference() noexcept { return lines_[coding_ ^ 1U]; }
    void advance() noexcept { coding_ ^= 1U; }

private:
    static status check(std::size_t width, const fax_options& options) noexcept {
        if (width == 0) {
            return error{errc::invalid_argument, "a fax row has at least one pel"};
        }
        return options.limits.check({width, 1}, 1);
    }

    std::array<fax_line, 2> lines_;
    std::size_t coding_ = 0;
    status ready_;
};

} // namespace pelpipe::detail
