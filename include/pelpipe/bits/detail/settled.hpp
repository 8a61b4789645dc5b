#pragma once

#include <pelpipe/bits/detail/x86/settled.hpp>

namespace pelpipe::detail {

/// Returns `table`, but has the compiler work that address out first. It would otherwise add its
/// parts to the index, which lengthens a chain of look-ups that wait for each other.
template <class T>
const T* settled(const T* table) noexcept {
#if defined(__x86_64__) && defined(__GNUC__) && !defined(PELPIPE_PORTABLE)
    return x86::settled(table);
#else
    return table;
#endif
}

} // namespace pelpipe::detail
