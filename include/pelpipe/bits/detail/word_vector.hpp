#pragma once

#include <pelpipe/bits/detail/kernel_tags.hpp>
#include <pelpipe/bits/word.hpp>

namespace pelpipe::detail {

/// As many words as one instruction of a set works on, with the operators of a `word`. GCC and
/// Clang compile this generic vector for any CPU, as two words where it has no vector registers.
template <kernel_tag Tag>
struct word_vector {
#if defined(__GNUC__)
    using type [[gnu::vector_size(16), gnu::may_alias]] = word;
#else
    using type = word;
#endif
};

} // namespace pelpipe::detail
