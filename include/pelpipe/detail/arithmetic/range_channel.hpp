#pragma once

#include <pelpipe/detail/arithmetic/range_coder.hpp>

#include <cstdint>

namespace pelpipe::detail {

/// An encoder or a decoder behind one interface, so that a model is written once for both.
class range_channel {
public:
    explicit range_channel(range_encoder& out) noexcept : out_(&out) {}
    explicit range_channel(range_decoder& in) noexcept : in_(&in) {}

    [[nodiscard]] bool encoding() const noexcept { return in_ == nullptr; }
    [[nodiscard]] bool exhausted() const noexcept { return in_ != nullptr && in_->exhausted(); }

    /// Returns the decision. A decoder ignores `bit`.
    bool code(std::uint32_t probability, bool bit) {
        if (in_ != nullptr) {
            return in_->get(probability);
        }
        out_->put(probability, bit);
        return bit;
    }

    /// The low `length` bits of `value`, each with a probability of 1/2.
    unsigned code_bits(unsigned value, unsigned length) {
        unsigned coded = 0;
        while (length-- != 0) {
            const bool bit = code(probability_one / 2, ((value >> length) & 1) != 0);
            coded = (coded << 1) | (bit ? 1U : 0U);
        }
        return coded;
    }

private:
    range_encoder* out_ = nullptr;
    range_decoder* in_ = nullptr;
};

} // namespace pelpipe::detail
