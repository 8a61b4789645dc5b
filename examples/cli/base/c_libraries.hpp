#pragma once

#include <tiffio.h>

#include <concepts>
#include <csetjmp>
#include <memory>
#include <string>

/// What it takes to call libpng, libjpeg and libtiff from C++.
namespace pelpipe::cli {

/// Whether `calls` ran to its end, where a C library answers an error by `longjmp` to `landing`.
/// The jump runs no destructor, so `calls` holds no object that has one while it is in the library.
template <std::invocable Calls>
bool completes(std::jmp_buf& landing, Calls calls) {
    if (setjmp(landing) != 0) {
        return false;
    }
    calls();
    return true;
}

struct tiff_closer {
    void operator()(TIFF* tiff) const { TIFFClose(tiff); }
};
using tiff_handle = std::unique_ptr<TIFF, tiff_closer>;

/// Stops libtiff printing. Call it before any thread starts.
void capture_tiff_messages();

/// libtiff's first error, or warning of damaged pels, on this thread since the last call. It is
/// empty if there was none.
std::string take_tiff_error();

} // namespace pelpipe::cli
