#pragma once

#include <pelpipe/bits/cpu.hpp>

#include <concepts>
#include <type_traits>

namespace pelpipe::detail {

/// Picks the overload of a kernel. A set with no overload of its own takes the one below it.
struct portable_tag {};
struct avx2_tag : portable_tag {};
struct avx512_tag : avx2_tag {};

template <class Tag>
concept kernel_tag = std::derived_from<Tag, portable_tag>;

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

// `flatten` inlines all of `work`, so its plain C++ is compiled for the set's instructions too.
template <std::invocable<portable_tag> Work>
[[gnu::flatten, gnu::noinline]] std::invoke_result_t<Work&, portable_tag> run_portable(Work& work) {
    return work(portable_tag{});
}

template <std::invocable<avx2_tag> Work>
[[gnu::flatten, gnu::target("avx2,bmi,bmi2,lzcnt,movbe,popcnt,pclmul")]]
std::invoke_result_t<Work&, avx2_tag> run_avx2(Work& work) {
    return work(avx2_tag{});
}

template <std::invocable<avx512_tag> Work>
[[gnu::flatten, gnu::target("avx2,bmi,bmi2,lzcnt,movbe,popcnt,pclmul,avx512f,avx512bw,avx512vl,"
                            "avx512dq,avx512vbmi,avx512vbmi2,avx512vpopcntdq,gfni,vpclmulqdq")]]
std::invoke_result_t<Work&, avx512_tag> run_avx512(Work& work) {
    return work(avx512_tag{});
}

/// Calls `work(tag)`, compiled for `set`, which the CPU must run. Give it a row or more to do.
template <std::invocable<portable_tag> Work>
std::invoke_result_t<Work&, portable_tag> dispatch(kernels set, Work work) {
    if (set == kernels::avx512) {
        return run_avx512(work);
    }
    return set == kernels::avx2 ? run_avx2(work) : run_portable(work);
}

/// As `dispatch`, for work that gains nothing from AVX-512: it is compiled twice, not three times.
template <std::invocable<portable_tag> Work>
std::invoke_result_t<Work&, portable_tag> dispatch_to_avx2(kernels set, Work work) {
    return set == kernels::portable ? run_portable(work) : run_avx2(work);
}

#else

template <std::invocable<portable_tag> Work>
std::invoke_result_t<Work&, portable_tag> dispatch(kernels /*set*/, Work work) {
    return work(portable_tag{});
}

template <std::invocable<portable_tag> Work>
std::invoke_result_t<Work&, portable_tag> dispatch_to_avx2(kernels /*set*/, Work work) {
    return work(portable_tag{});
}

#endif

/// For work that is one call to a kernel with an AVX-512 form. Nothing is compiled a second time.
template <std::invocable<portable_tag> Work>
std::invoke_result_t<Work&, portable_tag> dispatch_to_avx512(kernels set, Work work) {
    return set == kernels::avx512 ? work(avx512_tag{}) : work(portable_tag{});
}

} // namespace pelpipe::detail
