#pragma once

#include <pelpipe/bits/detail/fingerprint.hpp>
#include <pelpipe/core/multichannel_format.hpp>
#include <pelpipe/filters/reversible_colour_transform.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

/// A colour transform at work on rows, as `multichannel_view::read_row` gives them.
namespace pelpipe::detail {

using colour_samples = std::array<int, 3>;

template <class Transform>
concept loss_tolerant = requires { requires Transform::tolerates_loss; };

/// Modulo `levels`. Few samples wrap, so the test saves nearly every division.
constexpr int wrapped(int sample, int levels) noexcept {
    return sample >= 0 && sample < levels ? sample : ((sample % levels) + levels) % levels;
}

constexpr colour_samples wrapped(colour_samples pel, int levels) noexcept {
    return {wrapped(pel[0], levels), wrapped(pel[1], levels), wrapped(pel[2], levels)};
}

/// Replaces each colour with `change(colour, levels)`. Gray and alpha stay as they are.
template <std::invocable<colour_samples, int> Change>
void change_colours(std::span<std::uint16_t> row, multichannel_format format, Change change) {
    if (format.channels < 3) {
        return;
    }
    const int levels = static_cast<int>(format.maxval) + 1;
    for (std::size_t i = 0; i < row.size(); i += format.channels) {
        const colour_samples pel = change(colour_samples{row[i], row[i + 1], row[i + 2]}, levels);
        row[i] = static_cast<std::uint16_t>(pel[0]);
        row[i + 1] = static_cast<std::uint16_t>(pel[1]);
        row[i + 2] = static_cast<std::uint16_t>(pel[2]);
    }
}

/// False if the inverse would not bring the row back. A user's transform may be right for some
/// colours or depths only, and the encoder is the last to know the picture.
template <reversible_colour_transform Transform>
[[nodiscard]] bool transform_colours(const Transform& transform, std::span<std::uint16_t> row,
                                     multichannel_format format) {
    bool reversible = true;
    change_colours(row, format, [&](colour_samples pel, int levels) {
        const colour_samples sent = wrapped(transform.forward(pel, levels), levels);
        const colour_samples back = wrapped(transform.inverse(sent, levels), levels);
        reversible = reversible && back[0] == pel[0] && back[1] == pel[1] && back[2] == pel[2];
        return sent;
    });
    return reversible;
}

template <reversible_colour_transform Transform>
void restore_colours(const Transform& transform, std::span<std::uint16_t> row,
                     multichannel_format format) {
    change_colours(row, format, [&](colour_samples sent, int levels) {
        return wrapped(transform.inverse(sent, levels), levels);
    });
}

/// A `probe_of` any transform that has run-time values.
struct colour_probe {
    static constexpr const char* mismatch =
        "the colour transform has other values than the one that coded the picture";

    unsigned maxval;

    template <reversible_colour_transform Transform>
    fingerprint operator()(const Transform& transform) const {
        const int levels = static_cast<int>(maxval) + 1;
        probe_noise noise;
        const auto any_sample = [&] { return static_cast<int>(noise.below(maxval + 1)); };
        fingerprint answers;
        for (unsigned i = 0; i < probe_noise::questions; ++i) {
            const colour_samples sent{any_sample(), any_sample(), any_sample()};
            for (const int sample : wrapped(transform.inverse(sent, levels), levels)) {
                answers.add(sample);
            }
        }
        return answers;
    }
};

} // namespace pelpipe::detail
