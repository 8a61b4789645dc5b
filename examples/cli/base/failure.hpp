#pragma once

#include <pelpipe/core/result.hpp>

#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>

namespace pelpipe::cli {

enum class exit_status : std::uint8_t { done = 0, failed = 1, wrong_usage = 2, damaged = 3 };

/// Ends the run with `exit_status::failed`.
struct failure : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Ends the run with `exit_status::wrong_usage`.
struct usage_error : std::logic_error {
    using std::logic_error::logic_error;
};

/// The library's message, with the place and the remedy where there are any.
std::string describe(const error& problem);

/// The result's value. An error becomes a `failure`.
template <std::movable T>
T checked(result<T> outcome) {
    if (!outcome) {
        throw failure(describe(outcome.error()));
    }
    return *std::move(outcome);
}

inline void check(const status& outcome) {
    if (!outcome) {
        throw failure(describe(outcome.error()));
    }
}

/// Calls `work`, and puts `place` before the message of any failure in it.
template <std::invocable Work>
std::invoke_result_t<Work> at(const std::string& place, Work work) {
    try {
        return work();
    } catch (const std::runtime_error& problem) {
        throw failure(place + ": " + problem.what());
    }
}

} // namespace pelpipe::cli
