#pragma once

#include "pictures.hpp"

#include <pelpipe/coders/fax.hpp>

#include <string>
#include <string_view>

/// CCITT streams spelled out as text, for `from_binary`.
namespace pelpipe::support {

inline const std::string eol = "000000000001 ";

std::string to_binary(std::span<const std::uint8_t> bytes, std::uint64_t bits);
std::string white(std::size_t run);
std::string black(std::size_t run);

/// A row by T.4's own words, pel by pel. The one-dimensional code, then the two-dimensional one
/// against the row above.
std::string plain_1d(const bilevel_image& page, std::size_t y);
std::string plain_2d(const bilevel_image& page, std::size_t y);

/// Pads text with `digit` until `ahead` more bits would end on a byte.
void pad(std::string& digits, char digit = '0', std::size_t ahead = 0);

/// Every combination of K, EOLs, end of block, alignment, padding and tag bits.
std::vector<fax_format> every_framing();

} // namespace pelpipe::support
