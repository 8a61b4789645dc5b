#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane.hpp>

#include <cstdint>
#include <variant>

namespace pelpipe {

enum class picture_type : std::uint8_t { bilevel, gray };

using any_view = std::variant<bilevel_view, gray_view>;
using any_image = std::variant<bilevel_image, gray_image>;

inline any_view view_of(const any_image& image) noexcept {
    if (const auto* bilevel = std::get_if<bilevel_image>(&image)) {
        return bilevel->view();
    }
    return std::get_if<gray_image>(&image)->view();
}
any_view view_of(const any_image&& image) = delete;

inline extent size_of(const any_view& picture) noexcept {
    const auto* bilevel = std::get_if<bilevel_view>(&picture);
    return bilevel != nullptr ? bilevel->size() : std::get_if<gray_view>(&picture)->size();
}

} // namespace pelpipe
