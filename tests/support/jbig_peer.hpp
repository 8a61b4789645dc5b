#pragma once

#include <pelpipe/core/bilevel.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe::support {

/// JBIG (T.82) from libjbig, in one layer: the bytes that `pbmtojbg -q` writes.
std::vector<std::uint8_t> libjbig_encode(const bilevel_image& page);

/// Decodes with libjbig, into `page` unless that is null. False if libjbig fails.
bool libjbig_decode(std::span<const std::uint8_t> coded, bilevel_image* page);

} // namespace pelpipe::support
