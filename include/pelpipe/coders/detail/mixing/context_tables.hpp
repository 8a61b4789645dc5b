#pragma once

#include <pelpipe/bits/detail/prefetch.hpp>
#include <pelpipe/coders/detail/mixing/context_hash.hpp>
#include <pelpipe/coders/detail/mixing/learning.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// A hash table for each of a decision's contexts. A slot holds the adaptive probability of a one
/// in one context, the `hash_checksum` of that context, and how many bits it has seen there:
///
///     bit 31               16 15       8 7        0
///         |   probability    | checksum |  count   |
///
/// After each bit,
///
///     probability += (bit - probability) / (count + 1.4)
///
/// which is a running mean at first, and an exponential one once `count` has reached its limit.
///
/// A decision takes four steps: `set_context` for every table, `read_slots`, `predict` and `learn`.
/// The first may come before the last decision's `learn`. The sums take a lane for each table and
/// have no branch, so that compilers turn them into vector code.
template <std::size_t Contexts>
class context_tables {
public:
    static constexpr std::size_t lanes = padded_with_bias(Contexts);
    using logits = std::array<std::int32_t, lanes>;
    using limits = std::array<context_limit, Contexts>;

    /// Each table has 2^`index_bits` slots.
    context_tables(unsigned index_bits, const limits& known)
        : index_shift_(word_bits - index_bits) {
        // Contexts that never share a slot may as well lie side by side, in far fewer cache lines.
        const auto in_order = [&](std::size_t i) { return known[i].never_collide(index_bits); };
        std::array<std::size_t, Contexts + 1> starts{};
        for (std::size_t i = 0; i < Contexts; ++i) {
            const word size = in_order(i) ? known[i].value + 1 : word{1} << index_bits;
            starts[i + 1] = starts[i] + static_cast<std::size_t>(size);
        }
        slots_.resize(starts.back());
        for (std::size_t i = 0; i < Contexts; ++i) {
            tables_[i] = &slots_[starts[i]];
            multipliers_[i] = in_order(i) ? word{1} << index_shift_ : golden_multiplier;
        }
        places_.fill(&spare_);
        for (std::int32_t count = 0; count <= max_count; ++count) {
            pace_for_count_[static_cast<std::size_t>(count)] = pace_for(count);
        }
    }
    context_tables(const context_tables&) = delete;
    context_tables& operator=(const context_tables&) = delete;
    ~context_tables() = default;

    /// Finds the context's slot, and has the cache fetch it.
    [[gnu::always_inline]] void set_context(std::size_t table, word context) noexcept {
        if (context == no_context) {
            next_places_[table] = &spare_;
            return;
        }
        const word hash = hash_of(context, multipliers_[table]);
        slot* const place = tables_[table] + (hash >> index_shift_);
        prefetch(place);
        next_places_[table] = place;
        next_checksums_[table] = static_cast<slot>(hash >> checksum_place);
    }

    [[gnu::always_inline]] void read_slots() noexcept {
#pragma GCC unroll 16
        for (std::size_t i = 0; i < Contexts; ++i) {
            slot* const place = next_places_[i];
            places_[i] = place;
            if (place == &spare_) {
                found_[i] = 0;
            } else {
                const slot held = *place;
                found_[i] = held;
                predictions_[i] = stretch_(static_cast<std::uint16_t>(held >> probability_shift));
                paces_[i] = pace_for_count_[held & count_mask];
            }
        }
    }

    /// Sets the `inputs`. Returns the number of hits: contexts that already have their slots.
    [[gnu::always_inline]] std::size_t predict() noexcept {
        std::int32_t hits = 0;
#pragma GCC unroll 4
        for (std::size_t i = 0; i < lanes; ++i) {
            checksums_[i] = (next_checksums_[i] << checksum_shift) & low_half;
            // The right checksum leaves just the count, which is 0 only in an empty slot.
            const auto rest = static_cast<std::int32_t>((found_[i] & low_half) ^ checksums_[i]);
            is_hit_[i] = mask_of(rest > 0) & mask_of(rest >> checksum_shift == 0);
            inputs_[i] = (predictions_[i] & is_hit_[i]) | bias[i];
            hits -= is_hit_[i];
        }
        return static_cast<std::size_t>(hits);
    }

    /// The logit of each hit, and 0 for each other context. The last is a bias.
    [[nodiscard]] const logits& inputs() const noexcept { return inputs_; }

    /// `target` is the bit's `target_probability`. A new context evicts any other from its slot,
    /// and starts from `prior`.
    [[gnu::always_inline]] void learn(std::int32_t target, std::int32_t prior) noexcept {
        std::array<slot, lanes> updated;
#pragma GCC unroll 4
        for (std::size_t i = 0; i < lanes; ++i) {
            const auto held = static_cast<std::int32_t>(found_[i] >> probability_shift);
            const std::int32_t before = (held & is_hit_[i]) | (prior & ~is_hit_[i]);
            const std::int32_t pace = (paces_[i] & is_hit_[i]) | (first_pace & ~is_hit_[i]);
            const std::int32_t rate = pace >> rate_shift;
            const std::int32_t change = ((rate * (target - before)) + (rate_one / 2)) >> rate_bits;
            updated[i] = (static_cast<slot>(before + change) << probability_shift) | checksums_[i] |
                         (static_cast<slot>(pace) & low_half);
        }
#pragma GCC unroll 16
        for (std::size_t i = 0; i < Contexts; ++i) {
            *places_[i] = updated[i];
        }
    }

private:
    using slot = std::uint32_t;
    static constexpr slot count_mask = 0xFF;
    static constexpr slot low_half = 0xFFFF;
    static constexpr int checksum_shift = 8;
    static constexpr int probability_shift = 16;

    // Tuned in the trials that presets/archive.hpp describes.
    static constexpr std::int32_t max_count = 40;
    static constexpr std::int32_t count_offset_in_tenths = 14;

    /// The most fraction bits with which a rate times a 16-bit error fits 31 bits.
    static constexpr int rate_bits = 15;
    static constexpr std::int32_t rate_one = 1 << rate_bits;

    /// A pace is what follows from a count: the learning rate, and in the low half the next count.
    static constexpr int rate_shift = 16;
    static constexpr std::int32_t pace_for(std::int32_t count) noexcept {
        const std::int32_t rate = 10 * rate_one / ((10 * count) + count_offset_in_tenths);
        return (rate << rate_shift) | std::min(count + 1, max_count);
    }
    static constexpr std::int32_t first_pace = pace_for(0);

    static constexpr logits bias = [] {
        logits all{};
        all.back() = logit_one;
        return all;
    }();

    // A lane for each context of the decision.
    alignas(vector_bytes) std::array<slot, lanes> next_checksums_{}; ///< In the low bytes.
    std::array<slot, lanes> checksums_{};                            ///< As in a slot.
    std::array<slot, lanes> found_{};
    std::array<std::int32_t, lanes> paces_{};
    std::array<std::int32_t, lanes> is_hit_{}; ///< A `mask_of` for each.
    logits predictions_{};
    logits inputs_{};
    std::array<slot*, Contexts> next_places_{};
    std::array<slot*, Contexts> places_{};

    std::array<slot*, Contexts> tables_{};
    std::array<word, Contexts> multipliers_{};
    std::size_t index_shift_;
    std::vector<slot> slots_; ///< The tables, one after another.
    slot spare_ = 0;          ///< Takes what is learnt for `no_context`.
    std::array<std::int32_t, max_count + 1> pace_for_count_{};
    stretch_table stretch_;
};

} // namespace pelpipe::detail
