#pragma once

#if defined(__x86_64__) && defined(__GNUC__) && !defined(PELPIPE_PORTABLE)

namespace pelpipe::detail::x86 {

template <class T>
const T* settled(const T* table) noexcept {
    asm("" : "+r"(table));
    return table;
}

} // namespace pelpipe::detail::x86

#endif
