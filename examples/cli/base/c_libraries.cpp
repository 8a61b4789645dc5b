#include "c_libraries.hpp"

#include <array>
#include <cstdarg>
#include <cstdio>
#include <utility>

namespace pelpipe::cli {
namespace {

/// Before version 4.5, libtiff has one handler for the whole process.
thread_local std::string first_tiff_error;

void keep_tiff_error(const char* /*module*/, const char* format, va_list arguments) {
    if (first_tiff_error.empty()) {
        std::array<char, 256> text{};
        std::vsnprintf(text.data(), text.size(), format, arguments);
        first_tiff_error = text.data();
    }
}

} // namespace

void capture_tiff_messages() {
    TIFFSetWarningHandler(nullptr);
    TIFFSetErrorHandler(keep_tiff_error);
}

std::string take_tiff_error() { return std::exchange(first_tiff_error, {}); }

} // namespace pelpipe::cli
