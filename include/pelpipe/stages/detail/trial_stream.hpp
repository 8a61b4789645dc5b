#pragma once

#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/coders/coder.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe::detail {

/// What a coder writes, kept aside until it is known to be the shortest.
class trial_stream {
public:
    /// `start` is the position that the stream will be copied to, at a whole byte. The coder sees
    /// it, since it may align to a wider boundary. `room` is the bytes to reserve.
    template <coder Coder>
    trial_stream(const Coder& tried, const typename Coder::input::view& plane, std::uint64_t start,
                 bool metering, std::size_t room = 0) {
        coded_.bytes.reserve(room);
        bit_writer trial{coded_};
        trial.delivered_ = start / 8;
        trial.meter_into(metering ? &entropy_ : nullptr);
        tried.encode(plane, trial);
        bits_ = trial.position() - start;
        done_ = trial.finish();
        metered_ = trial.metered();
    }

    [[nodiscard]] const status& done() const noexcept { return done_; }
    [[nodiscard]] std::uint64_t bits() const noexcept { return bits_; }

    /// `out` is at the trial's `start`.
    void copy_to(bit_writer& out) const {
        const auto last_bits = static_cast<unsigned>(bits_ % 8);
        out.put_bytes(std::span{coded_.bytes}.first(static_cast<std::size_t>(bits_ / 8)));
        out.put(last_bits == 0 ? 0U : unsigned{coded_.bytes.back()} >> (8 - last_bits), last_bits);
        if (metered_) {
            out.add_entropy(entropy_);
        }
    }

private:
    vector_sink coded_;
    std::uint64_t bits_ = 0;
    double entropy_ = 0;
    bool metered_ = false;
    status done_;
};

} // namespace pelpipe::detail
