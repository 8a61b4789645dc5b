#pragma once

#include <cstdio>

namespace released {

inline int failures = 0;

inline void record_check(bool passed, const char* file, int line, const char* text) {
    if (!passed) {
        ++failures;
        std::fprintf(stderr, "%s:%d: failed: %s\n", file, line, text);
    }
}

void core_and_bits();
void fax_codec();
void predictors_and_quantizers();
void orderers();
void coders();
void filters_and_stages();
void pipelines();
void files();
void members();

} // namespace released

#define CHECK(...)                                                                                 \
    ::released::record_check(static_cast<bool>(__VA_ARGS__), __FILE__, __LINE__, #__VA_ARGS__)
