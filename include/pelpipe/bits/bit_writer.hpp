#pragma once

#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/result.hpp>

#include <array>
#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

namespace pelpipe {

/// Where coded bytes go: anything that can be called with one block of them after another. It
/// returns nothing, or a `status`; once it has failed, it is given no more.
template <class Sink>
concept byte_sink = requires(Sink& sink, std::span<const std::uint8_t> block) {
    requires std::is_void_v<decltype(sink(block))> || std::same_as<decltype(sink(block)), status>;
};

namespace detail {

template <byte_sink Sink>
status deliver(Sink& sink, std::span<const std::uint8_t> block) {
    if constexpr (std::is_void_v<decltype(sink(block))>) {
        sink(block);
        return {};
    } else {
        return sink(block);
    }
}

class local_writer;
class trial_stream;

/// The part of a writer that a hot loop keeps in registers. It checks nothing: every `put` stores
/// eight bytes at `next`.
struct write_head {
    /// The whole bytes that always fit in a word beside an unfinished one.
    static constexpr unsigned longest_put = word_bits - 8;

    std::uint8_t* next = nullptr;
    word pending = 0;   ///< Its low `count` bits are the unfinished byte.
    unsigned count = 0; ///< Less than 8.

    /// `bits` is less than 2 to the `length`, and `length` is at most `longest_put`.
    void put(word bits, unsigned length) noexcept {
        pending = (pending << length) | bits;
        count += length;
        store_word(next, pending << ((word_bits - count) % word_bits));
        next += count / 8;
        count %= 8;
    }
};

} // namespace detail

/// Packs code words into bytes, first bit first, and hands them to a sink a block at a time.
/// It never allocates. Call `finish` at the end.
class bit_writer {
public:
    /// Only counts.
    bit_writer() noexcept { head_.next = block_.data(); }

    /// `sink` must outlive the writer.
    template <byte_sink Sink>
        requires(!std::is_const_v<Sink>)
    explicit bit_writer(Sink& sink) noexcept
        : sink_(&sink), deliver_([](void* target, std::span<const std::uint8_t> bytes) {
              return detail::deliver(*static_cast<Sink*>(target), bytes);
          }) {
        head_.next = block_.data();
    }

    bit_writer(const bit_writer&) = delete;
    bit_writer& operator=(const bit_writer&) = delete;
    ~bit_writer() = default;

    /// Writes `bits`, which is less than 2 to the `length`, in `length` bits. At most 56.
    void put(word bits, unsigned length) {
#ifndef NDEBUG
        if (length > detail::write_head::longest_put || bits >> length != 0) [[unlikely]] {
            assert_harmless(bits, length);
        }
#endif
        detail::write_head head = head_;
        head.put(bits, length);
        head_ = head;
        if (head.next >= block_.data() + block_bytes) [[unlikely]] {
            flush();
        }
    }

    void put_zeros(std::uint64_t count) {
        constexpr unsigned most = detail::write_head::longest_put;
        for (; count > most; count -= most) {
            put(0, most);
        }
        put(0, static_cast<unsigned>(count));
    }

    void put_bytes(std::span<const std::uint8_t> bytes) {
        for (std::size_t i = 0; i < bytes.size(); i += 7) {
            const auto length = static_cast<unsigned>(bytes.size() - i < 7 ? bytes.size() - i : 7);
            put(load_word(bytes, i) >> (word_bits - (8 * length)), 8 * length);
        }
    }

    /// Pads with zeros to a multiple of `boundary` bits.
    void align(unsigned boundary = 8) {
        assert(boundary != 0 && "a bit_writer cannot align to a boundary of 0 bits");
        put_zeros((boundary - (position() % boundary)) % boundary);
    }

    /// The order in which the bytes not yet handed over will hold their bits.
    void set_order(bit_order order) noexcept { order_ = order; }

    /// Hands every whole byte to the sink.
    [[gnu::noinline]] void flush() {
        const std::span<std::uint8_t> bytes{block_.data(), head_.next};
        if (order_ == bit_order::lsb_first) {
            detail::reverse_bits_in_bytes(bytes);
        }
        if (deliver_ != nullptr && !bytes.empty()) {
            if (const status taken = deliver_(sink_, bytes); !taken) {
                fail(taken.error());
                deliver_ = nullptr;
            }
        }
        delivered_ += bytes.size();
        head_.next = block_.data();
    }

    /// Pads the last byte with zeros and hands it over. Returns the first failure, be it the sink's
    /// or one given to `fail`.
    status finish() {
        align();
        flush();
        return status_;
    }

