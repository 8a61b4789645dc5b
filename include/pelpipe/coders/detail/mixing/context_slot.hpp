#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// An entry of a hash table: the adaptive probability of a one in one context. After each bit,
///
///     probability += (bit - probability) / (count + 1.4)
///
/// which is a running mean at first, and an exponential one once `count` has reached its limit.
struct context_slot {
    std::uint16_t probability = 0; ///< With 16 fraction bits. It means nothing while `count` is 0.
    std::uint8_t count = 0;        ///< The bits seen in this context, up to `max_count`.
    std::uint8_t checksum = 0;     ///< Of the context that has the slot.

    /// Gives the slot to a context, evicting any other. Returns 1 if the context was here already,
    /// and otherwise 0. It has no branch, since hits cannot be predicted.
    int claim(std::uint8_t own_checksum) noexcept {
        const int hit = static_cast<int>(checksum == own_checksum) & static_cast<int>(count != 0);
        count = static_cast<std::uint8_t>(count * hit);
        checksum = own_checksum;
        return hit;
    }

    /// The slot after a bit whose `target_probability` is `target`. A new context starts from
    /// `prior`.
    [[nodiscard]] context_slot updated(std::int32_t target, std::int32_t prior) const noexcept {
        const std::int32_t before = count == 0 ? prior : probability;
        const std::int32_t error = target - before;
        const std::int32_t change = ((error * rates[count]) + (rate_one / 2)) >> rate_bits;
        return {static_cast<std::uint16_t>(before + change),
                static_cast<std::uint8_t>(std::min<std::size_t>(count + 1U, max_count)), checksum};
    }

private:
    // Tuned in the trials that presets/archive.hpp describes.
    static constexpr std::size_t max_count = 40;
    static constexpr std::int32_t count_offset_in_tenths = 14;

    /// The most fraction bits with which a rate times a 16-bit error fits 31 bits.
    static constexpr int rate_bits = 15;
    static constexpr std::int32_t rate_one = 1 << rate_bits;

    /// The learning rate for each count.
    static constexpr auto rates = [] {
        std::array<std::int32_t, max_count + 1> all{};
        for (std::int32_t tenths = count_offset_in_tenths; std::int32_t& rate : all) {
            rate = 10 * rate_one / tenths;
            tenths += 10;
        }
        return all;
    }();
};

} // namespace pelpipe::detail
