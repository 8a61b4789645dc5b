#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/coders/arithmetic/mq_states.hpp>
#include <pelpipe/core/result.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe::detail {

/// T.88 annex E.3, whose names the registers have. From a marker or the end on, it reads ones.
class mq_decoder {
public:
    explicit mq_decoder(const bit_reader& in) noexcept : bytes_(in.rest()), c_(byte_at(0) << 16) {
        shift_code(7);
    }

    bool get(mq_context& context) noexcept {
        const std::uint32_t qe = context.qe();
        const bool mps = context.mps();
        const bool upper = c_ >= qe << 16;
        a_ -= qe;
        if (upper && a_ >= mq_least_interval) [[likely]] {
            c_ -= qe << 16;
            return mps;
        }
        const bool less_probable = upper == (a_ < qe);
        c_ -= upper ? qe << 16 : 0;
        a_ = upper ? a_ : qe;
        context.learn(less_probable);
        const int shift = std::countl_zero(a_) - 16;
        a_ <<= shift;
        shift_code(shift);
        return mps != less_probable;
    }

    std::size_t get_run(const mq_context& context, bool bit, std::size_t most) noexcept {
        const std::uint32_t room = std::min(a_ - mq_least_interval, c_ >> 16);
        const std::uint32_t count = bit == context.mps() ? context.fitting(room, most) : 0;
        a_ -= count * context.qe();
        c_ -= (count * context.qe()) << 16;
        return count;
    }

    /// Whether the data ended with no marker.
    [[nodiscard]] bool exhausted() const noexcept { return bp_ + 1 >= bytes_.size(); }

    status finish(bit_reader& in) const noexcept {
        std::size_t end = bp_;
        while (!is_marker(end)) {
            ++end;
        }
        in.align();
        in.discard(8 * (std::uint64_t{end} + 2));
        if (byte_at(end + 1) != 0xAC) {
            return in.fault(errc::invalid_code, "the MQ stream does not end with FF AC");
        }
        return {};
    }

private:
    [[nodiscard]] std::uint32_t byte_at(std::size_t at) const noexcept {
        return at < bytes_.size() ? bytes_[at] : 0xFFU;
    }
    [[nodiscard]] bool is_marker(std::size_t at) const noexcept {
        return byte_at(at) == 0xFF && byte_at(at + 1) > 0x8F;
    }

    void shift_code(int shift) noexcept {
        while (shift > ct_) {
            shift -= ct_;
            c_ <<= ct_;
            byte_in();
        }
        c_ <<= shift;
        ct_ -= shift;
    }

    void byte_in() noexcept {
        if (is_marker(bp_)) {
            c_ += 0xFF00;
            ct_ = 8;
        } else {
            ct_ = byte_at(bp_) == 0xFF ? 7 : 8;
            c_ += byte_at(++bp_) << (16 - ct_);
        }
    }

    std::span<const std::uint8_t> bytes_;
    std::size_t bp_ = 0;
    std::uint32_t a_ = mq_least_interval;
    std::uint32_t c_;
    int ct_ = 0;
};

} // namespace pelpipe::detail
