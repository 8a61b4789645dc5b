#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/core/plane.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

enum class pel_class : std::uint8_t { white, black, gray };

/// A page's pels, sorted into two-level and gray ones.
struct segmentation {
    bilevel_image gray;       ///< 1 where a pel needs many levels.
    bilevel_image black;      ///< 1 where a pel that is not gray is black.
    std::uint8_t ink = 0;     ///< What a black pel comes back as.
    std::uint8_t paper = 255; ///< What a white one does.

    segmentation() = default;
    /// All white.
    explicit segmentation(extent size) : gray(size), black(size) {}

    [[nodiscard]] pel_class operator()(std::size_t x, std::size_t y) const noexcept {
        if (gray(x, y)) {
            return pel_class::gray;
        }
        return black(x, y) ? pel_class::black : pel_class::white;
    }

    /// The classes as a picture: black is 0, gray 128 and white 255.
    [[nodiscard]] gray_image picture() const {
        gray_image shown{gray.size(), 255};
        for (std::size_t y = 0; y < shown.height(); ++y) {
            for (std::size_t x = 0; x < shown.width(); ++x) {
                if (const pel_class kind = (*this)(x, y); kind != pel_class::white) {
                    shown(x, y) = kind == pel_class::gray ? 128 : 0;
                }
            }
        }
        return shown;
    }
};

/// Classifies every pel of a page. Only the encoder runs it.
template <class Segmenter>
concept segmenter = requires(const Segmenter& self, gray_view page) {
    { self.classify(page) } -> std::same_as<segmentation>;
};

namespace detail {

template <class Segmenter>
concept checked_segmenter =
    segmenter<Segmenter> || slip_among<Segmenter, member::classify(gray_view)>;

} // namespace detail

} // namespace pelpipe
