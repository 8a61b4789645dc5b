#pragma once

#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// The place of a pel in its row.
using column = std::int32_t;

/// The entries beyond the last of a list of columns that the kernels may read or overwrite.
inline constexpr std::size_t changes_slack = 80;

} // namespace pelpipe
