#pragma once

#include <pelpipe/lab/detail/checker/trials.hpp>
#include <pelpipe/orderers/line_orderer.hpp>
#include <pelpipe/predictors/state_predictor.hpp>

#include <concepts>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

/// Checks of the policies that are asked about the states of a neighbourhood.
namespace pelpipe::detail::checker {

/// For a policy whose `ask(question)` depends on nothing else: asks forwards, then backwards twice.
template <std::invocable<std::uint32_t> Ask>
fault_report check_steady(const char* who, std::uint32_t questions, Ask ask) {
    std::vector<decltype(ask(0U))> answers;
    answers.reserve(questions);
    for (std::uint32_t i = 0; i < questions; ++i) {
        answers.push_back(ask(i));
    }
    for (std::uint32_t i = 2 * questions; i-- != 0;) {
        if (ask(i / 2) != answers[i / 2]) {
            return hidden_state(std::string{"asked again, the "} + who + " gives another answer");
        }
    }
    return {};
}

template <state_predictor Predictor>
fault_report check_state_predictor([[maybe_unused]] const Predictor& predictor) {
    [[maybe_unused]] constexpr auto states =
        static_cast<std::uint32_t>(state_count<typename Predictor::pels>);
    if constexpr (predicts_by_rule<Predictor>) {
        return check_steady("predictor", states,
                            [&](std::uint32_t state) { return predictor.predict(state) ? 1 : 0; });
    } else if constexpr (has_tallies<Predictor>) {
        return check_steady("predictor", states, [&](std::uint32_t state) {
            const state_tally seen = predictor.tally(state);
            return std::pair{seen.white, seen.black};
        });
    } else {
        return {};
    }
}

template <line_orderer Orderer>
fault_report check_line_orderer(const Orderer& orderer) {
    if constexpr (classifies_states<Orderer>) {
        // Every predictor has these two states.
        return check_steady("orderer", 2,
                            [&](std::uint32_t state) { return orderer.classify(state); });
    } else {
        return check_steady("orderer", 64, [&](std::uint32_t i) {
            return orderer.classify(
                prediction_record{.right = std::uint64_t{1} << (i / 4), .wrong = i % 4});
        });
    }
}

} // namespace pelpipe::detail::checker
