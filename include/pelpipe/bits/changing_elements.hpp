#pragma once

#include <pelpipe/bits/detail/arm/find_changes.hpp>
#include <pelpipe/bits/detail/arm/paint_changes.hpp>
#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/bits/detail/find_changes.hpp>
#include <pelpipe/bits/detail/paint_changes.hpp>
#include <pelpipe/bits/detail/x86/avx2_paint_changes.hpp>
#include <pelpipe/bits/detail/x86/find_changes.hpp>
#include <pelpipe/bits/detail/x86/paint_changes.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe {

/// Lists the changing elements of a packed row: the pels that differ from the one before, with a
/// white pel imagined before the first. `changes` has room for `width + changes_slack` entries.
/// Returns how many there are.
inline std::size_t find_changes(std::span<const std::uint8_t> row, std::size_t width,
                                std::span<column> changes, kernels set = kernels::any) noexcept {
    return detail::dispatch(detail::kernels_to_run(set), [&](auto tag) {
        return detail::find_changes(tag, row.data(), width, false, changes.data());
    });
}

/// The inverse of `find_changes`. The changes rise strictly and are less than `width`.
inline void paint_changes(std::span<const column> changes, std::size_t width,
                          std::span<std::uint8_t> row, kernels set = kernels::any) noexcept {
    if (width != 0) {
        detail::dispatch_to_kernel(detail::kernels_to_run(set), [=](auto tag) {
            detail::paint_changes(tag, changes, width, false, row.data());
        });
    }
}

} // namespace pelpipe
