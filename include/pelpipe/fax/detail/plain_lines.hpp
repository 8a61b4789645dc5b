#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/fax/detail/line_place.hpp>
#include <pelpipe/fax/detail/plain_modes.hpp>
#include <pelpipe/fax/detail/plain_runs.hpp>

#include <bit>
#include <cstddef>

namespace pelpipe::detail {

/// The bytes of input that `read_plain` needs to get anywhere: two refills.
inline constexpr std::ptrdiff_t plain_margin = 16;

/// Reads the code words of an ordinary line, with one check for input an iteration, and stops
/// before anything else: the end of the piece, an empty run, an extension or damage. Returns true
/// if it has finished the line. The arguments should be local to the caller, so that they stay in
/// registers.
///
/// A refill loads 64 bits and an iteration takes at most 53. So each looks its code words up in the
/// window that the last one has left, and need not wait for its own refill.
inline bool read_plain(line_place& at, bit_reader& in) noexcept {
    if (!in.can_refill_fast(plain_margin)) {
        return false;
    }
    in.refill_fast();
    if (at.reference == nullptr) {
        return read_plain_runs(at, in);
    }
    // T.4 starts a0 just before the first pel. The careful path keeps that as 0; this needs -1.
    at.a0 -= at.a0 == 0 && at.next == at.first ? 1 : 0;
    const bool finished = read_plain_modes(at, in);
    at.a0 += at.a0 < 0 ? 1 : 0;
    return finished;
}

/// Against a white line, a white one is a single V(0). Reads up to `most` of those.
inline std::size_t read_white_lines(bit_reader& in, std::size_t most) noexcept {
    std::size_t count = 0;
    for (std::size_t ones = bit_reader::window_bits;
         ones == bit_reader::window_bits && in.can_refill_fast(); count += ones) {
        in.refill_fast();
        ones = static_cast<std::size_t>(
            std::countl_one(in.window() & leading_mask(bit_reader::window_bits)));
        ones = ones < most - count ? ones : most - count;
        in.consume(static_cast<unsigned>(ones));
    }
    return count;
}

} // namespace pelpipe::detail
