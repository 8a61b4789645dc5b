#pragma once

#include <cstdint>
#include <span>

namespace pelpipe::detail {

/// Sixteen bits of the FNV-1a hash of something that is not sent, but that both ends must have.
class fingerprint {
public:
    static constexpr unsigned bits = 16;

    constexpr fingerprint() noexcept = default;
    constexpr explicit fingerprint(std::span<const std::uint8_t> bytes) noexcept {
        add_bytes(bytes);
    }

    constexpr void add_bytes(std::span<const std::uint8_t> bytes) noexcept {
        for (const std::uint8_t byte : bytes) {
            mix(byte);
        }
    }

    /// Adds the low four bytes of `number`, the lowest first.
    constexpr void add(std::int64_t number) noexcept {
        for (unsigned shift = 0; shift < 32; shift += 8) {
            mix(static_cast<std::uint8_t>(number >> shift));
        }
    }

    [[nodiscard]] constexpr std::uint32_t value() const noexcept {
        return (hash_ >> bits) ^ (hash_ & 0xFFFF);
    }

private:
    constexpr void mix(std::uint8_t byte) noexcept { hash_ = (hash_ ^ byte) * 0x01000193U; }

    std::uint32_t hash_ = 0x811C9DC5;
};

/// The fixed pseudorandom questions whose answers make a policy's fingerprint. They are part of the
/// format of the streams.
class probe_noise {
public:
    /// How many a policy is asked, where it cannot be asked everything.
    static constexpr unsigned questions = 1024;

    /// `bound` is not 0.
    constexpr std::uint32_t below(std::uint64_t bound) noexcept {
        state_ = (state_ * 6364136223846793005U) + 1442695040888963407U;
        return static_cast<std::uint32_t>((state_ >> 32) % bound);
    }

    constexpr void fill(std::span<std::uint8_t> bytes) noexcept {
        for (std::uint8_t& byte : bytes) {
            byte = static_cast<std::uint8_t>(below(256));
        }
    }

private:
    std::uint64_t state_ = 0;
};

} // namespace pelpipe::detail
