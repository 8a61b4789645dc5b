#pragma once

#include <pelpipe/coders/symbol_code.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

/// A stream made of several kinds of field, such as levels and run lengths, with a code for each.
/// The tables of trained codes come first, in the order of the fields.
namespace pelpipe::detail {

/// For each field, the number that its values are less than.
using field_alphabets = std::span<const std::uint32_t>;

template <symbol_code Code>
using field_code = fitted_code<decltype(sized_code(std::declval<const Code&>(), 1))>;

struct field_counter {
    value_counts* counts;
    std::uint64_t* plain_length;

    void operator()(std::size_t field, std::uint32_t value) const { counts[field].add(value); }
    void plain(word /*bits*/, unsigned length) const noexcept { *plain_length += length; }
};

template <prefix_code Code>
struct field_writer {
    Code* codes;
    bit_writer* out;

    void operator()(std::size_t field, std::uint32_t value) const { codes[field].put(*out, value); }
    void plain(word bits, unsigned length) const { out->put(bits, length); }
};

/// Given `send`, it calls `send(field, value)` and `send.plain(bits, length)` in the order of the
/// stream, and does the same each time.
template <class Message>
concept field_message = std::invocable<const Message&, field_counter>;

/// Counts the values of each field, and reports their entropy plus the plain bits. Unless the
/// counts are `needed` or someone is measuring, they are left empty.
template <field_message Message>
std::vector<value_counts> count_fields(std::size_t fields, bool needed, bit_writer& out,
                                       const Message& message) {
    std::vector<value_counts> counts(fields);
    std::uint64_t plain_length = 0;
    if (needed || out.metering()) {
        message(field_counter{counts.data(), &plain_length});
    }
    out.add_entropy(static_cast<double>(plain_length));
    for (const value_counts& field : counts) {
        out.add_entropy(out.metering() ? field.entropy() : 0);
    }
    return counts;
}

/// Writes the tables, and reports the entropy.
template <symbol_code Code, field_message Message>
std::vector<field_code<Code>> send_field_codes(const Code& code, field_alphabets alphabets,
                                               bit_writer& out, const Message& message) {
    const std::vector<value_counts> counts =
        count_fields(alphabets.size(), trained_code<decltype(sized_code(code, 1))>, out, message);
    std::vector<field_code<Code>> codes;
    codes.reserve(alphabets.size());
    for (std::size_t field = 0; field < alphabets.size(); ++field) {
        codes.push_back(send_code(sized_code(code, alphabets[field]), counts[field], out));
    }
    return codes;
}

template <symbol_code Code, field_message Message>
void write_fields(const Code& code, field_alphabets alphabets, bit_writer& out,
                  const Message& message) {
    std::vector<field_code<Code>> codes = send_field_codes(code, alphabets, out, message);
    message(field_writer<field_code<Code>>{codes.data(), &out});
}

template <prefix_code Code>
struct field_splitter {
    Code* codes;
    std::span<bit_writer> outs; ///< One for each field, then one for the plain bits.

    void operator()(std::size_t field, std::uint32_t value) const {
        codes[field].put(outs[field], value);
    }
    void plain(word bits, unsigned length) const { outs.back().put(bits, length); }
};

/// The bits that `write_fields` spends on each field, tables aside, and last the plain bits.
template <std::size_t Fields, symbol_code Code, field_message Message>
std::array<std::uint64_t, Fields + 1> bits_by_field(const Code& code, field_alphabets alphabets,
                                                    const Message& message) {
    bit_writer tables;
    std::vector<field_code<Code>> codes = send_field_codes(code, alphabets, tables, message);
    std::array<bit_writer, Fields + 1> outs;
    message(field_splitter<field_code<Code>>{codes.data(), outs});
    std::array<std::uint64_t, Fields + 1> bits{};
    std::ranges::transform(outs, bits.begin(), &bit_writer::position);
    return bits;
}

/// The codes to read the fields with. After damage they can return values beyond the alphabets.
template <symbol_code Code>
result<std::vector<field_code<Code>>>
receive_field_codes(const Code& code, field_alphabets alphabets, bit_reader& in) {
    std::vector<field_code<Code>> codes;
    codes.reserve(alphabets.size());
    for (const std::uint32_t alphabet : alphabets) {
        result<field_code<Code>> next = receive_code(sized_code(code, alphabet), in);
        if (!next) {
            return next.error();
        }
        codes.push_back(std::move(*next));
    }
    return codes;
}

template <prefix_code Code>
struct prefix_field_reader {
    Code* codes;
    bit_reader* in;

    [[nodiscard]] std::uint32_t get(std::size_t field) const { return codes[field].get(*in); }
    [[nodiscard]] bool exhausted() const noexcept { return in->overrun(); }
};

/// Reads what `write_fields` wrote, by handing `parse` something like a `prefix_field_reader`.
template <symbol_code Code, std::invocable<prefix_field_reader<field_code<Code>>> Parse>
status read_fields(const Code& code, field_alphabets alphabets, bit_reader& in,
                   const Parse& parse) {
    auto codes = receive_field_codes(code, alphabets, in);
    return codes ? parse(prefix_field_reader<field_code<Code>>{codes->data(), &in}) : codes.error();
}

} // namespace pelpipe::detail
