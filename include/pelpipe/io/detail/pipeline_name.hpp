#pragma once

#include <pelpipe/core/error.hpp>

#include <string_view>

namespace pelpipe::detail {

/// Whether a .pel file and a carrier tag can hold this name.
constexpr bool is_pipeline_name(std::string_view name) noexcept {
    for (const char c : name) {
        if (c <= ' ' || c > '~') {
            return false;
        }
    }
    return !name.empty() && name.size() <= 255;
}

inline constexpr error bad_pipeline_name{
    errc::invalid_argument,
    "a pipeline's name is 1 to 255 printable ASCII characters, with no space"};

} // namespace pelpipe::detail
