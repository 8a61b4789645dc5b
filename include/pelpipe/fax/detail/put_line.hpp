#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/detail/coded_element.hpp>
#include <pelpipe/bits/detail/x86/avx2_put_line.hpp>
#include <pelpipe/bits/detail/x86/put_line.hpp>
#include <pelpipe/fax/detail/code_tables.hpp>
#include <pelpipe/fax/detail/modes.hpp>
#include <pelpipe/fax/line.hpp>
#include <pelpipe/fax/run_code.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>

/// Encodes one line: in vectors where the set of kernels can, and otherwise a mode at a time.
namespace pelpipe::detail {

// The kernels are in a lower layer than T.4's tables, and state these for themselves.
static_assert(coded_element::vertical_0 == t4::vertical_reach);
static_assert(element_codes::words_per_colour == t4::makeup_step);
static_assert(element_codes::pass_length == t4::pass_code.length);

inline constexpr element_codes t4_element_codes = [] {
    element_codes codes;
    const auto copy = [](const auto& table, element_codes::by_colour& to) {
        for (std::size_t colour = 0; colour < 2; ++colour) {
            const std::size_t start = colour * element_codes::words_per_colour;
            for (std::size_t i = 0; i < table[colour].size(); ++i) {
                to.bits[start + i] = static_cast<std::uint8_t>(table[colour][i].bits);
                to.lengths[start + i] = static_cast<std::uint8_t>(table[colour][i].length);
            }
        }
    };
    copy(t4::terminating, codes.terminating);
    copy(t4::makeup, codes.makeup);
    codes.longest_run = t4::longest_simple_run;
    constexpr std::uint32_t every_fourth_bit = 0x11111111;
    codes.repeated_passes = t4::pass_code.bits * every_fourth_bit;
    for (std::size_t i = 0; i <= t4::vertical_codes.size(); ++i) {
        const code_word code =
            i == coded_element::horizontal ? t4::horizontal_code : t4::vertical_codes[i];
        codes.mode_bits[i] = static_cast<column>(code.bits);
        codes.mode_lengths[i] = static_cast<column>(code.length);
    }
    return codes;
}();

inline void put_element(coded_element element, local_writer& out) {
    for (; element.passes > 0; --element.passes) {
        out.put(t4::pass_code.bits, t4::pass_code.length);
    }
    const auto mode = static_cast<std::size_t>(element.mode);
    out.put(static_cast<word>(t4_element_codes.mode_bits[mode]),
            static_cast<unsigned>(t4_element_codes.mode_lengths[mode]));
    if (element.mode == coded_element::horizontal || element.mode == coded_element::run_only) {
        put_run(out, element.colour, static_cast<std::size_t>(element.run));
    }
}

/// With fewer changing elements than this, filling a vector costs more than it saves.
inline constexpr std::size_t fewest_for_vectors = 5;
/// The same for the batches of AVX2, by trial on the CCITT pages and on strips of them.
inline constexpr std::size_t fewest_for_batches = 13;

/// The one-dimensional code.
template <kernel_tag Tag>
void put_line(Tag set, const fax_line& line, local_writer& out) {
    if constexpr (std::same_as<Tag, avx512_tag>) {
        if (line.changes().size() >= fewest_for_vectors) {
            put_line_in_vectors(set, line.changes(), t4_element_codes, out,
                                [&](coded_element element) { put_element(element, out); });
            return;
        }
    }
    const column* next = line.changes().data();
    const column* const last = next + line.changes().size();
    column start = 0;
    for (; next < last; next += 2) {
        put_run_pair(out, 0, next[0] - start, next[1] - next[0]);
        start = next[1];
    }
    if (next == last) {
        put_run(out, 0, static_cast<std::size_t>(*next - start));
    }
}

/// The two-dimensional code.
template <kernel_tag Tag>
void put_line(Tag set, const fax_line& line, const fax_line& reference, local_writer& out) {
    if constexpr (std::same_as<Tag, avx2_tag>) {
        if (line.changes().size() >= fewest_for_batches) {
            put_line_in_batches(
                set, line.changes(), reference.changes().data(), t4_element_codes, out,
                [](coded_element element, local_writer& to) { put_element(element, to); });
            return;
        }
    } else if constexpr (std::same_as<Tag, avx512_tag>) {
        if (line.changes().size() >= fewest_for_vectors) {
            put_line_in_vectors(set, line.changes(), reference.changes().data(), t4_element_codes,
                                out, [&](coded_element element) { put_element(element, out); });
            return;
        }
    }
    const auto put = [&](code_word code) { out.put(code.bits, code.length); };
    for_each_mode(
        line, reference, [&] { put(t4::pass_code); },
        [&](std::size_t index) { put(t4::vertical_codes[index]); },
        [&](std::size_t colour, column first, column second) {
            put_run_pair(out, colour, first, second, t4::horizontal_code);
        });
}

} // namespace pelpipe::detail
