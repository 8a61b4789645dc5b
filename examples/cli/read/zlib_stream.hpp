#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace pelpipe::cli {

/// Follows a zlib stream to its end, and returns its fault or nothing. What it inflates to comes
/// off `bytes_left`, and must fit. A wrong Adler-32 is put right, so that the data can be decoded.
std::string verify_zlib_stream(std::vector<std::uint8_t>& stream, std::uint64_t& bytes_left);

} // namespace pelpipe::cli
