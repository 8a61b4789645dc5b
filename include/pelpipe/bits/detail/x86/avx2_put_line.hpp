#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/detail/coded_element.hpp>
#include <pelpipe/bits/detail/kernel_tags.hpp>
#include <pelpipe/bits/detail/x86/avx2_element_batch.hpp>
#include <pelpipe/bits/detail/x86/avx2_reference_search.hpp>
#include <pelpipe/bits/detail/x86/avx2_vectors.hpp>

#include <concepts>
#include <cstddef>
#include <span>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

/// The two-dimensional fax code in AVX2. As in put_line.hpp, each changing element has a lane and
/// no mode takes a branch. But AVX2 cannot look up the code words of runs, which few elements of a
/// printed page have. So a batch of elements goes through three loops:
///
/// 1. `find_candidates` and `choose_modes` give eight elements at a time their modes.
/// 2. `add_runs` visits just the horizontal modes, and adds their runs.
/// 3. `put_eight` joins the code words and writes them.
///
/// `for_each_mode` is the portable twin.
namespace pelpipe::detail {

namespace x86::avx2 {

/// Lanes 1 and 3 of `v`, in lanes 0 and 2.
[[gnu::target("avx2")]] inline words4 odd_words(words4 v) noexcept {
    return words4(pick<2, 3, 2, 3>(columns8(v), columns8(v)));
}

/// Writes the eight elements from `i` on. It joins neighbours twice, as put_elements.hpp does, and
/// then nearly always once more. Those that do not fit in a lane go to `put_one`.
template <std::invocable<coded_element, local_writer&> Put>
[[gnu::target("avx2")]] void put_eight(const element_batch& batch, std::size_t i, local_writer& out,
                                       Put& put_one) {
    constexpr word even_lane = 0xFFFFFFFFU;
    const columns8 stated = load(&batch.length[i]);
    const auto length = words4(stated | ((stated > lane_bits) & too_long));
    const auto bits = words4(load(&batch.bits[i]));
    const words4 pair_length = (length & even_lane) + (length >> 32);
    const words4 pairs = shift_left(bits & even_lane, length >> 32) | (bits >> 32);
    const words4 four_length = pair_length + odd_words(pair_length);
    const words4 fours = shift_left(pairs, odd_words(pair_length)) | odd_words(pairs);
    const word first_length = four_length[0];
    const word second_length = four_length[2];
    if (first_length + second_length <= write_head::longest_put) [[likely]] {
        out.put((fours[0] << second_length) | fours[2],
                static_cast<unsigned>(first_length + second_length));
    } else if (first_length <= write_head::longest_put &&
               second_length <= write_head::longest_put) {
        out.put(fours[0], static_cast<unsigned>(first_length));
        out.put(fours[2], static_cast<unsigned>(second_length));
    } else {
        for (const std::size_t end = i + column_lanes; i < end; ++i) {
            if (batch.length[i] <= lane_bits) {
                out.put(static_cast<unsigned>(batch.bits[i]),
                        static_cast<unsigned>(batch.length[i]));
            } else {
                const column run = batch.mode[i] >= coded_element::horizontal ? batch.run[i] : 0;
                put_one(coded_element{batch.passes[i], batch.mode[i], run, i % 2}, out);
            }
        }
    }
}

/// It is not inlined, so that it leaves the registers of a caller's other loops alone.
template <std::invocable<coded_element, local_writer&> Put>
[[gnu::flatten, gnu::noinline, gnu::target("avx2,bmi,bmi2,movbe")]] void
put_batches(std::span<const column> line, const column* reference, const element_codes& codes,
            bit_writer& writer, Put put_one) {
    constexpr std::size_t size = element_batch::size;
    local_writer out{writer};
    element_batch batch;
    columns8 candidates = find_candidates(line.data(), reference, 0);
    columns8 next_b1{};
    std::size_t runs_end = 0; // The place after the batch's last a2.
    // The imaginary element after the list is coded too, and may need one more as its a2.
    for (std::size_t first = 0; first <= line.size() || runs_end > size; first += size) {
        const column* const a1 = line.data() + first;
        const std::size_t left = line.size() + 1 - first;
        std::size_t count = left < size ? left : size;
        word too_far = 0;
        store(batch.candidate.data(), candidates);
        for (std::size_t i = 0; i < count; i += column_lanes) {
            // Memory is the quickest way from lanes to registers. This keeps the compiler to it.
            asm("" : "+m"(batch.candidate));
            // Each search waits for the one before. Keeping one ahead lets the modes overlap it.
            const std::size_t ahead = i + column_lanes;
            candidates = find_candidates(a1 + ahead, reference, batch.candidate[ahead - 1] + 1);
            store(&batch.candidate[ahead], candidates);
            too_far |= word{choose_modes(a1 + i, reference, codes, next_b1, batch, i)} << i;
        }
        runs_end =
            add_runs(too_far & first_bytes(count), runs_end > size, a1, reference, codes, batch);
        count = runs_end > count && count < size ? runs_end : count;
        store(&batch.bits[count], all(0));
        store(&batch.length[count], all(0));
        for (std::size_t i = 0; i < count; i += column_lanes) {
            put_eight(batch, i, out, put_one);
        }
    }
}

} // namespace x86::avx2

/// Writes a line in the two-dimensional code. `put_one` writes an element, whatever its length.
template <std::invocable<coded_element, local_writer&> Put>
void put_line_in_batches(avx2_tag /*set*/, std::span<const column> line, const column* reference,
                         const element_codes& codes, local_writer& out, Put put_one) {
    out.lend([&](bit_writer& writer) {
        x86::avx2::put_batches(line, reference, codes, writer, put_one);
    });
}

} // namespace pelpipe::detail

#endif
