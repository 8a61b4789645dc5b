#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/core/result.hpp>
#include <pelpipe/detail/arithmetic/mq_states.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe::detail {

/// The decoder of T.88 annex E.3, with its names: A is the interval, C how far the stream's value
/// lies above the interval's lower end, and BP the place of the last byte read. A and Chigh are the
/// top 16 bits of their registers. From a marker or the end of the data on, it reads ones.
class mq_decoder {
public:
    explicit mq_decoder(const bit_reader& in) noexcept
        : bytes_(in.rest()), c_(std::uint64_t{byte_at(0)} << (low_bits + initial_shift)) {
        load();
    }

    /// DECODE (E.3.2).
    bool get(mq_context& context) noexcept { return get(context, context); }

    /// The same for a caller that has fetched a `copy` of the context early. The more probable
    /// symbol has the larger part of the interval, whichever that is. Each of the two rarer cases
    /// has an ending of its own, so that a decision is mispredicted at most once.
    [[gnu::always_inline]] bool get(mq_context& context, mq_context copy) noexcept {
        const std::uint64_t qe = aligned(copy.qe());
        const bool mps = copy.mps();
        a_ -= qe;
        if (c_ < qe) [[unlikely]] {
            const bool less_probable = a_ >= qe;
            a_ = qe;
            return mps != adapt(context, copy, less_probable);
        }
        c_ -= qe;
        if (a_ < aligned(mq_min_interval)) [[unlikely]] {
            return mps != adapt(context, copy, a_ < qe);
        }
        return mps;
    }

    /// The same in the first or the `second` of two neighbouring contexts. Both are fetched, so
    /// that no load waits for the decision before, from which `second` comes.
    [[gnu::always_inline]] bool get_in_pair(mq_context* pair, bool second) noexcept {
        return get(pair[second ? 1 : 0], mq_context::either(second, pair[1], pair[0]));
    }

    /// The same with no branch, which is faster for decisions that are hard to foresee.
    bool get_doubtful(mq_context& context) noexcept {
        const std::uint64_t qe = aligned(context.qe());
        const bool mps = context.mps();
        a_ -= qe;
        const bool upper = c_ >= qe;
        const bool less_probable = upper == (a_ < qe);
        c_ -= pick(upper, qe, 0);
        a_ = pick(upper, a_, qe);
        mq_context learnt = context;
        learnt.learn(less_probable);
        context = mq_context::either(a_ < aligned(mq_min_interval), learnt, context);
        renormalize();
        return mps != less_probable;
    }

    /// Takes as many more probable symbols as need no renormalization.
    std::size_t get_run(const mq_context& context, bool bit, std::size_t most) noexcept {
        const auto room =
            static_cast<std::uint32_t>(std::min(a_ - aligned(mq_min_interval), c_) >> low_bits);
        const std::uint32_t count = bit == context.mps() ? context.fitting(room, most) : 0;
        a_ -= aligned(count * context.qe());
        c_ -= aligned(count * context.qe());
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
        if (byte_at(end + 1) != (mq_end_marker & 0xFF)) {
            return in.fault(errc::invalid_code, "the MQ stream does not end with FF AC");
        }
        return {};
    }

private:
    /// The bits of C below Chigh. The standard has 16; with more, bytes are loaded less often.
    static constexpr int low_bits = 48;
    /// INITDEC (E.3.5) shifts the first byte this far into Chigh.
    static constexpr int initial_shift = 7;
    /// Enough for any one renormalization of a 16-bit interval.
    static constexpr int min_loaded_bits = 16;

    [[nodiscard]] std::uint32_t byte_at(std::size_t at) const noexcept {
        return at < bytes_.size() ? bytes_[at] : 0xFFU;
    }
    [[nodiscard]] bool is_marker(std::size_t at) const noexcept {
        return byte_at(at) == mq_marker_prefix && byte_at(at + 1) > mq_max_stuffed_byte;
    }

    static constexpr std::uint64_t aligned(std::uint32_t part) noexcept {
        return std::uint64_t{part} << low_bits;
    }

    /// Ends a decision that has left the interval too small. Returns `less_probable`.
    [[gnu::always_inline]] bool adapt(mq_context& context, mq_context copy,
                                      bool less_probable) noexcept {
        copy.learn(less_probable);
        context = copy;
        renormalize();
        return less_probable;
    }

    /// RENORMD (E.3.3).
    [[gnu::always_inline]] void renormalize() noexcept {
        const int shift = renormalization_shift(a_);
        a_ <<= shift;
        c_ <<= shift;
        ct_ -= shift;
        if (ct_ < min_loaded_bits) [[unlikely]] {
            load();
        }
    }

    /// BYTEIN (E.3.4), until the register is full. A byte after FF brings only seven bits.
    [[gnu::always_inline]] void load() noexcept {
        while (ct_ <= low_bits - 8) {
            const bool ended = is_marker(bp_);
            ct_ += !ended && byte_at(bp_) == mq_marker_prefix ? 7 : 8;
            c_ += std::uint64_t{ended ? 0xFF : byte_at(++bp_)} << (low_bits - ct_);
        }
    }

    std::span<const std::uint8_t> bytes_;
    std::size_t bp_ = 0;
    std::uint64_t a_ = aligned(mq_min_interval);
    std::uint64_t c_;
    int ct_ = -initial_shift; ///< The loaded bits below Chigh.
};

} // namespace pelpipe::detail
