#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/detail/arithmetic/mq_states.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// The encoder of T.88 annex E.2, with its names: A is the interval, C the interval's lower end, B
/// the last byte, and CT the shifts until the next byte is due. C is laid out as in E.2.1:
///
///     0000cbbb bbbbbsss xxxxxxxx xxxxxxxx     carry, next byte, spacer bits, fraction
class mq_encoder {
public:
    explicit mq_encoder(bit_writer& out) : out_(&out) { out.align(); }

    /// CODELPS and CODEMPS (E.2.4). The more probable symbol takes the larger part, whichever that
    /// is. Each has an ending of its own, so that a decision is mispredicted at most once.
    void put(mq_context& context, bool bit) {
        const std::uint32_t qe = context.qe();
        a_ -= qe;
        if (bit != context.mps()) [[unlikely]] {
            context.learn(true);
            narrow(a_ < qe, qe);
        } else if (a_ < mq_min_interval) [[unlikely]] {
            context.learn(false);
            narrow(a_ >= qe, qe);
        } else {
            c_ += qe;
        }
    }

    /// Until the interval must be renormalized, more probable symbols only add up.
    std::size_t put_run(const mq_context& context, bool bit, std::size_t most) noexcept {
        const std::uint32_t count =
            bit == context.mps() ? context.fitting(a_ - mq_min_interval, most) : 0;
        a_ -= count * context.qe();
        c_ += count * context.qe();
        return count;
    }

    /// FLUSH (E.2.9): the stream ends with the marker FF AC.
    void finish() {
        // SETBITS: as many trailing ones as keep C within the interval.
        const std::uint32_t top = c_ + a_;
        c_ |= fraction_mask;
        c_ -= c_ >= top ? mq_min_interval : 0;
        shift_code(ct_);
        shift_code(ct_);
        if (b_ != mq_marker_prefix) {
            out_->put(b_, 8);
        }
        out_->put(mq_end_marker, 16);
    }

private:
    static constexpr std::uint32_t fraction_mask = 0xFFFF;
    static constexpr int carry_bit = 27;
    /// INITENC (E.2.8): the spacer bits must fill before the first byte does.
    static constexpr int initial_count = 12;

    /// Keeps the `upper` part of the interval, which is A, or the lower, which is `qe`.
    [[gnu::always_inline]] void narrow(bool upper, std::uint32_t qe) {
        c_ += pick(upper, qe, 0);
        a_ = pick(upper, a_, qe);
        const int shift = renormalization_shift(a_ << 16);
        a_ <<= shift;
        shift_code(shift);
    }

    /// RENORME (E.2.6) for C, many bits at a time.
    [[gnu::always_inline]] void shift_code(int shift) {
        while (shift >= ct_) {
            shift -= ct_;
            c_ <<= ct_;
            byte_out();
        }
        c_ <<= shift;
        ct_ -= shift;
    }

    /// BYTEOUT (E.2.7). A byte after FF has seven bits, and its eighth catches any carry.
    [[gnu::always_inline]] void byte_out() {
        if (b_ != mq_marker_prefix) {
            b_ += c_ >> carry_bit;
            c_ &= (1U << carry_bit) - 1;
        }
        if (started_) {
            out_->put(b_, 8);
        }
        started_ = true;
        ct_ = b_ == mq_marker_prefix ? 7 : 8;
        b_ = c_ >> (carry_bit - ct_);
        c_ &= (1U << (carry_bit - ct_)) - 1;
    }

    bit_writer* out_;
    std::uint32_t a_ = mq_min_interval;
    std::uint32_t c_ = 0;
    std::uint32_t b_ = 0; ///< The last byte, held back for a carry.
    int ct_ = initial_count;
    bool started_ = false; ///< Whether B holds a byte yet.
};

} // namespace pelpipe::detail
