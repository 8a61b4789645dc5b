#pragma once

#include <pelpipe/coders/integer_code.hpp>

#include <cstdint>

namespace pelpipe {

/// A code whose words depend on how many values there can be. Both sides know that number.
template <class Code>
concept alphabet_code = requires(const Code& code, std::uint32_t alphabet) {
    { code.for_alphabet(alphabet) } -> integer_code;
};

/// A code for values below a known bound.
template <class Code>
concept symbol_code = integer_code<Code> || alphabet_code<Code>;

namespace detail {

template <class Code>
concept checked_symbol_code = symbol_code<Code> || code_slip<Code>;

/// A code whose members follow from the alphabet alone, so that nothing need be sent.
template <prefix_code Code>
struct implied_code {
    static constexpr bool run_time_values = false;

    Code code;

    void put(bit_writer& out, std::uint32_t value) { code.put(out, value); }
    std::uint32_t get(bit_reader& in) { return code.get(in); }
};

template <symbol_code Code>
auto sized_code(const Code& code, [[maybe_unused]] std::uint32_t alphabet) {
    if constexpr (!alphabet_code<Code>) {
        return code;
    } else if constexpr (has_run_time_values<Code> ||
                         trained_code<decltype(code.for_alphabet(alphabet))>) {
        return code.for_alphabet(alphabet);
    } else {
        return implied_code<decltype(code.for_alphabet(alphabet))>{code.for_alphabet(alphabet)};
    }
}

} // namespace detail
} // namespace pelpipe
