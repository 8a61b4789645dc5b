#pragma once

#include <pelpipe/coders/fax/line.hpp>
#include <pelpipe/coders/fax/options.hpp>
#include <pelpipe/core/result.hpp>

#include <array>
#include <cstddef>
#include <span>

namespace pelpipe {

/// The entries of workspace with which a `fax_encoder` or `fax_decoder` needs no heap.
constexpr std::size_t fax_workspace_size(std::size_t width) noexcept {
    return 2 * fax_line::storage_size(width);
}

namespace detail {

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

} // namespace detail
} // namespace pelpipe
