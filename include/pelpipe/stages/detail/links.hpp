#pragma once

#include <pelpipe/coders/coder.hpp>

#include <concepts>
#include <type_traits>
#include <utility>

/// Takes a pipeline object apart, so that its links keep their run-time values.
namespace pelpipe::detail {

/// A friend of every pipeline.
struct links {
    /// The `pipeline<...>` that `chain` is, or derives from.
    template <coder Chain>
    static constexpr auto base_of(const Chain& chain) noexcept -> const
        typename Chain::plain_pipeline& {
        return chain;
    }
    template <coder Chain>
    static constexpr auto first(const Chain& chain) noexcept -> decltype((chain.first_link_)) {
        return chain.first_link_;
    }
    /// The links after the first, as one coder.
    template <coder Chain>
    static constexpr auto rest(const Chain& chain) noexcept -> decltype((chain.later_links_)) {
        return chain.later_links_;
    }
};

template <coder Chain>
using base_pipeline = std::remove_cvref_t<decltype(links::base_of(std::declval<const Chain&>()))>;

/// A pipeline, or a struct that derives from one and has no `encode` or `decode` of its own.
template <class Chain>
concept linked = requires {
    requires std::same_as<decltype(&Chain::encode), decltype(&base_pipeline<Chain>::encode)>;
    requires std::same_as<decltype(&Chain::decode), decltype(&base_pipeline<Chain>::decode)>;
};

/// One that has a stage before its coder.
template <class Chain>
concept staged = linked<Chain> && requires(const Chain& chain) { links::rest(chain); };

/// The coder at the end, however deeply it is nested.
template <coder Chain>
constexpr const auto& last_link(const Chain& chain) noexcept {
    if constexpr (staged<Chain>) {
        return last_link(links::rest(chain));
    } else if constexpr (linked<Chain>) {
        return last_link(links::first(chain));
    } else {
        return chain;
    }
}

template <coder Chain>
using last_coder = std::remove_cvref_t<decltype(last_link(std::declval<const Chain&>()))>;

/// A stage, or what its `for_kind` makes of it if `Next` takes another kind than it gives.
template <class Next, class Stage>
constexpr decltype(auto) suited_to(const Stage& first) {
    if constexpr (requires {
                      requires !std::derived_from<typename Stage::output, typename Next::input>;
                      first.for_kind(typename Next::input{});
                  }) {
        return first.for_kind(typename Next::input{});
    } else {
        return first;
    }
}

template <class Stage, class Next>
using stage_for = std::remove_cvref_t<decltype(suited_to<Next>(std::declval<const Stage&>()))>;

/// What a stage is handed as `next`: a lone coder without the pipelines around it, so that the
/// stage sees whatever that offers beyond `encode` and `decode`. A stage that changes nothing can
/// stay out of the way too, by making itself and that coder one with `joined_to`.
template <coder Chain>
constexpr decltype(auto) unwrapped(const Chain& chain) {
    if constexpr (linked<Chain> && !staged<Chain>) {
        return unwrapped(links::first(chain));
    } else if constexpr (staged<Chain> && requires {
                             links::first(chain).joined_to(unwrapped(links::rest(chain)));
                         }) {
        return links::first(chain).joined_to(unwrapped(links::rest(chain)));
    } else {
        return chain;
    }
}

} // namespace pelpipe::detail
