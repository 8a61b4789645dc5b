#pragma once

#include <pelpipe/bits/detail/kernel_tags.hpp>

#include <concepts>
#include <type_traits>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

/// Each function compiles `work` for one set of kernels. `flatten` inlines all that `work` calls,
/// so its ordinary C++ may use the set's instructions too. `best_kernels` tests for these features.
namespace pelpipe::detail::x86 {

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

} // namespace pelpipe::detail::x86

#endif
