#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/core/plane.hpp>
#include <pelpipe/core/result.hpp>

#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

namespace detail {

/// What a stage lets a predictor read, for the assertions of `sample_window`.
struct window_bounds {
    const std::uint8_t* centre = nullptr; ///< The pel being predicted.
    int reach = -1;                       ///< Negative for no bounds.
};

} // namespace detail

/// What a predictor sees: the samples that the decoder has already rebuilt around pel (x, y).
struct sample_window {
    const std::uint8_t* here = nullptr;
    std::ptrdiff_t stride = 0;
    std::size_t x = 0;
    std::size_t y = 0;
    /// Set by the stages. A window that is built without it, or whose `here` has been moved, is
    /// not checked.
    detail::window_bounds bounds{};

    /// The sample `dx` to the right and `dy` down, as in `pel_offset`. It comes earlier in the
    /// scan, and neither distance is more than the predictor's `reach`.
    constexpr int operator()(int dx, int dy) const noexcept {
        if (bounds.reach >= 0 && bounds.centre == here) {
            assert((dy < 0 || (dy == 0 && dx < 0)) && "the predictor reads ahead of the scan");
            assert(-dy <= bounds.reach && -dx <= bounds.reach && dx <= bounds.reach &&
                   "the predictor reads beyond its reach");
        }
        return here[dx + (dy * stride)];
    }
};

namespace detail {

/// A window that asserts that each read is of an earlier sample within `reach`. Where the offsets
/// are constants, the compiler removes the checks.
constexpr sample_window bounded_window(const std::uint8_t* here, std::ptrdiff_t stride,
                                       std::size_t x, std::size_t y, int reach) noexcept {
    return {here, stride, x, y, {here, reach}};
}

} // namespace detail

/// Guesses a sample from its window. The stage brings the guess into 0 to 255.
template <class Predictor>
concept untrained_sample_predictor = requires(const Predictor& self, sample_window window) {
    requires Predictor::reach >= 0;
    { self(window) } -> std::convertible_to<int>;
};

/// Is fitted to each picture. `train` writes what the decoder needs and returns the predictor to
/// use; `read` returns the same predictor from those bits.
template <class Predictor>
concept trained_sample_predictor =
    requires(const Predictor& self, gray_view picture, bit_writer& out, bit_reader& in) {
        { self.train(picture, out) } -> untrained_sample_predictor;
        { self.read(in) } -> std::same_as<result<decltype(self.train(picture, out))>>;
    };

template <class Predictor>
concept sample_predictor =
    untrained_sample_predictor<Predictor> || trained_sample_predictor<Predictor>;

} // namespace pelpipe