    /// Bits written so far.
    [[nodiscard]] std::uint64_t position() const noexcept { return position_of(head_); }

    /// A stage calls this when its run-time values or its input cannot be coded.
    void fail(const error& failure) noexcept {
        if (status_) {
            status_ = failure;
        }
    }

    /// Whether someone wants `add_entropy` called. Only `measure` does, so coding never pays.
    [[nodiscard]] bool metering() const noexcept { return entropy_ != nullptr; }
    /// Reports the entropy, in bits, of what the calling stage codes.
    void add_entropy(double bits) noexcept {
        if (metering()) {
            *entropy_ += bits;
            metered_ = true;
        }
    }
    /// Adds what stages report to `*total` from now on; null stops that. Returns the former total.
    double* meter_into(double* total) noexcept {
        double* const former = entropy_;
        entropy_ = total;
        return former;
    }
    /// Whether any stage has reported an entropy.
    [[nodiscard]] bool metered() const noexcept { return metered_; }

private:
    friend detail::local_writer;
    friend detail::trial_stream;
    static constexpr std::size_t block_bytes = 1024;

    /// For a call of `put` that breaks its contract. One that does no harm may pass, since programs
    /// written against release 1.0 may rely on that. It stands apart so that `put` is still
    /// inlined.
    [[gnu::cold, gnu::noinline]] void
    assert_harmless([[maybe_unused]] word bits, [[maybe_unused]] unsigned length) const noexcept {
        assert(has_room_for(length) && "bit_writer::put writes at most 56 bits");
        assert(!spoils_stream(bits >> length) &&
               "bit_writer::put was given a value that does not fit in its length");
    }

    /// Whether `length` bits happen to fit in a word beside the unfinished byte.
    [[nodiscard]] bool has_room_for(unsigned length) const noexcept {
        return length < word_bits && head_.count + length <= word_bits;
    }

    /// Whether the bits of a value beyond its length would change the unfinished byte of a stream
    /// that is kept.
    [[nodiscard]] bool spoils_stream(word excess) const noexcept {
        const word unfinished = (word{1} << head_.count) - 1;
        return (excess & unfinished & ~head_.pending) != 0 && deliver_ != nullptr && status_;
    }

    [[nodiscard]] std::uint64_t position_of(const detail::write_head& head) const noexcept {
        return (8 * (delivered_ + static_cast<std::size_t>(head.next - block_.data()))) +
               head.count;
    }

    detail::write_head head_;
    void* sink_ = nullptr;
    status (*deliver_)(void*, std::span<const std::uint8_t>) = nullptr;
    std::uint64_t delivered_ = 0;
    double* entropy_ = nullptr;
    status status_;
    bit_order order_ = bit_order::msb_first;
    bool metered_ = false;
    std::array<std::uint8_t, block_bytes + sizeof(word)> block_{};
};

namespace detail {

/// Takes over a writer for the length of a hot loop. Being a local object, it stays in registers,
/// where the writer's own state would be reloaded after every byte stored.
class local_writer {
public:
    explicit local_writer(bit_writer& out) noexcept : head_(out.head_), out_(&out) {}
    local_writer(const local_writer&) = delete;
    local_writer& operator=(const local_writer&) = delete;
    ~local_writer() { out_->head_ = head_; }

    /// As `bit_writer::put`, without its assertions.
    void put(word bits, unsigned length) {
        head_.put(bits, length);
        if (head_.next >= out_->block_.data() + bit_writer::block_bytes) [[unlikely]] {
            out_->head_.next = head_.next;
            head_.next = out_->block_.data();
            out_->flush();
        }
    }

    /// Gives the writer back for one call of `work`. A function that is not inlined takes it this
    /// way, since a reference to this object would force it out of the registers.
    template <std::invocable<bit_writer&> Work>
    void lend(Work work) {
        out_->head_ = head_;
        work(*out_);
        head_ = out_->head_;
    }

    [[nodiscard]] std::uint64_t position() const noexcept { return out_->position_of(head_); }

private:
    write_head head_;
    bit_writer* out_;
};

/// `out.put` without its assertions, for a code whose words fit their lengths whatever the value.
inline void put_fitting(bit_writer& out, word bits, unsigned length) {
    local_writer{out}.put(bits, length);
}

/// A `bit_writer`, or the `local_writer` that stands in for one.
template <class Writer>
concept code_writer = requires(Writer& out) { out.put(word{}, 0U); };

} // namespace detail

} // namespace pelpipe
