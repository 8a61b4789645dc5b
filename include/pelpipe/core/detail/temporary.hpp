#pragma once

#include <concepts>
#include <span>
#include <type_traits>

namespace pelpipe::detail {

/// An argument that owns its elements and is about to end. A function whose result points into its
/// argument has a deleted overload for these.
template <class Argument, class Element>
concept temporary_owner_of = !std::is_lvalue_reference_v<Argument> &&
                             !std::ranges::enable_borrowed_range<std::remove_cvref_t<Argument>> &&
                             std::convertible_to<Argument, std::span<const Element>> &&
                             requires(Argument& owner) { owner.begin(); };

} // namespace pelpipe::detail
