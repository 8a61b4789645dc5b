#pragma once

#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/detail/temporary.hpp>
#include <pelpipe/core/error.hpp>

#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe {

namespace detail {
struct reader_access;
}

/// Reads code words from bytes, first bit first. Past the end it reads zeros and `overrun` turns
/// true, so a loop of bounded length needs one check, after it. A copy is a bookmark, and a hot
/// loop works on a local copy so that the state stays in registers.
class bit_reader {
public:
    /// The bits that `refill` makes sure of.
    static constexpr unsigned window_bits = 56;

    constexpr bit_reader() noexcept = default;
    /// Explicit, so that a policy cannot take its reader by value and lose what it has read.
    explicit bit_reader(const bit_reader&) noexcept = default;
    bit_reader(bit_reader&&) noexcept = default;
    bit_reader& operator=(const bit_reader&) noexcept = default;
    bit_reader& operator=(bit_reader&&) noexcept = default;
    ~bit_reader() = default;

    explicit bit_reader(std::span<const std::uint8_t> bytes,
                        bit_order order = bit_order::msb_first) noexcept
        : reversed_(static_cast<word>(order)) {
        feed(bytes);
    }
    template <detail::temporary_owner_of<std::uint8_t> Bytes>
    explicit bit_reader(Bytes&& bytes, bit_order order = bit_order::msb_first) = delete;

    /// Reads `length` bits, at most 32.
    std::uint32_t get(unsigned length) noexcept {
        refill();
        const std::uint32_t bits = peek(length);
        drop(length);
        return bits;
    }

    /// Loads the window with at least `window_bits`, or with all that is left.
    void refill() noexcept {
        if (can_refill_fast()) [[likely]] {
            load_eight_bytes();
            return;
        }
        for (; count_ < window_bits && next_ != end_; count_ += 8) {
            window_ |= in_order(word{*next_++} << 56) >> count_;
        }
    }
    /// Whether `bytes` are left to load. Each `refill_fast` needs eight, and takes up to seven.
    [[nodiscard]] bool can_refill_fast(std::ptrdiff_t bytes = 8) const noexcept {
        return end_ - next_ >= bytes;
    }
    /// `refill` without a branch, once `can_refill_fast` has said yes. The bits loaded beyond the
    /// counted ones are the stream's own, so loading them again later changes nothing.
    void refill_fast() noexcept {
        assert(can_refill_fast() && "bit_reader::refill_fast needs eight bytes of input");
        load_eight_bytes();
    }

    /// The loaded bits, the next one leftmost.
    [[nodiscard]] word window() const noexcept { return window_; }
    /// The next `length` loaded bits, at most 32.
    [[nodiscard]] std::uint32_t peek(unsigned length) const noexcept {
        assert(length <= 32 && "bit_reader::get and peek read at most 32 bits");
        return static_cast<std::uint32_t>((window_ >> 32) >> (32 - length));
    }
    /// Drops `length` loaded bits. Between refills, they add up to no more than `window_bits`.
    void consume(unsigned length) noexcept {
        assert((length <= count_ || next_ == end_) &&
               "bit_reader::consume drops more bits than are loaded: call refill first");
        drop(length);
    }

    /// Drops any number of bits.
    void skip(std::uint64_t length) noexcept {
        if (count_ >= 0 && length > static_cast<std::uint64_t>(count_)) {
            length -= static_cast<std::uint64_t>(count_);
            const auto left = static_cast<std::uint64_t>(end_ - next_);
            const std::uint64_t bytes = length / 8 < left ? length / 8 : left;
            next_ += bytes;
            length = length - (8 * bytes) < 8 ? length - (8 * bytes) : 8;
            window_ = 0;
            count_ = 0;
            refill();
        }
        drop(static_cast<unsigned>(length % word_bits));
    }

    /// The bits from here to the next multiple of `boundary`.
    [[nodiscard]] unsigned padding(unsigned boundary = 8) const noexcept {
        assert(boundary != 0 && "a bit_reader cannot align to a boundary of 0 bits");
        return static_cast<unsigned>((boundary - (position() % boundary)) % boundary);
    }
    void align(unsigned boundary = 8) noexcept { skip(padding(boundary)); }

    /// The bytes from the next byte boundary on, for a coder that reads bytes itself and then
    /// calls `skip`. Only for a reader that was given all its data at once.
    [[nodiscard]] std::span<const std::uint8_t> rest() const noexcept {
        return {next_ - (count_ > 0 ? count_ / 8 : 0), end_};
    }

    /// Bits read so far.
    [[nodiscard]] std::uint64_t position() const noexcept {
        return (8 * fed_) - static_cast<std::uint64_t>(remaining());
    }
    /// Bits not yet read; negative after an overrun.
    [[nodiscard]] std::int64_t remaining() const noexcept {
        return (8 * static_cast<std::int64_t>(end_ - next_)) + count_;
    }
    [[nodiscard]] bool overrun() const noexcept { return count_ < 0; }

    /// An error at the present position. After an overrun the true cause is the end of the data,
    /// and that is what it reports.
    [[nodiscard]] error fault(errc code, const char* message, std::size_t row = 0) const noexcept {
        return overrun() ? truncation(row) : error{code, message, row, position()};
    }
    [[nodiscard]] error truncation(std::size_t row = 0) const noexcept {
        return {errc::truncated, "the data ends before the picture does", row, 8 * fed_};
    }

    /// Goes on with the next piece of the data. What is left of the last piece must be in the
    /// window: fewer than `window_bits`, after a `refill`.
    void feed(std::span<const std::uint8_t> piece) noexcept {
        next_ = piece.data();
        end_ = piece.data() + piece.size();
        fed_ += piece.size();
    }
    template <detail::temporary_owner_of<std::uint8_t> Bytes>
    void feed(Bytes&& piece) = delete;

    /// Reads the bytes that follow in another order. The position is a multiple of 8.
    void set_order(bit_order order) noexcept {
        if (static_cast<word>(order) != reversed_) {
            window_ =
                detail::reverse_bits_in_bytes(window_ & leading_mask(count_ > 0 ? loaded() : 0));
            reversed_ = static_cast<word>(order);
        }
    }

private:
    friend detail::reader_access;

    void load_eight_bytes() noexcept {
        window_ |= in_order(load_word(next_)) >> count_;
        // Count only whole bytes: as many as bring the count to between 56 and 63.
        next_ += (63 - count_) >> 3;
        count_ |= window_bits;
    }
    void drop(unsigned length) noexcept {
        window_ <<= length;
        count_ -= length;
    }

    [[nodiscard]] std::size_t loaded() const noexcept { return static_cast<std::size_t>(count_); }
    [[nodiscard]] word in_order(word w) const noexcept {
        if (reversed_ != 0) [[unlikely]] {
            return detail::reverse_bits_in_bytes(w);
        }
        return w;
    }

    const std::uint8_t* next_ = nullptr;
    const std::uint8_t* end_ = nullptr;
    word window_ = 0;
    std::int64_t count_ = 0; ///< Loaded bits. Negative only when nothing is left to load.
    std::uint64_t fed_ = 0;
    word reversed_ = 0; ///< The `bit_order`. A struct with no padding copies into registers.
};

/// Members of `bit_reader` without their assertions, for inner loops that prove their own bounds.
struct detail::reader_access {
    static void refill_fast(bit_reader& in) noexcept { in.load_eight_bytes(); }
    static void consume(bit_reader& in, unsigned length) noexcept { in.drop(length); }
};

} // namespace pelpipe
