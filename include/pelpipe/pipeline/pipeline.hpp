#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/stages/detail/links.hpp>
#include <pelpipe/stages/stage.hpp>

#include <concepts>
#include <cstddef>
#include <utility>

namespace pelpipe {

/// Anything that says what kind of plane it takes: a stage, a coder or a pipeline.
template <class Link>
concept pipeline_link = plane_kind<typename Link::input>;

/// Stages, then a coder. The result is a coder itself, so pipelines nest.
/// `pipeline<A, B>{a, b}` gives the links run-time values.
template <pipeline_link First, pipeline_link... Rest>
class pipeline;

namespace detail {

template <pipeline_link Next, pipeline_link... Rest>
struct tail {
    using type = pipeline<Next, Rest...>;
};
template <pipeline_link Last>
struct tail<Last> {
    using type = Last;
};

/// The compiler prints these arguments with the message.
template <class Stage, plane_kind Gives, class NextStage, plane_kind Takes>
struct stages_fit {
    static_assert(std::derived_from<Gives, Takes>,
                  "pelpipe: Stage gives one kind of plane (Gives), but NextStage takes another "
                  "(Takes)");
    static constexpr bool value = true;
};

template <pipeline_link Stage, pipeline_link Next, pipeline_link... Rest>
constexpr bool check_joint() noexcept {
    static_assert(stage<Stage>, "pelpipe: only the last link of a pipeline can be a coder; the "
                                "others are stages, and say `using output = ...`");
    if constexpr (stage<Stage>) {
        using gives = typename Stage::output;
        using takes = typename Next::input;
        static_assert(stages_fit<Stage, gives, Next, takes>::value);
        using next = typename tail<Next, Rest...>::type;
        static_assert(
            !coder_of<next, gives> || stage_before<Stage, next>,
            "pelpipe: Stage needs `void encode(view, bit_writer&, const Next&) const` and "
            "`status decode(bit_reader&, mutable_view, const Next&) const` that take "
            "the rest of this pipeline as Next");
    }
    return true;
}

} // namespace detail

template <pipeline_link First, pipeline_link... Rest>
class pipeline {
    static_assert(detail::check_joint<First, Rest...>());
    using rest_type = typename detail::tail<Rest...>::type;

public:
    using input = typename First::input;
    static constexpr bool lossy = (lossy_policy<First> || ... || lossy_policy<Rest>);

    constexpr pipeline() = default;
    constexpr pipeline(First first, Rest... rest)
        : first_link_(std::move(first)), later_links_(std::move(rest)...) {}

    void encode(typename input::view plane, bit_writer& out) const {
        first_link_.encode(plane, out, detail::unwrapped(later_links_));
    }
    status decode(bit_reader& in, typename input::mutable_view plane) const {
        return first_link_.decode(in, plane, detail::unwrapped(later_links_));
    }

private:
    friend detail::links;
    using plain_pipeline = pipeline;

    [[no_unique_address]] First first_link_{};
    [[no_unique_address]] rest_type later_links_{};
};

template <pipeline_link Coder>
class pipeline<Coder> {
    static_assert(coder<Coder>, "pelpipe: a pipeline ends in a coder, which has `void "
                                "encode(view, bit_writer&) const` and `status "
                                "decode(bit_reader&, mutable_view) const`");

public:
    using input = typename Coder::input;
    static constexpr bool lossy = lossy_policy<Coder>;

    constexpr pipeline() = default;
    constexpr pipeline(Coder only) : first_link_(std::move(only)) {}

    void encode(typename input::view plane, bit_writer& out) const {
        first_link_.encode(plane, out);
    }
    status decode(bit_reader& in, typename input::mutable_view plane) const {
        return first_link_.decode(in, plane);
    }

    template <row_coder Self = Coder>
    [[nodiscard]] auto row_encoder(std::size_t width, bit_writer& out) const
        -> decltype(std::declval<const Self&>().row_encoder(width, out)) {
        return first_link_.row_encoder(width, out);
    }

private:
    friend detail::links;
    using plain_pipeline = pipeline;

    [[no_unique_address]] Coder first_link_{};
};

/// A pipeline, or a bare coder, that takes whole pictures.
template <class Pipeline>
concept picture_coder = coder<Pipeline> && picture_kind<typename Pipeline::input>;

template <picture_coder Pipeline>
using view_for = typename Pipeline::input::view;
template <picture_coder Pipeline>
using mutable_view_for = typename Pipeline::input::mutable_view;
template <picture_coder Pipeline>
using image_for = typename Pipeline::input::image;

} // namespace pelpipe
