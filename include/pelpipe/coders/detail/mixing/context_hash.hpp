#pragma once

#include <pelpipe/bits/word.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

/// A context of the mixing coder is any 64-bit number. These functions build such numbers and turn
/// them into places in a table. Collisions shape the stream, so no constant here can change.
namespace pelpipe::detail {

/// In place of a context, from a model that has nothing to say about this decision.
inline constexpr word no_context = ~word{0};

/// Puts the `Bits` bits of `field` at the end of a context. Nothing is lost while they fit.
template <unsigned Bits>
constexpr word append_bits(word context, word field) noexcept {
    return (context << Bits) | field;
}

/// One context from two of any size. The constants only have to stir the bits, and the multiplier
/// is odd so that it loses none.
constexpr word hash_combine(word context, word more) noexcept {
    constexpr int rotation = 29;
    constexpr word multiplier = 0xD6E8FEB86659FD93U;
    return (std::rotl(context, rotation) * multiplier) + more;
}

/// Fibonacci hashing, whose leading bits are the best mixed.
inline constexpr word golden_multiplier = 0x9E3779B97F4A7C15U; // 2^64 divided by the golden ratio.
constexpr word hash_of(word context, word multiplier = golden_multiplier) noexcept {
    return (context + 1) * multiplier;
}

/// The place of a context in a table of 2^`index_bits` entries.
constexpr std::size_t hash_index(word context, unsigned index_bits) noexcept {
    return static_cast<std::size_t>(hash_of(context) >> (word_bits - index_bits));
}

/// A value that all of a model's contexts are known to be below.
struct context_limit {
    word value = no_context;

    /// Whether no two of them have one `hash_index`. The golden ratio keeps the hashes of n
    /// consecutive numbers more than 0.38 / n of their whole range apart.
    [[nodiscard]] constexpr bool never_collide(unsigned index_bits) const noexcept {
        return value <= (word{1} << index_bits) / 4;
    }
};

/// It goes by the exact type, since a model derived from another may have wider contexts.
template <class Model>
inline constexpr context_limit limit_of{};

/// Eight other bits of the hash, which tell apart most contexts that share a place.
inline constexpr unsigned checksum_place = 32;
constexpr std::uint8_t hash_checksum(word context) noexcept {
    return static_cast<std::uint8_t>(hash_of(context) >> checksum_place);
}

/// The size of a hash table for up to so many `decisions`, as a power of two. A small picture gets
/// an entry for each. A large one gets an entry for every 32, because few of its pels are mixed
/// and a table that fits the cache is much faster.
constexpr unsigned index_bits_for(std::uint64_t decisions) noexcept {
    // Tuned in the trials that presets/archive.hpp describes.
    constexpr int min_bits = 8;
    constexpr int small_picture_bits = 16;
    constexpr int decisions_per_entry_bits = 5;
    constexpr int max_bits = 20;
    const auto bits = static_cast<int>(std::bit_width(decisions));
    const int wanted =
        std::max(std::min(bits, small_picture_bits), bits - decisions_per_entry_bits);
    return static_cast<unsigned>(std::clamp(wanted, min_bits, max_bits));
}

} // namespace pelpipe::detail
