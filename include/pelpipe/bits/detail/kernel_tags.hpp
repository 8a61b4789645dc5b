#pragma once

#include <concepts>
#include <cstddef>

namespace pelpipe::detail {

/// One tag for each value of `kernels`. A kernel is a function overloaded on the tag: the portable
/// form is in this folder, and the others are in the folder of their CPU, in a file of the same
/// name. A set with no overload of its own takes that of its base class.
struct portable_tag {};
struct avx2_tag : portable_tag {};
struct avx512_tag : avx2_tag {};
/// AVX2 on a CPU whose PEXT and PDEP are fast. Only `dispatch_to_pext` gives it.
struct pext_tag : avx2_tag {};
/// Little-endian AArch64. It has no value in `kernels`: see `kernels_to_run`.
struct neon_tag : portable_tag {};

template <class Tag>
concept kernel_tag = std::derived_from<Tag, portable_tag>;

/// How many words one population count instruction takes.
template <kernel_tag Tag>
inline constexpr std::size_t words_counted_at_once = std::derived_from<Tag, avx512_tag> ? 8 : 1;

} // namespace pelpipe::detail
