#pragma once

#include "base/page_builder.hpp"
#include "pdf/pdf_image.hpp"

#include <algorithm>
#include <concepts>
#include <utility>
#include <vector>

/// Gives a PDF image's samples the colours that its palette or its Decode says.
namespace pelpipe::cli {

inline constexpr const char* surplus_data = "the data beyond the picture's last row is left out";

inline extent stated_size(const pdf_image& image) { return {image.width, image.height}; }

inline bool is_gray(pdf_rgb colour) { return colour[0] == colour[1] && colour[0] == colour[2]; }

inline bool is_gray_image(const pdf_image& image) {
    return image.components == 1 && std::ranges::all_of(image.palette, is_gray);
}

/// A page in a palette's colours. `indices_of(y, indices)` appends those that row `y` has.
template <std::invocable<std::size_t, std::vector<std::uint16_t>&> Indices>
page painted(extent size, const std::vector<pdf_rgb>& palette, const read_settings& wanted,
             Indices indices_of) {
    const unsigned channels = std::ranges::all_of(palette, is_gray) ? 1 : 3;
    page_builder builder{size, {channels, 255}, wanted};
    std::vector<std::uint16_t> indices;
    std::vector<std::uint16_t> samples;
    for (std::size_t y = 0; y < size.height; ++y) {
        indices.clear();
        indices_of(y, indices);
        samples.resize(indices.size() * channels);
        for (std::size_t x = 0; x < indices.size(); ++x) {
            std::copy_n(palette[indices[x]].begin(), channels, &samples[x * channels]);
        }
        builder.put(0, y, samples);
    }
    return std::move(builder).finish();
}

/// The page of an image whose data is its plain samples. What the data lacks is white.
page decode_pdf_samples(const pdf_image& image, const read_settings& wanted);

} // namespace pelpipe::cli
