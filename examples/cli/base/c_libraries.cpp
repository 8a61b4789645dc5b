#include "c_libraries.hpp"

#include <array>
#include <cstdarg>
#include <cstdio>
#include <string_view>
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

/// Most of libtiff's warnings are about tags, or about forms that it reads rightly. These say that
/// pels are wrong: libjpeg's own, JPEG data too small for its strip, and PackBits runs too long.
void keep_tiff_damage(const char* module, const char* format, va_list arguments) {
    const std::string_view source = module != nullptr ? module : "";
    if (first_tiff_error.empty() &&
        (source == "JPEGLib" || source == "LibJpeg" || source == "PackBitsDecode" ||
         std::string_view{format}.starts_with("Improper JPEG"))) {
        keep_tiff_error(module, format, arguments);
        if (first_tiff_error.starts_with("Warning: unknown JFIF revision") ||
            first_tiff_error.starts_with("Invalid SOS parameters") ||
            first_tiff_error.starts_with("Unknown Adobe color transform")) {
            first_tiff_error.clear();
        }
    }
}

} // namespace

void capture_tiff_messages() {
    TIFFSetWarningHandler(keep_tiff_damage);
    TIFFSetErrorHandler(keep_tiff_error);
}

std::string take_tiff_error() { return std::exchange(first_tiff_error, {}); }

} // namespace pelpipe::cli
