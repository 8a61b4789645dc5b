#pragma once

#include <pelpipe/coders/arithmetic_code.hpp>
#include <pelpipe/coders/detail/fields.hpp>
#include <pelpipe/coders/detail/integer_model.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

/// The fields of a stream in one arithmetic code, with a model for each and no tables.
namespace pelpipe::detail {

template <arithmetic_code Code>
std::vector<integer_model<Code>> field_models(field_alphabets alphabets) {
    std::vector<integer_model<Code>> models;
    models.reserve(alphabets.size());
    for (const std::uint32_t alphabet : alphabets) {
        models.emplace_back(alphabet - 1);
    }
    return models;
}

/// The message has no plain bits.
template <arithmetic_code Code, field_message Message>
void write_fields(const Code& /*code*/, field_alphabets alphabets, bit_writer& out,
                  const Message& message) {
    count_fields(alphabets.size(), false, out, message);
    std::vector<integer_model<Code>> models = field_models<Code>(alphabets);
    typename Code::encoder encoder{out};
    message([&](std::size_t field, std::uint32_t value) {
        models[field].put(encoder, value, alphabets[field] - 1);
    });
    encoder.finish();
}

template <arithmetic_code Code>
struct arithmetic_field_reader {
    integer_model<Code>* models;
    field_alphabets alphabets;
    typename Code::decoder* decoder;

    [[nodiscard]] std::uint32_t get(std::size_t field) const {
        return models[field].get(*decoder, alphabets[field] - 1);
    }
    [[nodiscard]] bool exhausted() const { return decoder->exhausted(); }
};

template <arithmetic_code Code, std::invocable<arithmetic_field_reader<Code>> Parse>
status read_fields(const Code& /*code*/, field_alphabets alphabets, bit_reader& in,
                   const Parse& parse) {
    std::vector<integer_model<Code>> models = field_models<Code>(alphabets);
    typename Code::decoder decoder{in};
    const status parsed = parse(arithmetic_field_reader<Code>{models.data(), alphabets, &decoder});
    return parsed ? decoder.finish(in) : parsed;
}

} // namespace pelpipe::detail
