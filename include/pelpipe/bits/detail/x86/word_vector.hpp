#pragma once

#include <pelpipe/bits/detail/word_vector.hpp>

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32) && !defined(PELPIPE_PORTABLE)

namespace pelpipe::detail {

template <>
struct word_vector<avx2_tag> {
    using type [[gnu::vector_size(32), gnu::may_alias]] = word;
};

template <>
struct word_vector<avx512_tag> {
    using type [[gnu::vector_size(64), gnu::may_alias]] = word;
};

} // namespace pelpipe::detail

#endif
