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

template <symbol_code Code>
auto sized_code(const Code& code, [[maybe_unused]] std::uint32_t alphabet) {
    if constexpr (alphabet_code<Code>) {
        return code.for_alphabet(alphabet);
    } else {
        return code;
    }
}

} // namespace detail
} // namespace pelpipe
