#pragma once

#include "page.hpp"
#include "settings.hpp"

#include <pelpipe/core/dither_matrix.hpp>

#include <optional>
#include <string>

namespace pelpipe::cli {

/// The matrix that `--dither` names: a Bayer matrix by its side, or a text file of levels.
any_dither_matrix load_dither_matrix(const std::string& name);

/// Applies --dpi, --square-pels, --threshold and --dither, in that order. For --fax and `scan`, it
/// makes the page gray in a way that keeps coloured print.
class adjuster {
public:
    adjuster(adjustments wanted, const limits& allowed);

    void operator()(page& picture) const;

private:
    adjustments wanted_;
    limits allowed_;
    std::optional<any_dither_matrix> matrix_;
};

} // namespace pelpipe::cli
