#pragma once

#include <pelpipe/predictors/state_counts.hpp>

#include <concepts>
#include <cstdint>

namespace pelpipe {

namespace detail {

template <class Predictor>
concept predicts_by_rule = requires(const Predictor& self, std::uint32_t state) {
    { self.predict(state) } -> std::convertible_to<bool>;
};

template <class Predictor>
concept has_tallies = requires(const Predictor& self, std::uint32_t state) {
    { self.tally(state) } -> std::same_as<state_tally>;
};

template <class Predictor>
concept trains_on_picture = requires(const Predictor& self, bilevel_view picture) {
    { self.train(picture) } -> std::same_as<state_counts<typename Predictor::pels>>;
};

} // namespace detail

/// Predicts a two-level pel from the state of its neighbourhood, `pels`. It has one of these:
///   `bool predict(state)`, a rule, true for black;
///   `state_tally tally(state)`, statistics that the decoder has too;
///   `state_counts<pels> train(picture)`, statistics whose outcome goes into the stream. If it
///   can take a `kernels` too, it is given the stage's.
/// With statistics, the prediction is black if that is the more frequent colour.
template <class Predictor>
concept state_predictor = state_neighbourhood<typename Predictor::pels> &&
                          (detail::predicts_by_rule<Predictor> || detail::has_tallies<Predictor> ||
                           detail::trains_on_picture<Predictor>);

/// X1 to X4 of Mounts, Netravali and Walsh: left, above right, above and above left.
using four_pels =
    neighbourhood<pel_offset{-1, 0}, pel_offset{1, -1}, pel_offset{0, -1}, pel_offset{-1, -1}>;

} // namespace pelpipe
