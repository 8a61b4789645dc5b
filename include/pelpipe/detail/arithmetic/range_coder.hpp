#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/core/result.hpp>

#include <cstdint>

/// A binary range coder. The encoder keeps an interval of 32 bits, and narrows it to the part that
/// stands for each bit:
///
///     low                                     low + range
///      |------ a one ------|------ a zero ------|
///       range * probability
///
/// Whenever the range has lost a whole byte, the top byte of `low` is shifted out. The decoder
/// keeps the same range, and how far the stream's value lies above `low`.
namespace pelpipe::detail {

/// A probability is that of a one. It has 16 fraction bits, and is from 1 to `max_probability`.
inline constexpr int probability_bits = 16;
inline constexpr std::uint32_t probability_one = 1U << probability_bits;
inline constexpr std::uint32_t max_probability = probability_one - 1;

inline constexpr std::uint32_t full_range = 0xFFFFFFFF;
/// Below this, the top byte of the range is empty.
inline constexpr std::uint32_t min_range = 1U << 24;

/// The lower part of the range, which stands for a one.
constexpr std::uint32_t range_of_one(std::uint32_t range, std::uint32_t probability) noexcept {
    return static_cast<std::uint32_t>((std::uint64_t{range} * probability) >> probability_bits);
}

class range_encoder {
public:
    explicit range_encoder(bit_writer& out) noexcept : out_(&out) {}

    void put(std::uint32_t probability, bool bit) {
        const std::uint32_t lower = range_of_one(range_, probability);
        low_ += bit ? 0 : lower;
        range_ = bit ? lower : range_ - lower;
        for (; range_ < min_range; range_ <<= 8) {
            shift_out();
        }
    }

    /// Writes the range's lower end in full, so the decoder reads exactly what was written.
    void finish() {
        for (int byte = 0; byte < 4; ++byte) {
            shift_out();
        }
        release(0);
    }

private:
    /// A later carry can still add 1 to a byte, and passes through any FF. So the last byte that is
    /// not FF is held back, with the FFs after it.
    void shift_out() {
        const auto carry_and_byte = static_cast<unsigned>(low_ / min_range);
        if (carry_and_byte != 0xFF || held_ == 0) {
            release(carry_and_byte >> 8);
            first_held_ = carry_and_byte & 0xFF;
        }
        ++held_;
        low_ = (low_ % min_range) << 8;
    }

    void release(unsigned carry) {
        for (unsigned byte = first_held_; held_ != 0; --held_, byte = 0xFF) {
            out_->put((byte + carry) & 0xFF, 8);
        }
    }

    bit_writer* out_;
    std::uint64_t low_ = 0;  ///< 32 bits, and a carry above them.
    std::uint64_t held_ = 0; ///< Bytes that a carry could still change. All but the first are FF.
    unsigned first_held_ = 0;
    std::uint32_t range_ = full_range;
};

class range_decoder {
public:
    explicit range_decoder(bit_reader& in) noexcept : in_(&in), code_(in.get(32)) {}

    /// What `get` would return.
    [[nodiscard]] bool peek(std::uint32_t probability) const noexcept {
        return code_ < range_of_one(range_, probability);
    }

    bool get(std::uint32_t probability) noexcept {
        const std::uint32_t lower = range_of_one(range_, probability);
        const bool bit = code_ < lower;
        code_ -= bit ? 0 : lower;
        range_ = bit ? lower : range_ - lower;
        for (; range_ < min_range; range_ <<= 8) {
            code_ = (code_ << 8) | in_->get(8);
        }
        return bit;
    }

    [[nodiscard]] bool exhausted() const noexcept { return in_->overrun(); }

    /// A whole stream ends exactly on the range's lower end, which a damaged one hardly ever does.
    [[nodiscard]] status finish(const bit_reader& in) const noexcept {
        if (code_ != 0 || in.overrun()) {
            return in.fault(errc::invalid_code, "the arithmetic code does not end as it should");
        }
        return {};
    }

private:
    bit_reader* in_;
    std::uint32_t code_; ///< The stream's value less the encoder's `low_`.
    std::uint32_t range_ = full_range;
};

} // namespace pelpipe::detail
