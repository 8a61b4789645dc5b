#pragma once

#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/coders/integer_code.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>

namespace pelpipe {

namespace detail {

/// `count` ones, then a zero.
inline void put_unary(bit_writer& out, std::uint32_t count) {
    for (; count >= 32; count -= 32) {
        put_fitting(out, 0xFFFFFFFF, 32);
    }
    put_fitting(out, (word{2} << count) - 2, count + 1);
}

inline std::uint64_t get_unary(bit_reader& in) noexcept {
    for (std::uint64_t count = 0;; count += 32) {
        in.refill();
        const auto ones = static_cast<unsigned>(std::countl_one(in.peek(32)));
        if (ones < 32) {
            in.consume(ones + 1);
            return count + ones;
        }
        in.consume(32);
    }
}

/// The truncated binary code of the remainders below m: the first few take one bit fewer.
class remainder_code {
public:
    explicit constexpr remainder_code(std::uint32_t m) noexcept
        : bits_(31 - static_cast<unsigned>(std::countl_zero(m))), shorter_((word{2} << bits_) - m) {
    }

    /// The bits that can go before a remainder, which has up to 32, in one write.
    static constexpr unsigned longest_prefix = write_head::longest_put - 32;

    void put(bit_writer& out, std::uint32_t value, word prefix = 0,
             unsigned prefix_bits = 0) const {
        // As arithmetic, because a branch on this would often be mispredicted.
        const auto longer = static_cast<unsigned>(value >= shorter_);
        const unsigned length = bits_ + longer;
        put_fitting(out, (prefix << length) | (value + (longer * shorter_)), prefix_bits + length);
    }
    word get(bit_reader& in) const noexcept {
        const word value = in.get(bits_);
        return value < shorter_ ? value : (2 * value) + in.get(1) - shorter_;
    }

private:
    unsigned bits_;
    word shorter_;
};

/// The value of a quotient and a remainder, if it is one.
constexpr std::uint32_t golomb_value(word quotient, std::uint32_t m, word remainder) noexcept {
    const word value = (std::min<word>(quotient, no_value) * m) + remainder;
    return value <= max_code_value ? static_cast<std::uint32_t>(value) : no_value;
}

inline void put_golomb(bit_writer& out, std::uint32_t value, std::uint32_t m) {
    const std::uint32_t quotient = value / m;
    const bool joined = quotient < remainder_code::longest_prefix;
    if (!joined) [[unlikely]] {
        put_unary(out, quotient);
    }
    remainder_code{m}.put(out, value % m, joined ? (word{2} << quotient) - 2 : 0,
                          joined ? quotient + 1 : 0);
}

inline std::uint32_t get_golomb(bit_reader& in, std::uint32_t m) noexcept {
    const word quotient = get_unary(in);
    return golomb_value(quotient, m, remainder_code{m}.get(in));
}

/// The best m for a geometric source with the mean `sum / count`: (mean + 1/2) ln 2, rounded.
constexpr std::uint32_t golomb_parameter(std::uint64_t sum, std::uint64_t count) noexcept {
    constexpr std::uint64_t mean_unit = 16;
    constexpr std::uint64_t ln2_unit = 1024;
    constexpr std::uint64_t ln2 = 710;
    constexpr std::uint64_t product_unit = mean_unit * ln2_unit;
    const std::uint64_t mean = count == 0 ? 0 : mean_unit * sum / count;
    const std::uint64_t product = (mean + (mean_unit / 2)) * ln2;
    return std::max(static_cast<std::uint32_t>((product + (product_unit / 2)) / product_unit), 1U);
}

} // namespace detail

/// Golomb's code: the value divided by m in unary, then the remainder. It is the best prefix code
/// for the geometric distribution p^n q with p^m = 1/2.
template <std::uint32_t M = 0>
struct golomb_code {
    static constexpr std::uint32_t m = M;

    static void put(bit_writer& out, std::uint32_t value) { detail::put_golomb(out, value, M); }
    static std::uint32_t get(bit_reader& in) noexcept { return detail::get_golomb(in, M); }
};

/// `golomb_code<>{m}` sets m at run time, from 1 to 2^31. It goes into the stream.
template <>
struct golomb_code<0> {
    std::uint32_t m = 1;

    void put(bit_writer& out, std::uint32_t value) const {
        if (m == 0) {
            out.fail(bad_parameter);
            return;
        }
        detail::put_golomb(out, value, m);
    }
    std::uint32_t get(bit_reader& in) const noexcept {
        return m == 0 ? no_value : detail::get_golomb(in, m);
    }

    void write(bit_writer& out) const {
        if (m - 1 > max_code_value) {
            out.fail(bad_parameter);
            return;
        }
        elias_gamma::put(out, m - 1);
    }
    static result<golomb_code> read(bit_reader& in) noexcept {
        const std::uint32_t less_one = elias_gamma::get(in);
        if (less_one == no_value || in.overrun()) {
            return in.fault(errc::bad_table, bad_parameter.message);
        }
        return golomb_code{less_one + 1};
    }

private:
    static constexpr error bad_parameter{errc::invalid_argument,
                                         "a Golomb code's parameter is not from 1 to 2^31"};
};

/// Rice's code: Golomb's with a remainder of `K` plain bits.
template <unsigned K>
    requires(K < 32)
using rice_code = golomb_code<std::uint32_t{1} << K>;

} // namespace pelpipe
