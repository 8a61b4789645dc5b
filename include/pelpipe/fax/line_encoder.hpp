#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/detail/line_steps.hpp>
#include <pelpipe/bits/detail/x86/line_steps.hpp>
#include <pelpipe/fax/detail/code_tables.hpp>
#include <pelpipe/fax/detail/modes.hpp>
#include <pelpipe/fax/line.hpp>
#include <pelpipe/fax/run_code.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

namespace detail {

inline constexpr step_codes t4_step_codes = [] {
    step_codes codes;
    const auto copy = [](const auto& table, step_codes::by_colour& to) {
        for (std::size_t colour = 0; colour < 2; ++colour) {
            for (std::size_t i = 0; i < table[colour].size(); ++i) {
                to.bits[(64 * colour) + i] = static_cast<std::uint8_t>(table[colour][i].bits);
                to.lengths[(64 * colour) + i] = static_cast<std::uint8_t>(table[colour][i].length);
            }
        }
    };
    copy(t4::terminating, codes.terminating);
    copy(t4::makeup, codes.makeup);
    codes.longest_run = t4::longest_simple_run;
    codes.passes = t4::pass_code.bits * 0x11111111;
    for (std::size_t i = 0; i <= t4::vertical_codes.size(); ++i) {
        const code_word code =
            i == line_step::horizontal ? t4::horizontal_code : t4::vertical_codes[i];
        codes.mode_bits[i] = static_cast<column>(code.bits);
        codes.mode_lengths[i] = static_cast<column>(code.length);
    }
    return codes;
}();

inline void put_step(line_step step, local_writer& out) {
    for (; step.passes > 0; --step.passes) {
        out.put(t4::pass_code.bits, t4::pass_code.length);
    }
    const auto mode = static_cast<std::size_t>(step.mode);
    out.put(static_cast<word>(t4_step_codes.mode_bits[mode]),
            static_cast<unsigned>(t4_step_codes.mode_lengths[mode]));
    if (step.mode == line_step::horizontal || step.mode == line_step::run_only) {
        put_run(out, step.colour, static_cast<std::size_t>(step.run));
    }
}

/// With fewer changing elements than this, filling a vector costs more than it saves.
inline constexpr std::size_t fewest_for_vectors = 5;

template <kernel_tag Tag>
void put_line(Tag set, const fax_line& line, local_writer& out) {
    if constexpr (std::same_as<Tag, avx512_tag>) {
        if (line.changes().size() >= fewest_for_vectors) {
            put_line_steps(set, line.changes(), t4_step_codes, out,
                           [&](line_step step) { put_step(step, out); });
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

template <kernel_tag Tag>
void put_line(Tag set, const fax_line& line, const fax_line& reference, local_writer& out) {
    if constexpr (std::same_as<Tag, avx512_tag>) {
        if (line.changes().size() >= fewest_for_vectors) {
            put_line_steps(set, line.changes(), reference.changes().data(), t4_step_codes, out,
                           [&](line_step step) { put_step(step, out); });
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

} // namespace detail

/// Writes a line in the one-dimensional code of T.4 section 4.1, with no EOL.
inline void encode_line(const fax_line& line, bit_writer& out) {
    detail::dispatch(detail::line_access::kernel_set(line), [&](auto set) {
        detail::local_writer local{out};
        detail::put_line(set, line, local);
    });
}

/// Writes a line in the two-dimensional code of T.4 section 4.2 and T.6, against a reference line
/// of the same width.
inline void encode_line(const fax_line& line, const fax_line& reference, bit_writer& out) {
    if (line.width() != reference.width()) {
        out.fail({errc::invalid_argument, "a line and its reference line differ in width"});
        return;
    }
    detail::dispatch(detail::line_access::kernel_set(line), [&](auto set) {
        detail::local_writer local{out};
        detail::put_line(set, line, reference, local);
    });
}

} // namespace pelpipe
