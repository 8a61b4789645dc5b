#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane.hpp>

#include <vector>

/// The pictures that the benchmarks run on. Each function throws if its source is absent.
namespace pelpipe::bench {

/// The eight CCITT pages.
std::vector<bilevel_image> ccitt_corpus();
/// The four photographs.
std::vector<gray_image> photo_corpus();
/// The photographs at twice their size, with a 4x4 ordered dither.
std::vector<bilevel_image> halftone_corpus();
/// The CCITT pages enlarged from 200 to 300 dpi.
std::vector<bilevel_image> fine_corpus();
/// Eight white pages.
std::vector<bilevel_image> blank_corpus();
/// Every fourth strip of 64 pels across the CCITT pages, each as a picture.
std::vector<bilevel_image> strip_corpus();

} // namespace pelpipe::bench
