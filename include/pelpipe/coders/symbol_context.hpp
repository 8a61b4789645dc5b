#pragma once

#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/core/detail/update_member.hpp>

#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace pelpipe {

/// Contexts are numbered below this. It bounds the memory for their statistics, at some 13 MB.
inline constexpr unsigned max_symbol_contexts = 4096;

namespace detail {

/// The reach of a window whose reads are not asserted, since the checker finds them by their
/// effect.
inline constexpr int unchecked_reach = std::numeric_limits<int>::max();

} // namespace detail

/// What a context policy sees: the symbols that have been coded around pel (x, y).
struct symbol_window {
    const std::uint8_t* here = nullptr;
    std::ptrdiff_t stride = 0;
    std::size_t x = 0;
    std::size_t y = 0;
    unsigned alphabet = 0; ///< Every symbol is less than this.
    int reach = 0;

    /// The symbol `dx` to the right and `dy` down, as in `pel_offset`, or 0 outside the plane. It
    /// comes earlier in the scan, and neither distance is more than `reach`.
    constexpr unsigned operator()(int dx, int dy) const noexcept {
        assert((dy < 0 || (dy == 0 && dx < 0) || reach == detail::unchecked_reach) &&
               "the context reads ahead of the scan");
        assert(-dy <= reach && -dx <= reach && dx <= reach && "the context reads beyond its reach");
        return here[dx + (dy * stride)];
    }
};

/// Sorts a pel into one of up to `max_symbol_contexts` contexts, each with statistics of its own.
/// It is copied afresh for each plane, and asked in the order of the scan. One that learns also has
/// `void update(symbol_window, unsigned symbol)`, which is called after each pel.
template <class Context>
concept symbol_context =
    std::copy_constructible<Context> && requires(const Context& self, const symbol_window window) {
        requires Context::reach >= 0;
        { self(window) } -> std::convertible_to<unsigned>;
    };

/// One context for all pels.
struct no_context {
    static constexpr int reach = 0;

    constexpr unsigned operator()(symbol_window /*window*/) const noexcept { return 0; }
};

namespace detail {

template <class Context>
concept adaptive_context = requires(Context& self, const symbol_window window,
                                    const unsigned symbol) { self.update(window, symbol); };

/// A `symbol_context`, or for a common slip a compile error that names it.
template <class Context>
concept checked_context = without_call_slip<Context, symbol_window> && symbol_context<Context> &&
                          (adaptive_context<Context> || !has_update_member<Context> ||
                           update_must_take_window_and_symbol<Context>::value);

} // namespace detail
} // namespace pelpipe
