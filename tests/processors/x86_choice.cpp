// Prints which kernels this processor gets, once it has run them. See `run` beside it.
#include <pelpipe/bits/detail/compress_bits.hpp>

#include <cstdio>

int main(int argc, char** /*argv*/) {
    using namespace pelpipe;
    const auto mask = static_cast<word>(argc); // The compiler cannot know that this is 1.
    return detail::dispatch_to_pext(best_kernels(), [&]<class Tag>(Tag set) {
        std::printf("%s%s\n", std::derived_from<Tag, detail::avx2_tag> ? "avx2" : "portable",
                    std::same_as<Tag, detail::pext_tag> ? "+pext" : "");
        return detail::expand_bits(set, detail::compress_bits(set, 3, mask), mask) == 1 ? 0 : 1;
    });
}
