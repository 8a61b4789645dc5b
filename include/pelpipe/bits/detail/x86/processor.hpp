#pragma once

#include <cstdint>

/// What an x86-64 processor says of itself. The compilers' own `__builtin_cpu_supports` will not
/// do: GCC 12 finds no feature at all on one whose vendor it does not know, such as Hygon.
namespace pelpipe::detail::x86 {

/// A vendor, by the first four letters of its name as CPUID gives them: the first is lowest.
inline constexpr std::uint32_t amd = 0x68747541;   ///< "AuthenticAMD"
inline constexpr std::uint32_t hygon = 0x6F677948; ///< "HygonGenuine"

/// The family in a processor's signature, which is EAX of CPUID's leaf 1.
constexpr std::uint32_t family_of(std::uint32_t signature) noexcept {
    const std::uint32_t base = (signature >> 8) & 0xFU;
    return base == 0xFU ? base + ((signature >> 20) & 0xFFU) : base;
}

/// Before Zen 3, AMD runs PEXT and PDEP as microcode, in up to hundreds of cycles rather than
/// three. So do Hygon's processors, which derive from the first Zen.
constexpr bool has_slow_pext(std::uint32_t vendor, std::uint32_t family) noexcept {
    constexpr std::uint32_t zen_3 = 0x19;
    return (vendor == amd || vendor == hygon) && family < zen_3;
}

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

struct cpuid_leaf {
    std::uint32_t eax = 0;
    std::uint32_t ebx = 0;
    std::uint32_t ecx = 0;
    std::uint32_t edx = 0;
};

// NOLINTBEGIN(misc-const-correctness): asm writes its outputs.

inline cpuid_leaf cpuid(std::uint32_t number) noexcept {
    cpuid_leaf leaf{.eax = number};
    asm("cpuid" : "+a"(leaf.eax), "=b"(leaf.ebx), "+c"(leaf.ecx), "=d"(leaf.edx));
    return leaf;
}

/// Whether the operating system saves the 256-bit registers. Only ask if CPUID has OSXSAVE.
inline bool saves_avx_state() noexcept {
    constexpr std::uint32_t sse_and_avx = 0b110;
    std::uint32_t saved = 0;
    asm volatile("xgetbv" : "=a"(saved) : "c"(0) : "edx");
    return (saved & sse_and_avx) == sse_and_avx;
}

// NOLINTEND(misc-const-correctness)

struct processor {
    bool runs_avx2 = false; ///< It has every instruction that `run_avx2` is compiled with.
    bool slow_pext = false;
};

/// The leaves and bits are those of CPUID in Intel's Software Developer's Manual, volume 2A.
[[gnu::noinline]] inline processor ask_processor() noexcept {
    constexpr std::uint32_t pclmul = 1U << 1;
    constexpr std::uint32_t movbe = 1U << 22;
    constexpr std::uint32_t popcnt = 1U << 23;
    constexpr std::uint32_t osxsave = 1U << 27;
    constexpr std::uint32_t avx = 1U << 28;
    constexpr std::uint32_t bmi = 1U << 3;
    constexpr std::uint32_t avx2 = 1U << 5;
    constexpr std::uint32_t bmi2 = 1U << 8;
    constexpr std::uint32_t lzcnt = 1U << 5;
    const auto has = [](std::uint32_t bits, std::uint32_t all) { return (bits & all) == all; };

    const cpuid_leaf vendor = cpuid(0); // EAX is the last leaf.
    const cpuid_leaf model = cpuid(1);
    return {.runs_avx2 = vendor.eax >= 7 &&
                         has(model.ecx, pclmul | movbe | popcnt | osxsave | avx) &&
                         has(cpuid(7).ebx, bmi | avx2 | bmi2) &&
                         has(cpuid(0x80000001).ecx, lzcnt) && saves_avx_state(),
            .slow_pext = has_slow_pext(vendor.ebx, family_of(model.eax))};
}

/// It is asked only once, since in a virtual machine CPUID takes microseconds.
inline processor this_processor() noexcept {
    static const processor answer = ask_processor();
    return answer;
}

#endif

} // namespace pelpipe::detail::x86
