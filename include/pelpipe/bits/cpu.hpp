#pragma once

#include <pelpipe/bits/detail/x86/processor.hpp>

#include <array>
#include <cstdint>

namespace pelpipe {

/// The sets of word kernels. Every set gives the same results.
enum class kernels : std::uint8_t {
    portable,  ///< What every CPU of its kind has: 64-bit words, and on x86-64 SSE2.
    avx2,      ///< x86-64 with AVX2, BMI2 and PCLMULQDQ.
    avx512,    ///< Those, and AVX-512 with VBMI2, GFNI and VPCLMULQDQ.
    any = 255, ///< As a cap: whatever the CPU has.
};

inline constexpr std::array all_kernels{kernels::portable, kernels::avx2, kernels::avx512};

constexpr const char* name_of(kernels set) noexcept {
    switch (set) {
    case kernels::avx2:
        return "avx2";
    case kernels::avx512:
        return "avx512";
    case kernels::any:
        return "any";
    default:
        return "portable";
    }
}

/// The fastest set that this CPU runs. Defining `PELPIPE_PORTABLE` leaves the others out.
/// On AArch64 that is `portable`, and any higher cap, such as `kernels::any`, adds NEON.
inline kernels best_kernels() noexcept {
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)
    if (detail::x86::this_processor().runs_avx2) {
        const bool wide =
            __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") &&
            __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vbmi") &&
            __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("avx512vpopcntdq") &&
            __builtin_cpu_supports("gfni") && __builtin_cpu_supports("vpclmulqdq");
        return wide ? kernels::avx512 : kernels::avx2;
    }
#endif
    return kernels::portable;
}

/// `wanted`, or the best set below it that this CPU runs.
inline kernels usable_kernels(kernels wanted) noexcept {
    const kernels best = best_kernels();
    return wanted < best ? wanted : best;
}

} // namespace pelpipe
