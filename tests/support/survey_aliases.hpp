#pragma once

#include <catalogue.hpp>
#include <pelpipe/core/plane.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

/// The survey's aliases by name, as the catalogue has compiled them.
namespace pelpipe::support {

inline const any_pipeline& survey_alias(std::string_view name) {
    const any_pipeline* found = find_pipeline(catalogue(), "survey-" + std::string{name});
    if (found == nullptr) {
        throw std::invalid_argument("the catalogue has no survey-" + std::string{name});
    }
    return *found;
}

inline measurement survey_figures(std::string_view name, gray_view picture) {
    return *survey_alias(name).measure(picture);
}

inline std::vector<std::uint8_t> survey_stream(std::string_view name, gray_view picture) {
    return *survey_alias(name).encode(picture);
}

inline gray_image survey_picture(std::string_view name, const std::vector<std::uint8_t>& stream,
                                 extent size) {
    return std::get<gray_image>(*survey_alias(name).decode(stream, size, {}));
}

inline gray_image through_survey(std::string_view name, gray_view picture) {
    return survey_picture(name, survey_stream(name, picture), picture.size());
}

/// The picture whose sample at (x, y) is `sample(x, y)`.
template <std::invocable<int, int> Sample>
gray_image painted(extent size, Sample sample) {
    gray_image picture{size};
    for (std::size_t y = 0; y < size.height; ++y) {
        for (std::size_t x = 0; x < size.width; ++x) {
            picture(x, y) =
                static_cast<std::uint8_t>(sample(static_cast<int>(x), static_cast<int>(y)));
        }
    }
    return picture;
}

} // namespace pelpipe::support
