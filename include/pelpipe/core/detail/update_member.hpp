#pragma once

#include <concepts>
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

template <class Policy, class... Arguments>
concept update_takes =
    requires(Policy& self, Arguments&... arguments) { self.update(arguments...); };

/// Only a template that takes anything can be called with this.
struct unrelated_argument {};

/// Converts to `unsigned`, and to no other number.
struct exactly_unsigned {
    template <std::same_as<unsigned> Number>
    operator Number() const; // NOLINT(*-explicit-*): the conversion is what is tested.
};

/// Whether there is a `void update(unsigned)`. One that takes another number may well be a setter,
/// in a quantizer that was written before `update` meant anything.
template <class Quantizer>
concept update_takes_level = requires(Quantizer& self, const unsigned level) {
    { self.update(level) } -> std::same_as<void>;
} && update_takes<Quantizer, exactly_unsigned> && !update_takes<Quantizer, unrelated_argument>;

/// Whether `update` is plainly meant to learn from a window, be it callable as it should or not.
template <class Policy, class Window>
concept update_names_window =
    (update_takes<Policy, Window> && !update_takes<Policy, unrelated_argument>) ||
    (update_takes<Policy, Window, int> && !update_takes<Policy, unrelated_argument, int>) ||
    (update_takes<Policy, int, Window> && !update_takes<Policy, int, unrelated_argument>) ||
    (update_takes<Policy, Window, int, int> && !update_takes<Policy, unrelated_argument, int, int>);

template <class Policy>
[[deprecated("pelpipe: this policy's `update` is never called. To learn, a predictor has `void "
             "update(sample_window, int rebuilt)` and a quantizer `void update(unsigned level)`; "
             "if it is not meant to, rename the member")]]
constexpr bool update_is_never_called() noexcept {
    return true;
}

// The program may be right as it is, so not even -Werror makes an error of this.
#ifdef __GNUC__
#pragma GCC diagnostic push
#pragma GCC diagnostic warning "-Wdeprecated-declarations"
#endif
template <class Policy>
constexpr bool warns_of_update() noexcept {
    return update_is_never_called<Policy>();
}
#ifdef __GNUC__
#pragma GCC diagnostic pop
#endif

/// Whether an `update` that no stage calls could be a slip: it takes a number, or two.
template <class Policy>
concept update_takes_numbers = update_takes<Policy, int> || update_takes<Policy, unsigned> ||
                               update_takes<Policy, unsigned, int>;

/// Always true. For a policy that does not learn, it warns if that may come as a surprise.
template <class Policy>
concept warned_if_doubtful = !update_takes_numbers<Policy> || warns_of_update<Policy>();

} // namespace pelpipe::detail
