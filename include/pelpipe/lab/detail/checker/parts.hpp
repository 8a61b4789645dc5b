#pragma once

#include <pelpipe/coders/detail/runs/class_run_stream.hpp>
#include <pelpipe/coders/symbol_code.hpp>
#include <pelpipe/lab/detail/checker/code_checks.hpp>
#include <pelpipe/lab/detail/checker/model_checks.hpp>
#include <pelpipe/lab/detail/checker/orderer_checks.hpp>
#include <pelpipe/lab/detail/checker/quantizer_checks.hpp>
#include <pelpipe/lab/detail/checker/state_checks.hpp>
#include <pelpipe/lab/detail/checker/window_checks.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/quantizers/dithered.hpp>

#include <concepts>
#include <cstdint>
#include <type_traits>

/// Finds the policies in a pipeline, and checks each apart. This comes before any stage runs them,
/// since a stage would stop at an assertion, or without assertions leave its memory.
namespace pelpipe::detail::checker {

/// What a policy must cope with. Within a pipeline that is no more than its link gives it, so the
/// defaults are the least that any link does.
struct demands {
    std::uint32_t largest_value = 1; ///< For a code.
    unsigned alphabet = 2;           ///< For a context.
};

inline constexpr demands on_its_own{.largest_value = 255, .alphabet = 256};

/// What the links after this one must cope with.
template <pipeline_link Link>
demands demands_after([[maybe_unused]] const Link& link) {
    if constexpr (requires { link.quantizer.levels(); }) {
        return {.alphabet = static_cast<unsigned>(link.quantizer.levels())};
    } else if constexpr (requires { fitted_quantizer<decltype(link.quantizer)>::type::levels(); }) {
        return {.alphabet = static_cast<unsigned>(
                    fitted_quantizer<decltype(link.quantizer)>::type::levels())};
    } else {
        return {};
    }
}

template <class Policy>
fault_report check_policy([[maybe_unused]] const Policy& policy, [[maybe_unused]] trials all,
                          [[maybe_unused]] demands asked) {
    if constexpr (sample_predictor<Policy>) {
        return check_sample_predictor(policy, all);
    } else if constexpr (symbol_context<Policy>) {
        return check_symbol_context(policy, all, asked.alphabet);
    } else if constexpr (quantizer<Policy>) {
        return check_quantizer(policy, all);
    } else if constexpr (state_predictor<Policy>) {
        return check_state_predictor(policy);
    } else if constexpr (line_orderer<Policy>) {
        return check_line_orderer(policy);
    } else if constexpr (scan_order<Policy>) {
        return check_scan_order(policy, all);
    } else if constexpr (picture_orderer<Policy> || trained_picture_orderer<Policy>) {
        return check_picture_orderer(policy, all);
    } else if constexpr (symbol_code<Policy>) {
        return check_code(sized_code(policy, asked.largest_value + 1),
                          code_values(0, asked.largest_value));
    } else if constexpr (class_run_code<Policy>) {
        return check_code(each_class_in_turn<Policy>{policy}, code_values(1, asked.largest_value));
    } else {
        return {};
    }
}

template <class Policy, class Fitted>
concept either_has_update = has_update_member<Policy> || has_update_member<Fitted>;

template <class Policy, class Predictor = typename fitted_predictor<Policy>::type,
          class Quantizer = typename fitted_quantizer<Policy>::type>
concept has_idle_update =
    (sample_predictor<Policy> && !adaptive_predictor<Predictor> &&
     either_has_update<Policy, Predictor>) ||
    (quantizer<Policy> && !adaptive_quantizer<Quantizer> && either_has_update<Policy, Quantizer>);

/// Models are made afresh where they are used, so they are found among a type's template arguments.
/// So are the policies inside a wrapper.
template <class Type>
struct models_in {
    static fault_report check(trials /*all*/) { return {}; }
};

template <class Type>
fault_report check_models(trials all) {
    if constexpr (context_model<Type> && !pel_neighbourhood<Type>) {
        return check_context_model<Type>(all);
    } else if constexpr (probability_model<Type>) {
        return check_probability_model<Type>();
    } else if constexpr (has_idle_update<Type>) {
        return report(fault::update_not_called,
                      sample_predictor<Type>
                          ? "the predictor's `update` is never called: only a public `void "
                            "update(sample_window, int rebuilt)` is"
                          : "the quantizer's `update` is never called: only a public `void "
                            "update(unsigned level)` is");
    } else {
        return models_in<Type>::check(all);
    }
}

template <template <class...> class Template, class... Arguments>
struct models_in<Template<Arguments...>> {
    static fault_report check([[maybe_unused]] trials all) {
        fault_report found;
        static_cast<void>(((found = check_models<Arguments>(all)) || ...));
        return found;
    }
};

template <class Steps, dither_noise Noise>
struct models_in<dithered<Steps, Noise>> {
    static fault_report check(trials all) { return check_models<Steps>(all); }
};

template <class Part>
fault_report check_parts(const Part& part, trials all, demands asked);

/// `address_of` gives the address of one member, and cannot be called if the link has none such.
template <class Link, class Member>
fault_report check_member([[maybe_unused]] const Link& link, [[maybe_unused]] Member address_of,
                          [[maybe_unused]] trials all, [[maybe_unused]] demands asked) {
    if constexpr (requires {
                      requires std::is_class_v<
                          std::remove_pointer_t<std::invoke_result_t<Member, const Link&>>>;
                  }) {
        return check_parts(*address_of(link), all, asked);
    } else {
        return {};
    }
}

template <class Link, class... Members>
fault_report check_members(const Link& link, trials all, demands asked, Members... member) {
    fault_report found;
    static_cast<void>(((found = check_member(link, member, all, asked)) || ...));
    return found;
}

/// A link's policies are its public members with the names that the library's links use.
template <class Link>
fault_report check_policies_of(const Link& link, trials all, demands asked) {
    return check_members(
        link, all, asked, [](auto& of) -> decltype(&of.predictor) { return &of.predictor; },
        [](auto& of) -> decltype(&of.smooth) { return &of.smooth; },
        [](auto& of) -> decltype(&of.weights) { return &of.weights; },
        [](auto& of) -> decltype(&of.quantizer) { return &of.quantizer; },
        [](auto& of) -> decltype(&of.fine) { return &of.fine; },
        [](auto& of) -> decltype(&of.coarse) { return &of.coarse; },
        [](auto& of) -> decltype(&of.magnitudes) { return &of.magnitudes; },
        [](auto& of) -> decltype(&of.orderer) { return &of.orderer; },
        [](auto& of) -> decltype(&of.order) { return &of.order; },
        [](auto& of) -> decltype(&of.context) { return &of.context; },
        [](auto& of) -> decltype(&of.code) { return &of.code; },
        [](auto& of) -> decltype(&of.white) { return &of.white; },
        [](auto& of) -> decltype(&of.black) { return &of.black; },
        [](auto& of) -> decltype(&of.gray) { return &of.gray; },
        [](auto& of) -> decltype(&of.print) { return &of.print; },
        [](auto& of) -> decltype(&of.pictures) { return &of.pictures; },
        [](auto& of) -> decltype(&of.lows) { return &of.lows; },
        [](auto& of) -> decltype(&of.highs) { return &of.highs; });
}

template <class Part>
fault_report check_parts(const Part& part, trials all, demands asked) {
    if constexpr (staged<Part>) {
        const fault_report found = check_parts(links::first(part), all, asked);
        return found ? found
                     : check_parts(links::rest(part), all, demands_after(links::first(part)));
    } else if constexpr (linked<Part>) {
        return check_parts(links::first(part), all, asked);
    } else if constexpr (pipeline_link<Part>) {
        const fault_report found = check_policies_of(part, all, {.alphabet = asked.alphabet});
        return found ? found : check_models<Part>(all);
    } else if constexpr (run_code<Part> && !integer_code<Part>) {
        return check_policies_of(part, all, asked);
    } else {
        // Inside `switched_predictor`, each of the two has less reach than the whole.
        if (fault_report found = check_members(
                part, all, asked, [](auto& of) -> decltype(&of.across) { return &of.across; },
                [](auto& of) -> decltype(&of.down) { return &of.down; })) {
            return found;
        }
        if (fault_report found = check_policy(part, all, asked)) {
            return found;
        }
        if constexpr (sent_policy<Part>) {
            if (fault_report found = check_sent(part)) {
                return found;
            }
        }
        return check_models<Part>(all);
    }
}

} // namespace pelpipe::detail::checker
