#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/detail/arithmetic/mq_states.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// T.88 annex E.2, whose names the registers have.
class mq_encoder {
public:
    explicit mq_encoder(bit_writer& out) : out_(&out) { out.align(); }

    void put(mq_context& context, bool bit) {
        const std::uint32_t qe = context.qe();
        const bool less_probable = bit != context.mps();
        a_ -= qe;
        if (!less_probable && a_ >= mq_least_interval) [[likely]] {
            c_ += qe;
            return;
        }
        // The more probable symbol takes the larger part, whichever that is.
        const bool upper = less_probable == (a_ < qe);
        c_ += pick(upper, qe, 0);
        a_ = pick(upper, a_, qe);
        context.learn(less_probable);
        const int shift = doublings(a_);
        a_ <<= shift;
        shift_code(shift);
    }

    /// Until the interval must be renormalized, more probable symbols only add up.
    std::size_t put_run(const mq_context& context, bool bit, std::size_t most) noexcept {
        const std::uint32_t count =
            bit == context.mps() ? context.fitting(a_ - mq_least_interval, most) : 0;
        a_ -= count * context.qe();
        c_ += count * context.qe();
        return count;
    }

    /// FLUSH: the stream ends with the marker FF AC.
    void finish() {
        const std::uint32_t top = c_ + a_;
        c_ |= 0xFFFF;
        c_ -= c_ >= top ? 0x8000 : 0;
        shift_code(ct_);
        shift_code(ct_);
        if (b_ != 0xFF) {
            out_->put(b_, 8);
        }
        out_->put(0xFFAC, 16);
    }

private:
    void shift_code(int shift) {
        while (shift >= ct_) {
            shift -= ct_;
            c_ <<= ct_;
            byte_out();
        }
        c_ <<= shift;
        ct_ -= shift;
    }

    /// A byte after FF has seven bits, and its eighth catches any carry.
    void byte_out() {
        if (b_ != 0xFF) {
            b_ += c_ >> 27;
            c_ &= 0x7FFFFFF;
        }
        if (started_) {
            out_->put(b_, 8);
        }
        started_ = true;
        ct_ = b_ == 0xFF ? 7 : 8;
        b_ = c_ >> (27 - ct_);
        c_ &= (1U << (27 - ct_)) - 1;
    }

    bit_writer* out_;
    std::uint32_t a_ = mq_least_interval;
    std::uint32_t c_ = 0;
    std::uint32_t b_ = 0; ///< The last byte, held back for a carry.
    int ct_ = 12;
    bool started_ = false;
};

} // namespace pelpipe::detail
