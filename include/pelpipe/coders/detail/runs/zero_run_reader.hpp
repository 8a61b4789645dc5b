#pragma once

#include <pelpipe/bits/classed_line.hpp>
#include <pelpipe/coders/integer_code.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// Reads what `zero_run_writer` wrote. It holds the next run of zeros of every class, and reads
/// another as soon as it gives out the 1 that ends such a run.
template <integer_code Code>
class zero_run_reader {
public:
    zero_run_reader(bit_reader& in, extent size, std::vector<fitted_code<Code>> codes)
        : in_(&in), size_(size), unaccounted_(size.area()), codes_(std::move(codes)) {
        for (unsigned k = 0; k < codes_.size(); ++k) {
            zeros_.push_back(get_zeros(k));
        }
    }

    bit_run next_run(unsigned k) {
        if (zeros_[k] != 0) {
            return held_zeros(k);
        }
        ++ones_;
        zeros_[k] = get_zeros(k);
        return {1, true};
    }

    /// Gives out the zeros of a class that have been read, which may be none, and reads no more.
    bit_run held_zeros(unsigned k) noexcept { return {std::exchange(zeros_[k], 0), false}; }

    /// Runs carry on into the next line, and together they end with the picture.
    status end_line(std::span<bit_run> /*left*/) {
        // At the end, the pels that are in no run of zeros must be just the ones.
        const bool miscounted = y_ + 1 == size_.height && unaccounted_ != ones_;
        if (state_ && (in_->overrun() || miscounted)) {
            state_ = too_long();
        }
        ++y_;
        return state_;
    }

private:
    /// After damage, it gives enough zeros to finish the picture.
    std::uint64_t get_zeros(unsigned k) {
        for (std::uint64_t zeros = 0; state_;) {
            const std::uint32_t value = codes_[k].get(*in_);
            if (value == no_value) {
                state_ = in_->fault(errc::invalid_code, "the bits are no run-length code word", y_);
            } else if (value > unaccounted_) {
                state_ = too_long();
            } else {
                unaccounted_ -= value;
                zeros += value;
                if (value != max_code_value) {
                    return zeros;
                }
            }
        }
        return size_.area();
    }

    [[nodiscard]] error too_long() const noexcept {
        return in_->fault(errc::bad_row_length, "a run goes past the end of the picture", y_);
    }

    bit_reader* in_;
    extent size_;
    std::size_t y_ = 0;
    std::uint64_t unaccounted_; ///< The pels that are in no run of zeros read so far.
    std::uint64_t ones_ = 0;
    std::vector<fitted_code<Code>> codes_;
    std::vector<std::uint64_t> zeros_; ///< For each class, those before its next one.
    status state_;
};

} // namespace pelpipe::detail
