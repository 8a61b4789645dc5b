#pragma once

#include <pelpipe/pipeline/fax_carrier.hpp>
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/pipeline/preset.hpp>

#include <concepts>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace pelpipe {

using any_view = std::variant<bilevel_view, gray_view>;
using any_image = std::variant<bilevel_image, gray_image>;

inline any_view view_of(const any_image& image) noexcept {
    if (const auto* bilevel = std::get_if<bilevel_image>(&image)) {
        return bilevel->view();
    }
    return std::get_if<gray_image>(&image)->view();
}

inline extent size_of(const any_view& picture) noexcept {
    const auto* bilevel = std::get_if<bilevel_view>(&picture);
    return bilevel != nullptr ? bilevel->size() : std::get_if<gray_view>(&picture)->size();
}

/// A pipeline chosen at run time. It costs one indirect call a picture.
struct any_pipeline {
    std::string_view name;
    std::string_view source;
    bool bilevel = true; ///< Otherwise it takes gray pictures.
    bool lossy = false;

    result<std::vector<std::uint8_t>> (*encode)(const any_view&) = nullptr;
    result<any_image> (*decode)(std::span<const std::uint8_t>, extent, const limits&) = nullptr;
    result<measurement> (*measure)(const any_view&) = nullptr;

    /// These three are set if the pipeline is `fax_compatible`.
    std::optional<fax_format> format;
    result<carried_picture> (*to_fax_page)(const any_view&) = nullptr;
    result<any_image> (*from_fax_page)(const carried_picture&, const limits&) = nullptr;
};

namespace detail {

template <picture_coder Pipeline>
struct erased {
    using view = view_for<Pipeline>;
    static constexpr bool bilevel = std::same_as<view, bilevel_view>;
    static constexpr error wrong_kind{errc::invalid_argument,
                                      bilevel ? "the pipeline takes two-level pictures"
                                              : "the pipeline takes gray pictures"};

    static result<any_image> to_any(result<image_for<Pipeline>> image) {
        if (!image) {
            return image.error();
        }
        return any_image{*std::move(image)};
    }

    static result<std::vector<std::uint8_t>> encode(const any_view& any) {
        const view* picture = std::get_if<view>(&any);
        vector_sink sink;
        const status done = picture != nullptr ? encode_to<Pipeline>(*picture, sink) : wrong_kind;
        if (!done) {
            return done.error();
        }
        return std::move(sink.bytes);
    }

    static result<any_image> decode(std::span<const std::uint8_t> coded, extent size,
                                    const limits& allowed) {
        return to_any(pelpipe::decode<Pipeline>(coded, size, allowed));
    }

    static result<measurement> measure(const any_view& any) {
        const view* picture = std::get_if<view>(&any);
        return picture != nullptr ? pelpipe::measure<Pipeline>(*picture) : wrong_kind;
    }

    static result<carried_picture> to_fax_page(const any_view& any) {
        const view* picture = std::get_if<view>(&any);
        return picture != nullptr ? pelpipe::to_fax_page<Pipeline>(*picture) : wrong_kind;
    }

    static result<any_image> from_fax_page(const carried_picture& carried, const limits& allowed) {
        return to_any(pelpipe::from_fax_page<Pipeline>(carried, allowed));
    }
};

} // namespace detail

/// Erases the type of a pipeline with default run-time values. The strings must outlive the result.
template <picture_coder Pipeline>
any_pipeline make_any_pipeline(std::string_view name, std::string_view source = {}) {
    using erased = detail::erased<Pipeline>;
    any_pipeline any{.name = name,
                     .source = source,
                     .bilevel = erased::bilevel,
                     .lossy = lossy_policy<Pipeline>,
                     .encode = &erased::encode,
                     .decode = &erased::decode,
                     .measure = &erased::measure,
                     .format = std::nullopt};
    if constexpr (fax_compatible<Pipeline>) {
        any.format = detail::last_coder<Pipeline>::format;
        any.to_fax_page = &erased::to_fax_page;
        any.from_fax_page = &erased::from_fax_page;
    }
    return any;
}

template <detail::named_preset... Presets>
std::vector<any_pipeline> make_any_pipelines(preset_list<Presets...> /*list*/) {
    return {make_any_pipeline<typename Presets::type>(Presets::name, Presets::source)...};
}

/// The pipeline of that name, or null.
inline const any_pipeline* find_pipeline(std::span<const any_pipeline> pipelines,
                                         std::string_view name) noexcept {
    for (const any_pipeline& candidate : pipelines) {
        if (candidate.name == name) {
            return &candidate;
        }
    }
    return nullptr;
}

} // namespace pelpipe
