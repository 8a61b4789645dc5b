#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/fax/detail/fast_path_1d.hpp>
#include <pelpipe/fax/detail/fast_path_2d.hpp>
#include <pelpipe/fax/detail/line_cursor.hpp>

#include <bit>
#include <cstddef>

/// The fax decoder has two paths. The slow one (slow_path.hpp) reads any code word, checks
/// everything, and can stop anywhere. The fast one reads several code words with each table
/// look-up, and checks for input once an iteration. It knows only ordinary lines, and stops before
/// anything else: the end of the piece of input, an empty run, uncompressed mode or damage. The
/// slow path then goes on from the same `line_cursor`, so only that one ever reports an error.
namespace pelpipe::detail {

/// The input that the fast path needs to get anywhere: one refill to start, and one to iterate.
inline constexpr std::ptrdiff_t fast_path_bytes = 2 * sizeof(word);

/// The most bits that are taken after one refill: a horizontal mode with its two runs.
inline constexpr unsigned longest_iteration =
    t4::horizontal_code.length + (2 * lookahead::longest_run_code);
static_assert(((groups_per_refill - 1) * t4::mode_group_tables::index_bits) +
                  longest_simple_horizontal <=
              longest_iteration);
static_assert((2 * t4::run_group::index_bits) + lookahead::longest_run_code <= longest_iteration);
static_assert(longest_iteration <= bit_reader::window_bits);

// A refill leaves all 64 bits of the window right, so an iteration leaves enough of them for the
// next table index. Each therefore looks that up first, and need not wait for its own refill.
static_assert(longest_iteration + t4::mode_group_tables::index_bits <= word_bits);
static_assert(longest_iteration + t4::run_group::index_bits <= word_bits);

/// Reads as much of a line as the fast path can, and returns true if that was all of it. The
/// arguments should be local to the caller, so that they stay in registers.
template <kernel_tag Tag>
[[gnu::always_inline]] inline bool read_line_fast(Tag set, line_cursor& at,
                                                  bit_reader& in) noexcept {
    if (!in.can_refill_fast(fast_path_bytes)) {
        return false;
    }
    reader_access::refill_fast(in);
    if (at.reference == nullptr) {
        return read_runs_fast(at, in);
    }
    mode_cursor modes{at};
    const bool finished = read_modes_fast(set, modes, in);
    at = modes.for_slow_path();
    return finished;
}

/// `read_line_fast` for a caller whose cursor and reader are not local.
[[gnu::flatten]] inline bool read_line_in_registers(line_cursor& at, bit_reader& in) noexcept {
    line_cursor local_at = at;
    bit_reader local_in{in};
    const bool finished = read_line_fast(portable_tag{}, local_at, local_in);
    at = local_at;
    in = local_in;
    return finished;
}

/// Against a white line, a white one is a single V(0). Reads up to `most` of those.
inline std::size_t read_white_lines(bit_reader& in, std::size_t most) noexcept {
    std::size_t count = 0;
    for (std::size_t ones = bit_reader::window_bits;
         ones == bit_reader::window_bits && in.can_refill_fast(); count += ones) {
        reader_access::refill_fast(in);
        ones = static_cast<std::size_t>(
            std::countl_one(in.window() & leading_mask(bit_reader::window_bits)));
        ones = ones < most - count ? ones : most - count;
        reader_access::consume(in, static_cast<unsigned>(ones));
    }
    return count;
}

} // namespace pelpipe::detail
