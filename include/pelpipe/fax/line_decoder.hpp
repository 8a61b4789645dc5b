#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/core/result.hpp>
#include <pelpipe/fax/detail/whole_line.hpp>
#include <pelpipe/fax/line.hpp>

#include <cstddef>

namespace pelpipe {

/// Reads `width` pels in the one-dimensional code into `line`.
inline status decode_line(bit_reader& in, std::size_t width, fax_line& line) noexcept {
    return detail::decode_whole_line(in, width, nullptr, line);
}

/// Reads as many pels as `reference` has, in the two-dimensional code, into another `line`.
inline status decode_line(bit_reader& in, const fax_line& reference, fax_line& line) noexcept {
    return detail::decode_whole_line(in, reference.width(), &reference, line);
}

} // namespace pelpipe
