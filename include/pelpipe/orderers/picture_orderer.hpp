#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/result.hpp>

#include <concepts>
#include <cstddef>

namespace pelpipe {

/// Rearranges a whole two-level picture into another of the same size, and back. Both functions set
/// every pel of `to`, which does not overlap `from`.
template <class Orderer>
concept picture_orderer =
    requires(const Orderer& orderer, bilevel_view from, mutable_bilevel_view to) {
        orderer.reorder(from, to);
        orderer.restore(from, to);
    };

/// A picture orderer that keeps each pel in its band of lines. `for_width` gives an orderer that
/// takes any number of bands at a time, of which only the picture's last may be short, and that
/// also works in place.
template <class Orderer>
concept band_orderer =
    picture_orderer<Orderer> && requires(const Orderer& orderer, std::size_t width) {
        { orderer.for_width(width) } -> picture_orderer;
        { orderer.for_width(width).band_height() } -> std::same_as<std::size_t>;
    };

/// Is fitted to each picture. `train` writes what the decoder needs and returns the orderer to use;
/// `read` returns the same orderer from those bits.
template <class Orderer>
concept trained_picture_orderer =
    requires(const Orderer& orderer, bilevel_view picture, bit_writer& out, bit_reader& in) {
        { orderer.train(picture, out) } -> picture_orderer;
        {
            orderer.read(in, picture.size())
        } -> std::same_as<result<decltype(orderer.train(picture, out))>>;
    };

} // namespace pelpipe
