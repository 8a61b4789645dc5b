#pragma once

namespace pelpipe {

/// How densely a page was sampled, across and down. Zeros mean that the file does not say.
struct resolution {
    double x = 0;
    double y = 0;
    bool per_inch = true; ///< Otherwise the two figures give only the shape of a pel.

    /// Whether both figures are plausible. No file format here can hold others.
    [[nodiscard]] constexpr bool known() const noexcept {
        constexpr double least = 1e-3;
        constexpr double most = 4e6;
        return x >= least && x <= most && y >= least && y <= most;
    }

    friend constexpr bool operator==(const resolution&, const resolution&) noexcept = default;
};

} // namespace pelpipe
