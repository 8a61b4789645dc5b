#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/detail/arithmetic_fields.hpp>
#include <pelpipe/coders/detail/fields.hpp>
#include <pelpipe/core/detail/alphabet.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// One code word a pel, row after row. It reports the entropy of the symbols taken singly.
template <class Code>
    requires symbol_code<Code> || arithmetic_code<Code> || detail::code_slip<Code>
struct each_symbol {
    using input = symbol_plane;

    [[no_unique_address]] Code code{};

    void encode(symbol_view plane, bit_writer& out) const {
        detail::assert_within_alphabet(plane);
        detail::write_fields(code, std::array{std::uint32_t{plane.alphabet}}, out, [=](auto send) {
            for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
                for (const std::uint8_t symbol : plane.symbols.row(y)) {
                    send(0, symbol);
                }
            }
        });
    }

    status decode(bit_reader& in, mutable_symbol_view plane) const {
        if constexpr (arithmetic_code<Code>) {
            return get_decisions(in, plane);
        } else {
            return get_words(in, plane);
        }
    }

private:
    status get_decisions(bit_reader& in, mutable_symbol_view plane) const {
        const std::array alphabet{std::uint32_t{plane.alphabet}};
        return detail::read_fields(code, alphabet, in, [&](auto fields) -> status {
            for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
                for (std::uint8_t& symbol : plane.symbols.row(y)) {
                    symbol = static_cast<std::uint8_t>(fields.get(0));
                }
                if (fields.exhausted()) {
                    return in.truncation(y);
                }
            }
            return {};
        });
    }

    status get_words(bit_reader& in, mutable_symbol_view plane) const {
        auto words = receive_code(detail::sized_code(code, plane.alphabet), in);
        if (!words) {
            return words.error();
        }
        auto table = *std::move(words);
        for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
            bit_reader local{in};
            std::uint32_t largest = 0;
            for (std::uint8_t& symbol : plane.symbols.row(y)) {
                const std::uint32_t value = table.get(local);
                largest = std::max(largest, value);
                symbol = static_cast<std::uint8_t>(value);
            }
            in = local;
            if (largest >= plane.alphabet || in.overrun()) {
                return in.fault(errc::invalid_code, "a code word stands for no symbol", y);
            }
        }
        return {};
    }
};

} // namespace pelpipe
