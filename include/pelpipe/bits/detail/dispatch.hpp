#pragma once

#include <pelpipe/bits/cpu.hpp>
#include <pelpipe/bits/detail/kernel_tags.hpp>
#include <pelpipe/bits/detail/x86/dispatch.hpp>

#include <concepts>
#include <type_traits>

/// Turns a set of kernels that was chosen at run time into a tag.
namespace pelpipe::detail {

/// What to give the functions below for a user's cap. That is `usable_kernels(cap)`, except with
/// NEON: `kernels` cannot gain a value for it, so there any cap above `portable` stands for it.
inline kernels kernels_to_run(kernels cap) noexcept {
#if defined(__AARCH64EL__) && defined(__ARM_NEON) && defined(__GNUC__) && !defined(PELPIPE_PORTABLE)
    return cap;
#else
    return usable_kernels(cap);
#endif
}

/// Calls `work(tag)`, compiled for `set`, which the CPU must run. Give it a row or more to do.
template <std::invocable<portable_tag> Work>
std::invoke_result_t<Work&, portable_tag> dispatch([[maybe_unused]] kernels set, Work work) {
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)
    if (set == kernels::avx512) {
        return x86::run_avx512(work);
    }
    return set == kernels::avx2 ? x86::run_avx2(work) : x86::run_portable(work);
#elif defined(__AARCH64EL__) && defined(__ARM_NEON) && defined(__GNUC__) &&                        \
    !defined(PELPIPE_PORTABLE)
    return set == kernels::portable ? work(portable_tag{}) : work(neon_tag{});
#else
    return work(portable_tag{});
#endif
}

/// As `dispatch`, for work that gains nothing from AVX-512: it is compiled twice, not three times.
template <std::invocable<portable_tag> Work>
std::invoke_result_t<Work&, portable_tag> dispatch_to_avx2([[maybe_unused]] kernels set,
                                                           Work work) {
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)
    return set == kernels::portable ? x86::run_portable(work) : x86::run_avx2(work);
#else
    return work(portable_tag{});
#endif
}

/// As `dispatch_to_avx2`, for work that has NEON kernels too.
template <std::invocable<portable_tag> Work>
std::invoke_result_t<Work&, portable_tag> dispatch_to_avx2_or_neon(kernels set, Work work) {
#if defined(__AARCH64EL__) && defined(__ARM_NEON) && defined(__GNUC__) && !defined(PELPIPE_PORTABLE)
    return dispatch(set, work);
#else
    return dispatch_to_avx2(set, work);
#endif
}

/// As `dispatch_to_avx2`, for work that calls `compress_bits` or `expand_bits`. Where PEXT and PDEP
/// are slow it gets the portable forms of those two, and AVX2 for everything else.
template <std::invocable<portable_tag> Work>
std::invoke_result_t<Work&, portable_tag> dispatch_to_pext(kernels set, Work work) {
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)
    if (set != kernels::portable && !x86::this_processor().slow_pext) {
        auto with_pext = [&work](avx2_tag /*set*/) { return work(pext_tag{}); };
        return x86::run_avx2(with_pext);
    }
#endif
    return dispatch_to_avx2(set, work);
}

/// For work that is one call to a kernel. Nothing is compiled again.
template <std::invocable<portable_tag> Work>
std::invoke_result_t<Work&, portable_tag> dispatch_to_kernel(kernels set, Work work) {
#if defined(__AARCH64EL__) && defined(__ARM_NEON) && defined(__GNUC__) && !defined(PELPIPE_PORTABLE)
    return dispatch(set, work);
#else
    if (set == kernels::avx512) {
        return work(avx512_tag{});
    }
    return set == kernels::avx2 ? work(avx2_tag{}) : work(portable_tag{});
#endif
}

} // namespace pelpipe::detail
