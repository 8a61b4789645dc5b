#pragma once

#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/coders/golomb_code.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>

namespace pelpipe {

namespace detail {

template <bool PowersOfTwo>
class running_golomb {
public:
    /// Both ends start from the same state.
    static constexpr bool run_time_values = false;

    void put(bit_writer& out, std::uint32_t value) {
        const std::uint32_t m = parameter();
        put_unary(out, std::min(value / m, longest_unary));
        if (value / m >= longest_unary) {
            elias_gamma::put(out, (value / m) - longest_unary);
        }
        remainder_code{m}.put(out, value % m);
        learn(value);
    }

    std::uint32_t get(bit_reader& in) noexcept {
        const std::uint32_t m = parameter();
        word quotient = get_unary(in);
        if (quotient > longest_unary) {
            return no_value;
        }
        quotient += quotient == longest_unary ? elias_gamma::get(in) : 0;
        const std::uint32_t value = golomb_value(quotient, m, remainder_code{m}.get(in));
        learn(value);
        return value;
    }

private:
    // These two were chosen by trial, and are part of the stream's format.
    /// Beyond this a quotient goes on in gamma code, so that a sudden long run stays cheap.
    static constexpr std::uint32_t longest_unary = 12;
    /// The past counts half after this many values.
    static constexpr std::uint32_t memory = 32;

    [[nodiscard]] std::uint32_t parameter() const noexcept {
        const std::uint32_t m = golomb_parameter(sum_, count_);
        return PowersOfTwo ? std::bit_floor(m + (m / 2)) : m;
    }

    void learn(std::uint32_t value) noexcept {
        sum_ += std::min(value, max_code_value);
        if (++count_ == memory) {
            sum_ /= 2;
            count_ /= 2;
        }
    }

    std::uint64_t sum_ = 0;
    std::uint32_t count_ = 0;
};

} // namespace detail

/// A Golomb code whose parameter follows the mean of the recent values. Nothing is sent ahead.
using adaptive_golomb = detail::running_golomb<false>;

/// The same with the nearest power of two as the parameter.
using adaptive_rice = detail::running_golomb<true>;

} // namespace pelpipe
