#pragma once

#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/coders/detail/mixing/weighted_model.hpp>

namespace pelpipe {

/// A `context_model` with one context: a weighted sum of the neighbours, whose weights are learnt
/// as the page is coded. The sum estimates the error that a dither has carried to the pel, and so
/// helps most on error-diffused pictures.
template <pel_neighbourhood Pels>
    requires(Pels::offsets.size() < 64)
struct weighted_pels : detail::weighted_model<Pels> {};

namespace detail {

template <pel_neighbourhood Pels>
inline constexpr context_limit limit_of<weighted_pels<Pels>>{2 * logit_bound / weighted_logit_step};

} // namespace detail
} // namespace pelpipe
