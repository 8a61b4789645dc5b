#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/core/result.hpp>

#include <cstdint>

/// Binary arithmetic coding with a stated probability, in a range of 32 bits.
namespace pelpipe::detail {

/// A `chance` is the probability of a one in this many parts, from 1 to `certain - 1`.
inline constexpr std::uint32_t certain = 1U << 16;
inline constexpr std::uint32_t least_range = 1U << 24;

/// The lower part of the range, which stands for a one.
constexpr std::uint32_t share(std::uint32_t range, std::uint32_t chance) noexcept {
    return static_cast<std::uint32_t>((std::uint64_t{range} * chance) >> 16);
}

class range_encoder {
public:
    explicit range_encoder(bit_writer& out) noexcept : out_(&out) {}

    void put(std::uint32_t chance, bool bit) {
        const std::uint32_t lower = share(range_, chance);
        low_ += bit ? 0 : lower;
        range_ = bit ? lower : range_ - lower;
        for (; range_ < least_range; range_ <<= 8) {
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
    void shift_out() {
        const auto top = static_cast<unsigned>(low_ >> 24);
        if (top != 0xFF || held_ == 0) {
            release(top >> 8);
            first_held_ = top & 0xFF;
        }
        ++held_;
        low_ = (low_ & 0xFFFFFF) << 8;
    }

    void release(unsigned carry) {
        for (unsigned byte = first_held_; held_ != 0; --held_, byte = 0xFF) {
            out_->put((byte + carry) & 0xFF, 8);
        }
    }

    bit_writer* out_;
    std::uint64_t low_ = 0;
    std::uint64_t held_ = 0; ///< Bytes that a carry could still change. All but the first are FF.
    unsigned first_held_ = 0;
    std::uint32_t range_ = 0xFFFFFFFF;
};

class range_decoder {
public:
    explicit range_decoder(bit_reader& in) noexcept : in_(&in), code_(in.get(32)) {}

    /// What `get` would return.
    [[nodiscard]] bool peek(std::uint32_t chance) const noexcept {
        return code_ < share(range_, chance);
    }

    bool get(std::uint32_t chance) noexcept {
        const std::uint32_t lower = share(range_, chance);
        const bool bit = code_ < lower;
        code_ -= bit ? 0 : lower;
        range_ = bit ? lower : range_ - lower;
        for (; range_ < least_range; range_ <<= 8) {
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
    std::uint32_t code_;
    std::uint32_t range_ = 0xFFFFFFFF;
};

} // namespace pelpipe::detail
