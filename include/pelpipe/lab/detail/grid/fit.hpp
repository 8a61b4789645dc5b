#pragma once

#include <pelpipe/pipeline/any_picture.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/stages/predict.hpp>

#include <concepts>

// Asks what `pipeline` asserts. Instantiating a pipeline to find out would end the compilation.
namespace pelpipe::detail {

/// `predict` asserts this only once it is called.
template <class Stage>
inline constexpr bool needs_lossless_coder = false;
template <class... Policies>
inline constexpr bool needs_lossless_coder<predict<Policies...>> = true;

template <pipeline_link Link, pipeline_link... Rest>
constexpr bool links_fit() noexcept {
    if constexpr (sizeof...(Rest) == 0) {
        return coder<Link>;
    } else if constexpr (links_fit<Rest...>()) {
        using next = typename tail<Rest...>::type;
        return stage_before<Link, next> && !(needs_lossless_coder<Link> && lossy_policy<next>);
    } else {
        return false;
    }
}

template <class Coder>
inline constexpr bool joints_fit = true;
template <pipeline_link... Links>
inline constexpr bool joints_fit<pipeline<Links...>> = links_fit<Links...>();

/// A pipeline that compiles, and that `any_pipeline` can hold.
template <class Pipeline>
concept fitting_pipeline = joints_fit<Pipeline> && picture_coder<Pipeline> &&
                           std::convertible_to<view_for<Pipeline>, any_view>;

template <template <class...> class Make, class... Policies>
concept policies_fit = requires { requires fitting_pipeline<Make<Policies...>>; };

} // namespace pelpipe::detail
