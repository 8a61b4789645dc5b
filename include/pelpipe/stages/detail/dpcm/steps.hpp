#pragma once

#include <pelpipe/core/plane.hpp>
#include <pelpipe/quantizers/detail/quantizer_lookup.hpp>
#include <pelpipe/quantizers/detail/signed_outputs.hpp>
#include <pelpipe/quantizers/quantizer.hpp>

#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

/// What DPCM does at one pel, once it has a guess. A step is called as `step(guess, x, y)` and
/// returns the sample that both sides will predict from.
namespace pelpipe::detail {

template <class Step>
concept dpcm_step = std::invocable<const Step&, int, std::size_t, std::size_t>;

constexpr int clip_sample(int value) noexcept {
    const int floored = value < 0 ? 0 : value;
    return floored > 255 ? 255 : floored;
}

/// Gives a positional quantizer the face of a `quantizer_lookup`.
template <positional_quantizer Quantizer>
struct quantizer_calls {
    Quantizer source;

    [[nodiscard]] constexpr unsigned levels() const noexcept {
        return static_cast<unsigned>(source.levels());
    }
};

template <plain_quantizer Quantizer>
result<quantizer_lookup> make_ready(const Quantizer& source) noexcept {
    return quantizer_lookup::of(source);
}
template <positional_quantizer Quantizer>
    requires(!plain_quantizer<Quantizer>)
result<quantizer_calls<Quantizer>> make_ready(const Quantizer& source) {
    if (!is_level_count(static_cast<unsigned>(source.levels()))) {
        return unsound_quantizer;
    }
    return quantizer_calls<Quantizer>{source};
}

template <class Ready>
concept ready_quantizer = requires(const Ready& self) { self.levels(); };

constexpr int restore_at(const quantizer_lookup& table, unsigned level, std::size_t /*x*/,
                         std::size_t /*y*/) noexcept {
    return table.restore(level);
}
template <positional_quantizer Quantizer>
constexpr int restore_at(const quantizer_calls<Quantizer>& calls, unsigned level, std::size_t x,
                         std::size_t y) noexcept {
    return calls.source.restore(level, x, y);
}

constexpr const quantizer_lookup::choice& choose_at(const quantizer_lookup& table, int value,
                                                    std::size_t /*x*/, std::size_t /*y*/) noexcept {
    return table.choose(value);
}
template <positional_quantizer Quantizer>
constexpr quantizer_lookup::choice choose_at(const quantizer_calls<Quantizer>& calls, int value,
                                             std::size_t x, std::size_t y) noexcept {
    const auto wanted = static_cast<unsigned>(calls.source.quantize(value, x, y));
    const unsigned level = wanted < calls.levels() ? wanted : calls.levels() - 1;
    const int restored = restore_at(calls, level, x, y);
    // The decoder adds the whole value, so the encoder must lose none of it that counts.
    assert((modular_quantizer<Quantizer> || std::in_range<std::int16_t>(restored)) &&
           "the quantizer restores a value that does not fit 16 bits");
    return {static_cast<std::int16_t>(restored), static_cast<std::uint8_t>(level)};
}

template <bool Modular>
constexpr std::uint8_t rebuild(int guess, int restored) noexcept {
    return static_cast<std::uint8_t>(Modular ? guess + restored : clip_sample(guess + restored));
}

template <ready_quantizer Ready, bool Modular>
struct quantizing_step {
    const Ready* ready;
    gray_view samples;
    mutable_gray_view levels;

    std::uint8_t operator()(int guess, std::size_t x, std::size_t y) const noexcept {
        const auto& choice = choose_at(*ready, samples(x, y) - guess, x, y);
        const int restored = choice.restored;
        levels(x, y) = choice.level;
        return rebuild<Modular>(guess, restored);
    }
};

/// Turns levels into samples where they lie.
template <ready_quantizer Ready, bool Modular>
struct restoring_step {
    const Ready* ready;
    mutable_gray_view pels;

    std::uint8_t operator()(int guess, std::size_t x, std::size_t y) const noexcept {
        std::uint8_t& pel = pels(x, y);
        return pel = rebuild<Modular>(guess, restore_at(*ready, pel, x, y));
    }
};

/// Counts the errors that the predictor makes on the original samples.
struct counting_step {
    error_histogram* errors;
    gray_view samples;

    std::uint8_t operator()(int guess, std::size_t x, std::size_t y) const noexcept {
        const std::uint8_t sample = samples(x, y);
        ++(*errors)[sample - guess];
        return sample;
    }
};

} // namespace pelpipe::detail
