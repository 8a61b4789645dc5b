#pragma once

#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/coders/symbol_context.hpp>

#include <algorithm>
#include <bit>

namespace pelpipe {

/// A `symbol_context` for small alphabets: one context for each pattern of the symbols at these
/// pels. It tells 256 symbols apart at one pel, 64 at each of two, 16 at three, 8 at four and 4 at
/// five or six. Higher ones count as the highest of those.
template <pel_offset... Pels>
    requires(sizeof...(Pels) >= 1 && sizeof...(Pels) <= 6 && (detail::is_earlier(Pels) && ...))
struct neighbour_symbols {
    static constexpr int reach = std::max({Pels.dx..., -Pels.dx..., -Pels.dy...});

    constexpr unsigned operator()(symbol_window s) const noexcept {
        unsigned context = 0;
        ((context = (context << bits_a_pel) | std::min(s(Pels.dx, Pels.dy), highest)), ...);
        return context;
    }

private:
    static constexpr int bits_a_pel = std::countr_zero(max_symbol_contexts) / int{sizeof...(Pels)};
    static constexpr unsigned highest = (1U << bits_a_pel) - 1;
};

} // namespace pelpipe
