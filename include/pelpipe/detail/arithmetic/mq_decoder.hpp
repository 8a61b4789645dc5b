#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/core/result.hpp>
#include <pelpipe/detail/arithmetic/mq_states.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe::detail {

/// T.88 annex E.3, whose names the registers have. From a marker or the end on, it reads ones.
class mq_decoder {
public:
    explicit mq_decoder(const bit_reader& in) noexcept
        : bytes_(in.rest()), c_(std::uint64_t{byte_at(0)} << (low_bits + 7)) {
        load();
    }

    bool get(mq_context& context) noexcept {
        const std::uint32_t qe = context.qe();
        const bool mps = context.mps();
        const auto c_high = static_cast<std::uint32_t>(c_ >> low_bits);
        a_ -= qe;
        // One branch for both tests, so that it is mispredicted only once.
        if ((((c_high - qe) | (a_ - mq_least_interval)) >> 31) == 0) [[likely]] {
            c_ -= std::uint64_t{qe} << low_bits;
            return mps;
        }
        const bool upper = c_high >= qe;
        const bool less_probable = upper == (a_ < qe);
        c_ -= std::uint64_t{pick(upper, qe, 0)} << low_bits;
        a_ = pick(upper, a_, qe);
        context.learn(less_probable);
        const int shift = doublings(a_);
        a_ <<= shift;
        c_ <<= shift;
        ct_ -= shift;
        if (ct_ < 16) [[unlikely]] {
            load();
        }
        return mps != less_probable;
    }

    std::size_t get_run(const mq_context& context, bool bit, std::size_t most) noexcept {
        const std::uint32_t room =
            std::min(a_ - mq_least_interval, static_cast<std::uint32_t>(c_ >> low_bits));
        const std::uint32_t count = bit == context.mps() ? context.fitting(room, most) : 0;
        a_ -= count * context.qe();
        c_ -= std::uint64_t{count * context.qe()} << low_bits;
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
        in.skip(8 * (std::uint64_t{end} + 2));
        if (byte_at(end + 1) != 0xAC) {
            return in.fault(errc::invalid_code, "the MQ stream does not end with FF AC");
        }
        return {};
    }

private:
    /// The bits of C below Chigh. The standard has 16; with more, bytes are loaded less often.
    static constexpr int low_bits = 48;

    [[nodiscard]] std::uint32_t byte_at(std::size_t at) const noexcept {
        return at < bytes_.size() ? bytes_[at] : 0xFFU;
    }
    [[nodiscard]] bool is_marker(std::size_t at) const noexcept {
        return byte_at(at) == 0xFF && byte_at(at + 1) > 0x8F;
    }

    /// BYTEIN, until the register is full.
    void load() noexcept {
        while (ct_ <= low_bits - 8) {
            const bool ended = is_marker(bp_);
            ct_ += !ended && byte_at(bp_) == 0xFF ? 7 : 8;
            c_ += std::uint64_t{ended ? 0xFF : byte_at(++bp_)} << (low_bits - ct_);
        }
    }

    std::span<const std::uint8_t> bytes_;
    std::size_t bp_ = 0;
    std::uint32_t a_ = mq_least_interval;
    std::uint64_t c_;
    int ct_ = -7; ///< The loaded bits below Chigh.
};

} // namespace pelpipe::detail
