#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/coders/value_counts.hpp>
#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/core/result.hpp>

#include <array>
#include <concepts>
#include <cstdint>
#include <span>
#include <utility>

namespace pelpipe {

/// The largest value that an integer code takes.
inline constexpr std::uint32_t max_code_value = 0x7FFFFFFF;

/// What `get` returns when the bits are no code word. It is above every value, so the check of
/// range that a decoder needs anyway catches it.
inline constexpr std::uint32_t no_value = 0xFFFFFFFF;

/// A code word for each integer from 0 to `max_code_value`. An adaptive code changes itself in
/// `put` and `get` alike. `get` always returns, but may overrun the reader, and may read no bits.
template <class Code>
concept prefix_code = std::copyable<Code> &&
                      requires(Code& code, std::uint32_t value, bit_writer& out, bit_reader& in) {
                          code.put(out, value);
                          { code.get(in) } -> std::same_as<std::uint32_t>;
                      };

/// A family of prefix codes, of which `fit` chooses one for the data, to be sent ahead of it.
template <class Code>
concept trained_code =
    requires(const Code& code, const value_counts& counts, bit_writer& out, bit_reader& in) {
        { code.fit(counts) } -> prefix_code;
        code.fit(counts).write(out);
        { code.read(in) } -> std::same_as<result<decltype(code.fit(counts))>>;
    };

namespace detail {

// GCC does not say why each side of an "or" fails, but it does name the concept that holds it.
template <class Code>
concept has_put_member =
    trained_code<Code> || requires(Code& code, bit_writer& out) { code.put(out, 0U); };
template <class Code>
concept has_get_member =
    trained_code<Code> || requires(Code& code, bit_reader& in) { code.get(in); };

} // namespace detail

/// A code for non-negative integers, such as run lengths or symbols.
template <class Code>
concept integer_code = detail::has_put_member<Code> && detail::has_get_member<Code> &&
                       (prefix_code<Code> || trained_code<Code>);

namespace detail {

/// Never true: see `slip_among`.
template <class Code>
concept code_slip =
    (has_member<Code, member::fit(const value_counts&)> &&
     slip_among<Code, member::fit(const value_counts&), member::read(bit_reader&)>) ||
    slip_among<Code, member::for_alphabet(std::uint32_t)> ||
    lacks_one_of<Code, member::put(bit_writer&, std::uint32_t), member::get(bit_reader&)>;

template <class Code>
concept checked_integer_code = integer_code<Code> || code_slip<Code>;

template <integer_code Code>
struct fitted {
    using type = Code;
};
template <integer_code Code>
    requires trained_code<Code>
struct fitted<Code> {
    using type = decltype(std::declval<const Code&>().fit(value_counts{}));
};

/// Goes by the table that a code can write, or else has it read noise, in which long runs of either
/// bit lead to the long words.
struct code_probe {
    static constexpr const char* mismatch = "the stream was coded with another integer code";

    template <prefix_code Code>
    fingerprint operator()(const Code& code) const {
        fingerprint print;
        if constexpr (requires(bit_writer& out) { code.write(out); }) {
            auto sink = [&](std::span<const std::uint8_t> bytes) { print.add_bytes(bytes); };
            bit_writer out{sink};
            code.write(out);
            out.align();
            out.flush();
        } else {
            // NOLINTNEXTLINE(*-const-correctness,*-copy-initialization): `get` may change it.
            Code adapting = code;
            probe_noise noise;
            std::array<std::uint8_t, 2 * sizeof(word)> bytes{};
            for (unsigned i = 0; i < probe_noise::questions; ++i) {
                noise.fill(bytes);
                // Runs of 0 to 15 bits, of ones and of zeros in turn.
                constexpr unsigned run_lengths_tried = 16;
                const word run = leading_mask(i / 2 % run_lengths_tried);
                const word first = load_word(bytes, 0);
                store_word(bytes.data(), i % 2 == 0 ? first | run : first & ~run);
                bit_reader in{bytes};
                print.add(adapting.get(in));
                print.add(static_cast<std::int64_t>(in.position()));
            }
        }
        return print;
    }
};

} // namespace detail

/// The prefix code that `send_code` and `receive_code` give.
template <integer_code Code>
using fitted_code = typename detail::fitted<Code>::type;

/// Fits a trained code to `counts` and writes its table. Of any other code it writes the run-time
/// values, or a check of them, if it has some.
template <integer_code Code>
fitted_code<Code> send_code(const Code& code, const value_counts& counts, bit_writer& out) {
    if constexpr (trained_code<Code>) {
        fitted_code<Code> table = code.fit(counts);
        table.write(out);
        return table;
    } else {
        detail::send_policy(code, detail::code_probe{}, out);
        return code;
    }
}

/// Reads what `send_code` wrote.
template <integer_code Code>
result<fitted_code<Code>> receive_code(const Code& code, bit_reader& in) {
    if constexpr (trained_code<Code>) {
        return code.read(in);
    } else {
        return detail::receive_policy(code, detail::code_probe{}, in);
    }
}

} // namespace pelpipe
