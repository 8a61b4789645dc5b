#pragma once

#include <pelpipe/coders/detail/fields.hpp>
#include <pelpipe/coders/symbol_code.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe {

/// For `symbol_runs`: one code for the symbols, and another for the numbers of the lengths.
template <symbol_code Symbols, symbol_code Lengths>
struct by_field {
    [[no_unique_address]] Symbols symbols{};
    [[no_unique_address]] Lengths lengths{};
};

namespace detail {

template <class Code>
concept code_by_field = requires(const Code& code) {
    { by_field{code} } -> std::same_as<Code>;
};

/// The symbols are field 0, and the lengths field 1.
template <symbol_code Symbols, symbol_code Lengths, field_message Message>
void write_fields(const by_field<Symbols, Lengths>& codes, field_alphabets alphabets,
                  bit_writer& out, const Message& message) {
    const auto symbols = sized_code(codes.symbols, alphabets[0]);
    const auto lengths = sized_code(codes.lengths, alphabets[1]);
    const bool trained = trained_code<decltype(symbols)> || trained_code<decltype(lengths)>;
    const std::vector<value_counts> counts = count_fields(alphabets.size(), trained, out, message);
    auto symbol_words = send_code(symbols, counts[0], out);
    auto length_words = send_code(lengths, counts[1], out);
    message([&](std::size_t field, std::uint32_t value) {
        field == 0 ? symbol_words.put(out, value) : length_words.put(out, value);
    });
}

template <symbol_code Symbols, symbol_code Lengths>
struct field_pair_reader {
    field_code<Symbols>* symbols;
    field_code<Lengths>* lengths;
    bit_reader* in;

    [[nodiscard]] std::uint32_t get(std::size_t field) const {
        return field == 0 ? symbols->get(*in) : lengths->get(*in);
    }
    [[nodiscard]] bool exhausted() const noexcept { return in->overrun(); }
};

template <symbol_code Symbols, symbol_code Lengths,
          std::invocable<field_pair_reader<Symbols, Lengths>> Parse>
status read_fields(const by_field<Symbols, Lengths>& codes, field_alphabets alphabets,
                   bit_reader& in, const Parse& parse) {
    auto symbols = receive_code(sized_code(codes.symbols, alphabets[0]), in);
    if (!symbols) {
        return symbols.error();
    }
    auto lengths = receive_code(sized_code(codes.lengths, alphabets[1]), in);
    if (!lengths) {
        return lengths.error();
    }
    return parse(field_pair_reader<Symbols, Lengths>{&*symbols, &*lengths, &in});
}

} // namespace detail
} // namespace pelpipe
