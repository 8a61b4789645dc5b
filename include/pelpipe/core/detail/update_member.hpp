#pragma once

#include <type_traits>

namespace pelpipe::detail {

struct rival_update {
    int update;
};
template <class Policy>
struct beside_rival_update : Policy, rival_update {};

/// A wrapper whose `update` is constrained to the policies that have one says
/// `static constexpr bool forwards_update = true`, and checks those policies itself.
template <class Policy>
concept update_forwarder = requires { requires Policy::forwards_update; };

/// Whether the policy has anything called `update`, be it private, overloaded or a template: beside
/// a rival, the name is then ambiguous. A final class can have no rival, and is asked directly.
template <class Policy>
concept has_update_member =
    requires { &Policy::update; } ||
    (std::is_class_v<Policy> && !std::is_final_v<Policy> && !update_forwarder<Policy> &&
     !requires { &beside_rival_update<Policy>::update; });

} // namespace pelpipe::detail
