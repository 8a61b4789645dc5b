#pragma once

#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/core/detail/temporary.hpp>
#include <pelpipe/pipeline/any_picture.hpp>
#include <pelpipe/pipeline/fax_carrier.hpp>
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/pipeline/preset.hpp>

#include <any>
#include <concepts>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace pelpipe {

namespace detail {

/// What is known of a pipeline's type. Each function takes an object of that type first.
struct pipeline_table {
    picture_type input = picture_type::bilevel;
    bool lossy = false;
    std::optional<fax_format> format;

    result<std::vector<std::uint8_t>> (*encode)(const std::any&, const any_view&) = nullptr;
    result<any_image> (*decode)(const std::any&, std::span<const std::uint8_t>, extent,
                                const limits&) = nullptr;
    result<measurement> (*measure)(const std::any&, const any_view&) = nullptr;
    result<carried_picture> (*to_fax_page)(const std::any&, const any_view&) = nullptr;
    result<any_image> (*from_fax_page)(const std::any&, const carried_picture&,
                                       const limits&) = nullptr;
};

template <picture_coder Pipeline>
class erased {
public:
    static pipeline_table table() noexcept {
        pipeline_table made{.input = bilevel ? picture_type::bilevel : picture_type::gray,
                            .lossy = lossy_policy<Pipeline>,
                            .format = std::nullopt,
                            .encode = &encode,
                            .decode = &decode,
                            .measure = &measure};
        if constexpr (fax_compatible<Pipeline>) {
            made.format = last_coder<Pipeline>::format;
            made.to_fax_page = &to_fax_page;
            made.from_fax_page = &from_fax_page;
        }
        return made;
    }

private:
    using view = view_for<Pipeline>;
    static constexpr bool bilevel = std::same_as<view, bilevel_view>;
    static constexpr error wrong_kind{errc::invalid_argument,
                                      bilevel ? "the pipeline takes two-level pictures"
                                              : "the pipeline takes gray pictures"};

    static const Pipeline& typed(const std::any& chain) noexcept {
        return *std::any_cast<Pipeline>(&chain);
    }

    static result<any_image> to_any(result<image_for<Pipeline>> image) {
        if (!image) {
            return image.error();
        }
        return any_image{*std::move(image)};
    }

    static result<std::vector<std::uint8_t>> encode(const std::any& chain, const any_view& any) {
        const view* picture = std::get_if<view>(&any);
        vector_sink sink;
        const status done =
            picture != nullptr ? encode_to(*picture, sink, typed(chain)) : wrong_kind;
        if (!done) {
            return done.error();
        }
        return std::move(sink.bytes);
    }

    static result<any_image> decode(const std::any& chain, std::span<const std::uint8_t> coded,
                                    extent size, const limits& allowed) {
        return to_any(pelpipe::decode(coded, size, allowed, typed(chain)));
    }

    static result<measurement> measure(const std::any& chain, const any_view& any) {
        const view* picture = std::get_if<view>(&any);
        return picture != nullptr ? pelpipe::measure(*picture, typed(chain)) : wrong_kind;
    }

    static result<carried_picture> to_fax_page(const std::any& chain, const any_view& any) {
        const view* picture = std::get_if<view>(&any);
        return picture != nullptr ? pelpipe::to_fax_page(*picture, typed(chain)) : wrong_kind;
    }

    static result<any_image> from_fax_page(const std::any& chain, const carried_picture& carried,
                                           const limits& allowed) {
        return to_any(pelpipe::from_fax_page(carried, allowed, typed(chain)));
    }
};

} // namespace detail

/// A pipeline chosen at run time, with its run-time values. It costs one indirect call a picture.
/// Its functions are those of the same names, and refuse a picture of the other type.
class any_pipeline {
public:
    template <picture_coder Pipeline>
    any_pipeline(std::string_view name, std::string_view source, Pipeline chain)
        : name_(name), source_(source), table_(detail::erased<Pipeline>::table()),
          chain_(std::move(chain)) {}

    [[nodiscard]] std::string_view name() const noexcept { return name_; }
    [[nodiscard]] std::string_view source() const noexcept { return source_; }
    [[nodiscard]] picture_type input() const noexcept { return table_.input; }
    [[nodiscard]] bool lossy() const noexcept { return table_.lossy; }
    /// That of its last coder, if it is `fax_compatible`.
    [[nodiscard]] const std::optional<fax_format>& format() const noexcept { return table_.format; }

    result<std::vector<std::uint8_t>> encode(const any_view& picture) const {
        return table_.encode(chain_, picture);
    }
    result<any_image> decode(std::span<const std::uint8_t> coded, extent size,
                             const limits& allowed = {}) const {
        return table_.decode(chain_, coded, size, allowed);
    }
    result<measurement> measure(const any_view& picture) const {
        return table_.measure(chain_, picture);
    }

    result<carried_picture> to_fax_page(const any_view& picture) const {
        return format() ? table_.to_fax_page(chain_, picture) : no_fax_coder;
    }
    result<any_image> from_fax_page(const carried_picture& carried,
                                    const limits& allowed = {}) const {
        return format() ? table_.from_fax_page(chain_, carried, allowed) : no_fax_coder;
    }

private:
    static constexpr error no_fax_coder{errc::unsupported,
                                        "the pipeline does not end in a stock CCITT coder"};

    std::string name_;
    std::string source_;
    detail::pipeline_table table_;
    std::any chain_;
};

/// Erases the type of a pipeline. The result has its own copies of the strings and of `chain`.
template <picture_coder Pipeline>
any_pipeline make_any_pipeline(std::string_view name, std::string_view source = {},
                               const Pipeline& chain = {}) {
    return {name, source, chain};
}

template <detail::named_preset... Presets>
std::vector<any_pipeline> make_any_pipelines(preset_list<Presets...> /*list*/) {
    return {make_any_pipeline<typename Presets::type>(Presets::name, Presets::source)...};
}

/// The pipeline of that name, or null.
inline const any_pipeline* find_pipeline(std::span<const any_pipeline> pipelines,
                                         std::string_view name) noexcept {
    for (const any_pipeline& candidate : pipelines) {
        if (candidate.name() == name) {
            return &candidate;
        }
    }
    return nullptr;
}
template <detail::temporary_owner_of<any_pipeline> Pipelines>
void find_pipeline(Pipelines&& pipelines, std::string_view name) = delete;

} // namespace pelpipe
