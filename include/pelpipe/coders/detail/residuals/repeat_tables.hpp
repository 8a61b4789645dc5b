#pragma once

#include <pelpipe/bits/detail/prefetch.hpp>
#include <pelpipe/coders/detail/mixing/context_hash.hpp>
#include <pelpipe/coders/sample_context.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// The last two different samples that came in one context.
struct repeat_slot {
    std::array<std::uint16_t, 2> samples{}; ///< The latest first. They are equal until two came.
    std::uint8_t run = 0;                   ///< How often the latest came in a row. 0 if none did.
    std::uint8_t checksum = 0;

    static constexpr std::size_t states = 17;

    /// How far the slot can be trusted: 0 if it is empty, and otherwise by its run and whether it
    /// has ever been wrong.
    [[nodiscard]] std::size_t state() const noexcept {
        const auto length = static_cast<std::size_t>(std::bit_width(run));
        return (2 * length) - std::min<std::size_t>(length, samples[0] == samples[1] ? 1 : 0);
    }

    /// Gives the slot to a context, and empties it if another had it. Neither this nor `learn`
    /// branches, since in a photograph the outcome cannot be predicted.
    void claim(std::uint8_t own_checksum) noexcept {
        run = static_cast<std::uint8_t>(run * int{checksum == own_checksum});
        checksum = own_checksum;
    }

    void learn(std::uint16_t sample) noexcept {
        const std::size_t again = sample == samples[0] ? 1 : 0;
        const std::array<std::uint16_t, 2> other{sample, samples[again]};
        samples = {sample, other[run != 0 ? 1 : 0]};
        run = static_cast<std::uint8_t>(std::min<std::size_t>((run * again) + 1, 0xFF));
    }
};

/// A hash table of `repeat_slot`s for each context.
template <sample_context... Contexts>
class repeat_tables {
public:
    static constexpr std::size_t size = sizeof...(Contexts);
    static constexpr int reach = std::max({0, int{Contexts::reach}...});

    /// A table has up to a slot for every four pels.
    explicit repeat_tables(std::uint64_t pels)
        : index_bits_(
              std::clamp(static_cast<unsigned>(std::bit_width(pels / 8)), min_bits, max_bits)) {}

    void start_channel() { slots_.assign(size << index_bits_, {}); }

    /// Has the cache fetch the slots of the pel that comes next.
    void expect([[maybe_unused]] const sample_window& s) noexcept {
        const std::array<word, size> contexts{static_cast<word>(Contexts{}(s))...};
        for (std::size_t i = 0; i < size; ++i) {
            places_[i] = (i << index_bits_) + hash_index(contexts[i], index_bits_);
            checksums_[i] = hash_checksum(contexts[i]);
            prefetch(&slots_[places_[i]]);
        }
        expected_ = true;
    }

    /// Finds the pel's slots, and empties any that another context had.
    void look_up(const sample_window& s) noexcept {
        if (!expected_) {
            expect(s);
        }
        expected_ = false;
        for (std::size_t i = 0; i < size; ++i) {
            found_[i] = slots_[places_[i]];
            found_[i].claim(checksums_[i]);
        }
    }

    const repeat_slot& operator[](std::size_t table) const noexcept { return found_[table]; }

    void learn(int sample) noexcept {
        for (std::size_t i = 0; i < size; ++i) {
            repeat_slot slot = found_[i];
            slot.learn(static_cast<std::uint16_t>(sample));
            slots_[places_[i]] = slot;
        }
    }

private:
    // Tuned in the trials that presets/lossless.hpp describes.
    static constexpr unsigned min_bits = 13;
    static constexpr unsigned max_bits = 16;

    unsigned index_bits_;
    std::vector<repeat_slot> slots_; ///< The tables, one after another.
    std::array<std::size_t, size> places_{};
    std::array<std::uint8_t, size> checksums_{};
    std::array<repeat_slot, size> found_{};
    bool expected_ = false; ///< Whether the places are already those of the next pel.
};

} // namespace pelpipe::detail
