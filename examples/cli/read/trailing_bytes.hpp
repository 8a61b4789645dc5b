#pragma once

#include "base/finding.hpp"
#include "base/text.hpp"

#include <optional>

namespace pelpipe::cli {

/// Whether the bytes are only what programs and old systems fill up a file with.
bool is_padding(byte_span bytes);

/// What it means to leave out the bytes that follow a file's own end: nothing if they are padding,
/// an omission if they are another file, and otherwise a loss.
std::optional<finding> trailing_bytes(byte_span rest);

} // namespace pelpipe::cli
