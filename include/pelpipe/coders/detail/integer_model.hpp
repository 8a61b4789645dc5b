#pragma once

#include <pelpipe/coders/arithmetic_code.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// Learns how often integers occur, and codes them as decisions of an arithmetic code. These are
/// the bits of the Elias gamma code of value + 1: in unary, how many binary digits follow the
/// leading one, and then those digits. So small values take few decisions.
///
///     0 -> 0      1 -> 10 0      2 -> 10 1      3 -> 110 00
///
/// Each decision has a context for every way to reach it, and so any distribution of the values
/// below 256 can be learnt. Both ends know the `largest` value that can come, and a decision that
/// this settles is left out: no stream can stand for a larger one.
template <arithmetic_code Code>
class integer_model {
public:
    using context = typename Code::context;

    /// No call will give a greater `largest`.
    explicit integer_model(std::uint32_t largest)
        : contexts_(
              first_context(static_cast<unsigned>(std::bit_width(std::uint64_t{largest} + 1)))) {}

    void put(typename Code::encoder& out, std::uint32_t value, std::uint32_t largest) {
        code(value, largest, [&](context& where, bool bit) {
            out.put(where, bit);
            return bit;
        });
    }
    std::uint32_t get(typename Code::decoder& in, std::uint32_t largest) {
        return code(0, largest, [&](context& where, bool /*unknown*/) { return in.get(where); });
    }

private:
    /// The digits that have contexts of their own: all those of a byte. Later ones share one.
    static constexpr unsigned modelled_digits = 7;
    static constexpr std::size_t shared_context = std::size_t{1} << modelled_digits;

    /// Where the contexts for numbers with this many digits begin. The first is for whether there
    /// are more digits. The others are indexed by the leading one and the digits so far.
    static constexpr std::size_t first_context(unsigned digits) noexcept {
        const unsigned whole_trees = std::min(digits, modelled_digits + 1);
        return (std::size_t{1} << whole_trees) + ((digits - whole_trees) * (shared_context + 1));
    }

    template <std::predicate<context&, bool> Decide>
    std::uint32_t code(std::uint32_t value, std::uint32_t largest, Decide decide) {
        const std::uint64_t number = std::uint64_t{value} + 1;
        const std::uint64_t top = std::uint64_t{largest} + 1;
        unsigned digits = 0;
        while ((top >> digits) > 1 &&
               decide(contexts_[first_context(digits)], (number >> digits) > 1)) {
            ++digits;
        }
        context* const tree = &contexts_[first_context(digits)];
        std::uint64_t so_far = 1;
        while (digits-- != 0) {
            const bool can_be_one = (((2 * so_far) + 1) << digits) <= top;
            const bool one =
                can_be_one && decide(tree[std::min<std::uint64_t>(so_far, shared_context)],
                                     ((number >> digits) & 1) != 0);
            so_far = (2 * so_far) + (one ? 1 : 0);
        }
        return static_cast<std::uint32_t>(so_far - 1);
    }

    std::vector<context> contexts_;
};

} // namespace pelpipe::detail
