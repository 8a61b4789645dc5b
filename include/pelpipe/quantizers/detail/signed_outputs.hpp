#pragma once

#include <pelpipe/quantizers/quantizer.hpp>

#include <algorithm>
#include <type_traits>

/// A quantizer of differences must give both signs, or the picture could only ever get brighter.
namespace pelpipe::detail {

template <class Quantizer>
concept modular_quantizer = requires { requires Quantizer::modular; };

/// Whether the extreme errors come back with their signs. The quantizer has at least one level.
template <untrained_quantizer Quantizer>
constexpr bool has_both_signs(const Quantizer& source) {
    const auto within = [&](auto level) {
        return std::min(static_cast<unsigned>(level), static_cast<unsigned>(source.levels()) - 1);
    };
    if constexpr (modular_quantizer<Quantizer>) {
        return true;
    } else if constexpr (plain_quantizer<Quantizer>) {
        // An adaptive one may start with steps so fine that they round to 0.
        constexpr int least = adaptive_quantizer<Quantizer> ? 0 : 1;
        return source.restore(within(source.quantize(-max_error))) <= -least &&
               source.restore(within(source.quantize(max_error))) >= least;
    } else {
        // At any one place, a dither can cancel the output.
        return source.restore(within(source.quantize(-max_error, 0, 0)), 0, 0) <= 0 &&
               source.restore(within(source.quantize(max_error, 0, 0)), 0, 0) >= 0;
    }
}

/// The compiler can tell, if the quantizer is all in its type.
template <class Quantizer>
concept known_to_lack_a_sign = std::is_empty_v<Quantizer> && requires {
    typename std::enable_if_t<!has_both_signs(Quantizer{})>;
};

/// Fails `out` unless the quantizer suits differences.
template <untrained_quantizer Quantizer>
void require_both_signs(const Quantizer& source, bit_writer& out) {
    static_assert(
        !known_to_lack_a_sign<Quantizer>,
        "pelpipe: this stage quantizes differences, but the outputs of Quantizer have one "
        "sign; use signed_uniform_quantizer, tapered_quantizer or near_lossless");
    if (!has_both_signs(source)) {
        out.fail({errc::invalid_argument,
                  "the stage quantizes differences, but the quantizer's outputs have one sign"});
    }
}

} // namespace pelpipe::detail
