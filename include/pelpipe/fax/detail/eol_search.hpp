#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/fax/detail/code_tables.hpp>

#include <bit>
#include <cstdint>

namespace pelpipe::detail {

/// Reads on to the end of an EOL, through fill, damage or junk. It can stop anywhere for more
/// input.
class eol_search {
public:
    enum class outcome : std::uint8_t {
        unfinished,
        starved,
        whole,
        broken, ///< The search began at an EOL with a single wrong bit.
    };

    /// Begins a search. `zeros_read` of the EOL may be behind already.
    void start(unsigned zeros_read) noexcept {
        zeros_ = zeros_read;
        zeros_before_one_ = 0;
        ones_skipped_ = 0;
    }

    /// Has the first search end only at the EOL of this number, from 1.
    void skip_junk(unsigned first_eol) noexcept { junk_eols_ = first_eol; }
    /// The bits before that EOL.
    [[nodiscard]] std::uint64_t junk_bits() const noexcept { return junk_bits_; }

    /// Reads up to the next 1 in a window that has been refilled.
    outcome read_to_one(bit_reader& in) noexcept {
        const std::int64_t visible =
            in.remaining() < bit_reader::window_bits ? in.remaining() : bit_reader::window_bits;
        if (visible <= 0) {
            return outcome::starved;
        }
        const auto zeros = static_cast<unsigned>(std::countl_zero(in.window()));
        if (zeros >= visible) {
            reader_access::consume(in, static_cast<unsigned>(visible));
            zeros_ += static_cast<std::uint64_t>(visible);
            return outcome::unfinished;
        }
        reader_access::consume(in, zeros + 1);
        zeros_ += zeros;
        // An EOL in which one zero has become a 1.
        const bool broken = junk_eols_ == 0 && ones_skipped_ == 1 &&
                            zeros_before_one_ + zeros_ + 1 >= t4::eol_zeros;
        if (zeros_ < t4::eol_zeros && !broken) {
            ones_skipped_ += ones_skipped_ < 2 ? 1 : 0;
            zeros_before_one_ = zeros_;
            zeros_ = 0;
            return outcome::unfinished;
        }
        if (junk_eols_ != 0) {
            junk_bits_ = in.position() - t4::eol.length;
            start(0);
            return --junk_eols_ != 0 ? outcome::unfinished : outcome::whole;
        }
        return broken ? outcome::broken : outcome::whole;
    }

private:
    std::uint64_t zeros_ = 0;            ///< Since the last 1.
    std::uint64_t zeros_before_one_ = 0; ///< Those before that 1.
    std::uint64_t junk_bits_ = 0;
    unsigned ones_skipped_ = 0; ///< Counted up to 2.
    unsigned junk_eols_ = 0;
};

} // namespace pelpipe::detail
