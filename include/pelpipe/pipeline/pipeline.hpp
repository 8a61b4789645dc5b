#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/stages/detail/links.hpp>
#include <pelpipe/stages/stage.hpp>

#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>

namespace pelpipe {

/// Anything that says what kind of plane it takes: a stage, a coder or a pipeline.
template <class Link>
concept pipeline_link = plane_kind<typename Link::input>;

namespace detail {

template <class Link>
inline constexpr bool is_pipeline = false;

/// A `pipeline_link`, or else an error that names the slip if the type looks like one. A nested
/// pipeline is not looked into yet, so that a grid can name one whose links do not fit.
template <class Link>
concept checked_link = is_pipeline<Link> || pipeline_link<Link> ||
                       ((
                            requires { &Link::encode; } || requires { typename Link::output; }) &&
                        link_must_name_its_input<Link>::value);

} // namespace detail

/// Stages, then a coder. The result is a coder itself, so pipelines nest.
/// `pipeline<A, B>{a, b}` gives the links run-time values.
template <detail::checked_link First, detail::checked_link... Rest>
class pipeline;

namespace detail {

template <class... Links>
inline constexpr bool is_pipeline<pipeline<Links...>> = true;

template <pipeline_link Next, pipeline_link... Rest>
struct tail {
    using type = pipeline<Next, Rest...>;
};
template <pipeline_link Last>
struct tail<Last> {
    using type = Last;
};

/// True if the link has `encode` and `decode` that take a plane, a stream and `Next...`.
/// Otherwise it is an error that names the slip.
template <class Link, class Encode, class Decode, class... Next>
concept needs_both_ways = needs_member<Link, Encode> && needs_member<Link, Decode> &&
                          (requires(const Link& link, bit_reader& in,
                                    typename Link::input::mutable_view plane, const Next&... next) {
                              { link.decode(in, plane, next...) } -> std::same_as<status>;
                          } ||
                           decode_must_return_status<Link>::value);

template <class Link, class... Next>
concept needs_encode_and_decode =
    needs_both_ways<Link, member::encode(typename Link::input::view, bit_writer&, const Next&...),
                    member::decode(bit_reader&, typename Link::input::mutable_view, const Next&...),
                    Next...>;

template <class Last>
concept ends_pipeline = coder<Last> || (stage<Last> && pipeline_has_no_coder<Last>::value) ||
                        (!stage<Last> && needs_encode_and_decode<Last>);

/// `Next` is the rest of the pipeline.
template <class Stage, class Next>
concept joins =
    (stage<Stage> || only_the_last_link_can_be_a_coder<Stage>::value) &&
    (std::derived_from<typename Stage::output, typename Next::input> ||
     links_do_not_fit<typename Stage::output, typename Next::input, Stage, Next>::value) &&
    ends_pipeline<Next> && needs_encode_and_decode<Stage, Next>;

} // namespace detail

template <detail::checked_link First, detail::checked_link... Rest>
class pipeline {
    using rest_type = typename detail::tail<Rest...>::type;
    using first_type = detail::stage_for<First, rest_type>;
    static_assert(bool{detail::joins<first_type, rest_type>}, "pelpipe: see the error above");

public:
    using input = typename first_type::input;
    static constexpr bool lossy = (lossy_policy<First> || ... || lossy_policy<Rest>);

    constexpr pipeline() = default;
    constexpr pipeline(First first, Rest... rest)
        : first_link_(std::move(first)), later_links_(std::move(rest)...) {}

    void encode(typename input::view plane, bit_writer& out) const {
        detail::suited_to<rest_type>(first_link_)
            .encode(plane, out, detail::unwrapped(later_links_));
    }
    status decode(bit_reader& in, typename input::mutable_view plane) const {
        return detail::suited_to<rest_type>(first_link_)
            .decode(in, plane, detail::unwrapped(later_links_));
    }

private:
    friend detail::links;
    using plain_pipeline = pipeline;

    // With braces, GCC 12 can write an empty link as a zero byte over the one before it.
    [[no_unique_address]] First first_link_ = First();
    [[no_unique_address]] rest_type later_links_ = rest_type();
};

template <detail::checked_link Coder>
class pipeline<Coder> {
    static_assert(bool{detail::ends_pipeline<Coder>}, "pelpipe: see the error above");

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

    [[no_unique_address]] Coder first_link_ = Coder();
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

namespace detail {

struct pipeline_takes_two_level_pictures_not_gray;
struct pipeline_takes_gray_pictures_not_two_level;

/// The name of the slip, if `Picture` is of the kind that the pipeline does not take.
template <picture_coder Pipeline, class Picture>
    requires(!std::convertible_to<Picture&, view_for<Pipeline>>) &&
                ((coder_of<Pipeline, bit_plane> && std::convertible_to<Picture&, gray_view>) ||
                 (coder_of<Pipeline, sample_plane> && std::convertible_to<Picture&, bilevel_view>))
using wrong_picture =
    std::conditional_t<coder_of<Pipeline, bit_plane>, pipeline_takes_two_level_pictures_not_gray,
                       pipeline_takes_gray_pictures_not_two_level>;

} // namespace detail

// A picture of the wrong kind chooses one of these, and the compiler's error then shows `Slip`.
template <picture_coder Pipeline, class Picture,
          class Slip = detail::wrong_picture<Pipeline, Picture>>
void encode(const Picture& picture, const Pipeline& chain = {}) = delete;
template <picture_coder Pipeline, class Picture,
          class Slip = detail::wrong_picture<Pipeline, Picture>>
void encode_to(const Picture& picture, auto&& sink, const Pipeline& chain = {}) = delete;
template <picture_coder Pipeline, class Picture,
          class Slip = detail::wrong_picture<Pipeline, Picture>>
void encode_into(const Picture& picture, auto&& buffer, const Pipeline& chain = {}) = delete;
template <picture_coder Pipeline, class Picture,
          class Slip = detail::wrong_picture<Pipeline, Picture>>
void decode_into(const auto& coded, const Picture& picture, const Pipeline& chain = {}) = delete;
template <picture_coder Pipeline, class Picture,
          class Slip = detail::wrong_picture<Pipeline, Picture>>
void measure(const Picture& picture, const Pipeline& chain = {}) = delete;

} // namespace pelpipe
