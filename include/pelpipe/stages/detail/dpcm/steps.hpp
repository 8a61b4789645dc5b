#pragma once

#include <pelpipe/core/plane.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>
#include <pelpipe/quantizers/detail/quantizer_lookup.hpp>
#include <pelpipe/quantizers/detail/signed_outputs.hpp>
#include <pelpipe/quantizers/quantizer.hpp>
#include <pelpipe/stages/detail/dpcm/running_quantizer.hpp>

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

/// One that carries something from each pel to the next.
template <class Step>
concept sequential_step = dpcm_step<Step> && requires { requires Step::in_scan_order; };

constexpr int clip_sample(int value) noexcept {
    const int floored = value < 0 ? 0 : value;
    return floored > 255 ? 255 : floored;
}

/// Guesses the pel of a window, does the step, and lets the predictor learn. Returns the sample.
template <untrained_sample_predictor Predictor, dpcm_step Step>
std::uint8_t code_pel(Predictor& predictor, const Step& step, const sample_window& window) {
    const int guess = std::as_const(predictor)(sample_window{window});
    const std::uint8_t rebuilt = step(clip_sample(guess), window.x, window.y);
    update_predictor(predictor, window, rebuilt);
    return rebuilt;
}

/// A positional quantizer. Its answers vary from pel to pel, so no `quantizer_lookup` can hold
/// them.
template <positional_quantizer Quantizer>
struct untabulated_quantizer {
    Quantizer source;

    [[nodiscard]] constexpr unsigned levels() const noexcept {
        return static_cast<unsigned>(source.levels());
    }
};

/// Checks a quantizer, and gives it the form that `choose_at` and `restore_at` take.
template <plain_quantizer Quantizer>
    requires(!adaptive_quantizer<Quantizer>)
result<quantizer_lookup> prepare_quantizer(const Quantizer& source) noexcept {
    return quantizer_lookup::of(source);
}
template <positional_quantizer Quantizer>
    requires(!plain_quantizer<Quantizer> && !adaptive_quantizer<Quantizer>)
result<untabulated_quantizer<Quantizer>> prepare_quantizer(const Quantizer& source) {
    if (!is_level_count(static_cast<unsigned>(source.levels()))) {
        return unsound_quantizer;
    }
    return untabulated_quantizer<Quantizer>{source};
}
template <adaptive_quantizer Quantizer>
result<running_quantizer<Quantizer>> prepare_quantizer(const Quantizer& source) {
    if (!is_level_count(static_cast<unsigned>(source.levels()))) {
        return unsound_quantizer;
    }
    return running_quantizer<Quantizer>{source};
}

template <class Quantizer>
concept prepared_quantizer = requires(const Quantizer& self) { self.levels(); };

template <prepared_quantizer Quantizer>
inline constexpr bool is_running = false;
template <adaptive_quantizer Quantizer>
inline constexpr bool is_running<running_quantizer<Quantizer>> = true;

constexpr int restore_at(const quantizer_lookup& table, unsigned level, std::size_t /*x*/,
                         std::size_t /*y*/) noexcept {
    return table.restore(level);
}
template <positional_quantizer Quantizer>
constexpr int restore_at(const untabulated_quantizer<Quantizer>& quantizer, unsigned level,
                         std::size_t x, std::size_t y) noexcept {
    return quantizer.source.restore(level, x, y);
}
template <adaptive_quantizer Quantizer>
int restore_at(running_quantizer<Quantizer>& quantizer, unsigned level, std::size_t x,
               std::size_t y) {
    return quantizer.restore(level, x, y);
}

constexpr const quantizer_lookup::choice& choose_at(const quantizer_lookup& table, int value,
                                                    std::size_t /*x*/, std::size_t /*y*/) noexcept {
    return table.choose(value);
}
template <positional_quantizer Quantizer>
constexpr quantizer_lookup::choice choose_at(const untabulated_quantizer<Quantizer>& quantizer,
                                             int value, std::size_t x, std::size_t y) noexcept {
    const auto wanted = static_cast<unsigned>(quantizer.source.quantize(value, x, y));
    const unsigned level = wanted < quantizer.levels() ? wanted : quantizer.levels() - 1;
    const int restored = restore_at(quantizer, level, x, y);
    // The decoder adds the whole value, so the encoder must lose none of it that counts.
    assert((modular_quantizer<Quantizer> || std::in_range<std::int16_t>(restored)) &&
           "the quantizer restores a value that does not fit 16 bits");
    return {static_cast<std::int16_t>(restored), static_cast<std::uint8_t>(level)};
}
template <adaptive_quantizer Quantizer>
quantizer_lookup::choice choose_at(running_quantizer<Quantizer>& quantizer, int value,
                                   std::size_t x, std::size_t y) {
    return quantizer.choose(value, x, y);
}

/// The guess plus the restored error: modulo 256, or else clipped.
template <bool Modular>
constexpr std::uint8_t rebuild(int guess, int restored) noexcept {
    return static_cast<std::uint8_t>(Modular ? guess + restored : clip_sample(guess + restored));
}

/// The encoder's step: stores the level of the error.
template <prepared_quantizer Quantizer, bool Modular>
struct quantizing_step {
    static constexpr bool in_scan_order = is_running<Quantizer>;

    Quantizer* quantizer;
    gray_view samples;
    mutable_gray_view levels;

    std::uint8_t operator()(int guess, std::size_t x, std::size_t y) const noexcept {
        const auto& choice = choose_at(*quantizer, samples(x, y) - guess, x, y);
        const int restored = choice.restored;
        levels(x, y) = choice.level;
        return rebuild<Modular>(guess, restored);
    }
};

/// The decoder's step: turns a level into a sample, in place.
template <prepared_quantizer Quantizer, bool Modular>
struct restoring_step {
    static constexpr bool in_scan_order = is_running<Quantizer>;

    Quantizer* quantizer;
    mutable_gray_view pels;

    std::uint8_t operator()(int guess, std::size_t x, std::size_t y) const noexcept {
        std::uint8_t& pel = pels(x, y);
        return pel = rebuild<Modular>(guess, restore_at(*quantizer, pel, x, y));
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
