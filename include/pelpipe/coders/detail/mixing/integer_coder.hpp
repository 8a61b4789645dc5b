#pragma once

#include <pelpipe/coders/detail/mixing/context_mixer.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// Codes integers with a `context_mixer`. A value is written as the Elias gamma code of value + 1:
/// in unary, how many binary digits follow the leading one, and then those digits.
///
///     0 -> 0      1 -> 10 0      2 -> 10 1      3 -> 110 00
///
/// Each bit is predicted from the bits before it: alone, and with each of the caller's contexts.
/// Every `field`, a number below 64, has statistics of its own. A decoder ignores `value`.
class integer_coder {
public:
    using contexts = std::array<word, 3>;

    integer_coder(range_channel& channel, std::uint64_t decisions)
        : channel_(&channel), mixer_(decisions) {}

    std::uint64_t code(std::size_t field, std::uint64_t value, const contexts& given) {
        prefix_ = empty_prefix;
        return code_gamma(field, value, given);
    }

    /// The sign comes first. Then -1, -2 and so on are coded as 0, 1 and so on.
    std::int64_t code_signed(std::size_t field, std::int64_t value, const contexts& given) {
        prefix_ = empty_prefix;
        const bool negative = code_bit(field, value < 0, given);
        const auto magnitude = static_cast<std::int64_t>(
            code_gamma(field, static_cast<word>(negative ? -1 - value : value), given));
        return negative ? -1 - magnitude : magnitude;
    }

private:
    static constexpr word empty_prefix = 1;
    /// Stops a damaged stream while sums of its values are still far from overflow.
    static constexpr unsigned max_digits = 40;

    std::uint64_t code_gamma(std::size_t field, std::uint64_t value, const contexts& given) {
        const std::uint64_t positive = value + 1;
        unsigned digits = 0;
        while (digits < max_digits && code_bit(field, (positive >> digits) > 1, given)) {
            ++digits;
        }
        std::uint64_t coded = 1;
        while (digits-- != 0) {
            const bool digit = code_bit(field, ((positive >> digits) & 1) != 0, given);
            coded = append_bits<1>(coded, digit ? 1 : 0);
        }
        return coded - 1;
    }

    bool code_bit(std::size_t field, bool bit, const contexts& given) {
        const word alone = hash_combine(prefix_, field);
        mixer_.set_context(0, alone);
        for (std::size_t i = 0; i < given.size(); ++i) {
            mixer_.set_context(i + 1, hash_combine(alone, given[i]));
        }
        bit = mixer_.code(*channel_, bit, {field});
        prefix_ = append_bits<1>(prefix_, bit ? 1 : 0);
        return bit;
    }

    range_channel* channel_;
    context_mixer<4, 1> mixer_;
    word prefix_ = empty_prefix; ///< A one, then the bits so far of the present value.
};

} // namespace pelpipe::detail
