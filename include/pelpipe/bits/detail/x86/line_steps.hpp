#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/bits/detail/line_steps.hpp>
#include <pelpipe/bits/detail/x86/vectors.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstring>
#include <span>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

namespace pelpipe::detail {

namespace x86 {

/// Sixteen `line_step`s, the first for a white run.
struct steps16 {
    columns16 passes;
    columns16 mode;
    columns16 run;
};

/// Looks up the code words of sixteen steps, joins them in fours, and writes those.
template <step_writer Put>
[[gnu::target("avx512bw,avx512vbmi")]] void put_steps(const steps16& steps, const step_codes& codes,
                                                      local_writer& out, Put& put_long) {
    const columns16 colour = (lane_numbers & 1) << 6;
    const columns16 high = colour | (steps.run >> 6);
    const columns16 low = colour | (steps.run & 63);
    const columns16 low_length = look_up(codes.terminating.lengths, low);
    const unsigned runs = less(all(line_step::horizontal - 1), steps.mode) &
                          less(steps.mode, all(line_step::nothing));
    const columns16 run_length =
        select(runs, look_up(codes.makeup.lengths, high) + low_length, all(0));
    const columns16 own_length =
        look_up(load(codes.mode_lengths.data()), all(0), steps.mode) + run_length;
    const columns16 length = own_length + (steps.passes << 2);

    const auto pair_length = (words8(length) & 0xFFFFFFFFU) + (words8(length) >> 32);
    const auto next_length = words8(look_up(columns16(pair_length), all(0), lane_numbers + 2));
    const words8 four_length = pair_length + next_length;
    if ((less(all(30), length) | (less(all(56), columns16(four_length)) & 0x1111U) |
         (less(all(codes.longest_run), steps.run) & runs)) != 0) [[unlikely]] {
        for (unsigned i = 0; i < 16; ++i) {
            put_long(line_step{steps.passes[i], steps.mode[i], steps.run[i], i % 2});
        }
        return;
    }

    const columns16 run_bits = (look_up(codes.makeup.bits, high) << (low_length & 15)) |
                               look_up(codes.terminating.bits, low);
    const columns16 bits =
        ((all(codes.passes) << own_length) & ((all(1) << length) - 1)) |
        (look_up(load(codes.mode_bits.data()), all(0), steps.mode) << run_length) |
        select(runs, run_bits, all(0));
    const words8 pairs =
        ((words8(bits) & 0xFFFFFFFFU) << (words8(length) >> 32)) | (words8(bits) >> 32);
    const words8 fours =
        (pairs << next_length) | words8(look_up(columns16(pairs), all(0), lane_numbers + 2));
    std::array<word, 16> joined;
    std::memcpy(joined.data(), &fours, sizeof fours);
    std::memcpy(&joined[8], &four_length, sizeof four_length);
    asm("" : "+m"(joined)); // Memory is the quickest way from lanes to registers.
    out.put(joined[0], static_cast<unsigned>(joined[8]));
    out.put(joined[2], static_cast<unsigned>(joined[10]));
    out.put(joined[4], static_cast<unsigned>(joined[12]));
    out.put(joined[6], static_cast<unsigned>(joined[14]));
}

/// The run that ends at `a1`. The entry before the first changing element is -1.
[[gnu::target("avx512bw")]] inline columns16 run_to(const column* a1) noexcept {
    const columns16 a0 = load(a1 - 1);
    return load(a1) - (a0 < 0 ? all(0) : a0);
}

/// Where sixteen changing elements fall in the reference line.
struct neighbours {
    columns16 reached; ///< How many of the reference's elements are at or left of each.
    columns16 index;   ///< Of the first one of the right colour that no pass mode can skip.
    columns16 before;  ///< The reference's element at index - 1,
    columns16 at;      ///< at index,
    columns16 after;   ///< and at index + 2.
};

/// A binary search in 32 of the reference's elements at a time. `base` counts those known to be
/// left of `a1[0]`, and on return those left of `a1[15]`.
[[gnu::target("avx512bw")]] inline neighbours locate(const column* a1, const column* reference,
                                                     column& base) noexcept {
    const columns16 wanted = load(a1);
    neighbours found{};
    for (;; base += 28) {
        const column* const window = reference + base - 2;
        const columns16 low = load(window);
        const columns16 high = load(window + 16);
        // Eight ways, then four: wide steps keep the chain of dependent instructions short.
        columns16 from{};
#pragma GCC unroll 7
        for (int i = 3; i < 28; i += 4) {
            from = add_if_less(from, all(4), all(window[i]), wanted);
        }
        columns16 rank = add_if_less(from, all(1), look_up(low, high, from), wanted);
        rank = add_if_less(rank, all(1), look_up(low, high, from + 1), wanted);
        rank = add_if_less(rank, all(1), look_up(low, high, from + 2), wanted);
        const columns16 index = rank - ((rank + base + lane_numbers) & 1);
        const unsigned here = less(all(1), rank);
        found.reached =
            select(here, rank + (base - 2) - (look_up(low, high, rank) == wanted), found.reached);
        found.index = select(here, index + (base - 2), found.index);
        found.before = select(here, look_up(low, high, index - 1), found.before);
        found.at = select(here, look_up(low, high, index), found.at);
        found.after = select(here, look_up(low, high, index + 2), found.after);
        if (window[29] >= a1[15]) {
            base += std::popcount(less(low, all(a1[15])) | (less(high, all(a1[15])) << 16)) - 2;
            return found;
        }
    }
}

/// A horizontal mode codes two elements, so of each stretch of lanes that want one, only the
/// first, third and so on get it. The addition carries through the stretches that start even.
constexpr unsigned every_other(unsigned wanted) noexcept {
    constexpr unsigned even = 0x5555;
    const unsigned from_even = wanted & ~(wanted + (wanted & ~(wanted << 1) & even));
    return (from_even & even) | (wanted & ~from_even & ~even);
}

} // namespace x86

/// Writes the one-dimensional steps of a line. Its list has -1 before it and the width after it.
template <step_writer Put>
[[gnu::target("avx512bw,avx512vbmi")]] void
put_line_steps(avx512_tag /*set*/, std::span<const column> line, const step_codes& codes,
               local_writer& out, Put put_long) {
    using namespace x86;
    for (std::size_t i = 0; i <= line.size(); i += 16) {
        const columns16 mode = select(lanes_below(line.size() + 1, i), all(line_step::run_only),
                                      all(line_step::nothing));
        put_steps({all(0), mode, run_to(line.data() + i)}, codes, out, put_long);
    }
}

/// Writes the two-dimensional steps of a line, with no branch on its modes.
template <step_writer Put>
[[gnu::target("avx512bw,avx512vbmi")]] void
put_line_steps(avx512_tag /*set*/, std::span<const column> line, const column* reference,
               const step_codes& codes, local_writer& out, Put put_long) {
    using namespace x86;
    column base = 0;
    columns16 reached_before{};
    unsigned owed = 0; // 1 if the last lane began a horizontal mode.
    // Searching ahead, in a loop of its own, lets the processor overlap the searches' long chains.
    std::array<neighbours, 8> ahead;
    for (std::size_t i = 0; i <= line.size() + owed; i += 16) {
        const column* const a1 = line.data() + i;
        if (i % (16 * ahead.size()) == 0) {
            for (std::size_t j = 0; j < ahead.size() && i + (16 * j) <= line.size() + 1; ++j) {
                ahead[j] = locate(a1 + (16 * j), reference, base);
            }
        }
        const neighbours& near = ahead[(i / 16) % ahead.size()];
        // b1 starts as the first element of its colour right of a0, and each pass moves it by two.
        const columns16 past_a0 = look_up(reached_before, near.reached, lane_numbers + 15);
        const columns16 skipped = near.index - past_a0 - ((past_a0 ^ lane_numbers) & 1);
        const columns16 offset = load(a1) - select(less(skipped, all(0)), near.after, near.at) + 3;

        const unsigned live = lanes_below(line.size() + 1, i) & ~owed;
        const unsigned horizontal =
            every_other((less(offset, all(0)) | less(all(6), offset)) & live);
        const unsigned second = (horizontal << 1) | owed;
        const unsigned passing = less(all(0), skipped) & live & ~second;
        columns16 mode = select(live, offset, all(line_step::nothing));
        mode = select(horizontal, all(line_step::horizontal), mode);
        put_steps({select(passing, skipped >> 1, all(0)),
                   select(second, all(line_step::run_only), mode),
                   select(passing, load(a1) - near.before, run_to(a1))},
                  codes, out, put_long);
        reached_before = near.reached;
        owed = second >> 16;
    }
}

} // namespace pelpipe::detail

#endif
