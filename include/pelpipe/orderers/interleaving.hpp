#pragma once

#include <cstdint>

namespace pelpipe {

/// How far bit interleaving may move a pel. A band is as high as the matrix.
enum class interleaving : std::uint8_t { line, band, picture };

} // namespace pelpipe
