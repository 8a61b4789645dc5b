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
    /// The entropy is kept too, if `out` wants it. `room` is the bytes to reserve. `start` is
    /// the byte of `out` at which the stream will begin, for a coder that aligns to several bytes.
    template <coder Coder>
    trial_stream(const Coder& tried, const typename Coder::input::view& plane,
                 const bit_writer& out, std::size_t room = 0, std::uint64_t start = 0)
        : lead_(static_cast<std::size_t>(start % sizeof(word))) {
        coded_.bytes.reserve(room);
        bit_writer trial{coded_};
        trial.put_zeros(8 * lead_);
        trial.meter_into(out.metering() ? &entropy_ : nullptr);
        tried.encode(plane, trial);
        bits_ = trial.position() - (8 * lead_);
        done_ = trial.finish();
        metered_ = trial.metered();
    }

    [[nodiscard]] const status& done() const noexcept { return done_; }
    [[nodiscard]] std::uint64_t bits() const noexcept { return bits_; }

    /// `out` is at the start of a byte, as the trial was.
    void copy_to(bit_writer& out) const {
        const auto last_bits = static_cast<unsigned>(bits_ % 8);
        out.put_bytes(std::span{coded_.bytes}.subspan(lead_, static_cast<std::size_t>(bits_ / 8)));
        out.put(last_bits == 0 ? 0U : unsigned{coded_.bytes.back()} >> (8 - last_bits), last_bits);
        if (metered_) {
            out.add_entropy(entropy_);
        }
    }

private:
    std::size_t lead_; ///< The bytes before the stream.
    vector_sink coded_;
    std::uint64_t bits_ = 0;
    double entropy_ = 0;
    bool metered_ = false;
    status done_;
};

} // namespace pelpipe::detail
