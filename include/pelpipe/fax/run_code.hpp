#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/column.hpp>
#include <pelpipe/core/result.hpp>
#include <pelpipe/fax/detail/code_tables.hpp>
#include <pelpipe/fax/detail/decode_tables.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe {

namespace detail::t4 {

/// The make-up word, if any, and the terminating word of a run up to `longest_simple_run`.
constexpr code_word simple_run(std::size_t colour, std::size_t run) noexcept {
    return makeup[colour][run / makeup_step].then(terminating[colour][run % makeup_step]);
}

} // namespace detail::t4

namespace detail {

template <code_writer Writer>
void put_run(Writer& out, std::size_t colour, std::size_t run) {
    for (; run > t4::longest_simple_run; run -= t4::longest_makeup) {
        out.put(t4::makeup[colour].back().bits, t4::makeup[colour].back().length);
    }
    const code_word code = t4::simple_run(colour, run);
    out.put(code.bits, code.length);
}

/// A run of `colour` and one of the other, after `prefix`; nearly always with a single `put`.
template <code_writer Writer>
void put_run_pair(Writer& out, std::size_t colour, column first, column second,
                  code_word prefix = {}) {
    const auto one = static_cast<std::uint32_t>(first);
    const auto other = static_cast<std::uint32_t>(second);
    if (one > t4::longest_simple_run || other > t4::longest_simple_run) [[unlikely]] {
        out.put(prefix.bits, prefix.length);
        put_run(out, colour, one);
        put_run(out, colour ^ 1U, other);
        return;
    }
    const code_word head = prefix.then(t4::simple_run(colour, one));
    const code_word tail = t4::simple_run(colour ^ 1U, other);
    out.put((word{head.bits} << tail.length) | tail.bits, head.length + tail.length);
}

} // namespace detail

/// Writes one run of any length in T.4's modified Huffman code.
inline void put_fax_run(bit_writer& out, bool black, std::size_t run) {
    detail::local_writer local{out};
    detail::put_run(local, black ? 1 : 0, run);
}

/// The bits that `put_fax_run` writes.
constexpr std::size_t fax_run_bits(bool black, std::size_t run) noexcept {
    namespace t4 = detail::t4;
    const std::size_t colour = black ? 1 : 0;
    const std::size_t extra =
        run < t4::makeup_step ? 0 : (run - t4::makeup_step) / t4::longest_makeup;
    return (extra * t4::makeup[colour].back().length) +
           t4::simple_run(colour, run - (extra * t4::longest_makeup)).length;
}

/// Reads one run, which must be no longer than `longest`.
inline result<std::size_t> get_fax_run(bit_reader& in, bool black, std::size_t longest) noexcept {
    for (std::size_t run = 0;;) {
        in.refill();
        const detail::t4::run_entry entry = detail::t4::find_run(in.window(), black ? 1 : 0);
        if (entry.length == 0 && in.remaining() >= detail::t4::longest_code) {
            return in.fault(errc::invalid_code, "the bits are no run-length code word");
        }
        detail::reader_access::consume(in, entry.length);
        if (entry.length == 0 || in.overrun()) {
            return in.truncation();
        }
        const auto part = static_cast<std::size_t>(entry.run);
        if (part > longest - run) {
            return in.fault(errc::bad_row_length, "a run goes past the end of the row");
        }
        run += part;
        if (part < detail::t4::makeup_step) {
            return run;
        }
    }
}

} // namespace pelpipe
