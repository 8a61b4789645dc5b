#pragma once

#include <algorithm>
#include <concepts>
#include <ctime>
#include <type_traits>

#if !defined(CLOCK_THREAD_CPUTIME_ID) || defined(_WIN32)
#include <chrono>
#endif

namespace pelpipe::detail {

/// The CPU time of this thread where <ctime> offers it, and otherwise the time that passes.
inline double thread_seconds() noexcept {
#if !defined(CLOCK_THREAD_CPUTIME_ID) || defined(_WIN32)
    const auto now = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>{now}.count();
#else
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + (static_cast<double>(now.tv_nsec) * 1e-9);
#endif
}

/// Returns the `result` of `work`, and sets `seconds` to the least time of a few runs; of one, if
/// it is long. Whatever else the machine does can only add time.
template <std::invocable Work>
std::invoke_result_t<Work> timed(double& seconds, Work work) {
    constexpr int most_runs = 5;
    constexpr double enough_seconds = 0.02;
    constexpr double finest_tick = 1e-9;
    const double begun = thread_seconds();
    auto made = work();
    seconds = thread_seconds() - begun;
    for (int run = 1; made && run < most_runs && thread_seconds() - begun < enough_seconds; ++run) {
        const double start = thread_seconds();
        made = work();
        seconds = std::min(seconds, thread_seconds() - start);
    }
    seconds = std::max(seconds, finest_tick);
    return made;
}

} // namespace pelpipe::detail
