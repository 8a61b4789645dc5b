#pragma once

#include <concepts>
#include <cstdint>

namespace pelpipe {

/// How often the prediction in one state was right, and wrong.
struct prediction_record {
    std::uint64_t right = 0;
    std::uint64_t wrong = 0;
};

inline constexpr unsigned max_state_classes = 32;

namespace detail {

template <class Orderer>
concept classifies_states = requires(const Orderer& self, std::uint32_t state) {
    { self.classify(state) } -> std::convertible_to<unsigned>;
};

template <class Orderer>
concept classifies_records = requires(const Orderer& self, prediction_record record) {
    { self.classify(record) } -> std::convertible_to<unsigned>;
};

} // namespace detail

/// Sorts the states of a predictor into `classes`, from 0 for the most reliable, so that the
/// prediction errors of a line can be sent class by class. `classify` takes either a state, or
/// that state's `prediction_record`.
template <class Orderer>
concept line_orderer = Orderer::classes >= 1 && Orderer::classes <= max_state_classes &&
                       (detail::classifies_states<Orderer> || detail::classifies_records<Orderer>);

/// One class: the errors stay in the order of their pels.
struct unordered {
    static constexpr unsigned classes = 1;

    static constexpr unsigned classify(std::uint32_t /*state*/) noexcept { return 0; }
};

} // namespace pelpipe
