#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/detail/compress_bits.hpp>

namespace compress_bits_test {

using namespace pelpipe;

word plain_compress(word bits, word mask) {
    word packed = 0;
    for (word from = word{1} << 63, to = from; from != 0; from >>= 1) {
        if ((mask & from) != 0) {
            packed |= (bits & from) != 0 ? to : 0;
            to >>= 1;
        }
    }
    return packed;
}

TEST_CASE("Bits are compressed and expanded as one at a time would be, by every kernel") {
    support::seeded_random random{1};
    std::vector<word> words{0, ~word{0}, 1, word{1} << 63};
    for (int i = 0; i < 12; ++i) {
        const word first = random.next();
        words.insert(words.end(), {first, first & random.next(), first | random.next()});
    }
    for (const kernels set : all_kernels) {
        std::size_t wrong = 0;
        detail::dispatch(usable_kernels(set), [&](auto tag) {
            for (const word mask : words) {
                for (const word bits : words) {
                    const word packed = plain_compress(bits, mask);
                    const word surplus = ~leading_mask(detail::count_ones(mask));
                    wrong += detail::compress_bits(tag, bits, mask) != packed ? 1U : 0U;
                    wrong +=
                        detail::expand_bits(tag, packed | surplus, mask) != (bits & mask) ? 1U : 0U;
                }
            }
        });
        CAPTURE(name_of(set));
        CHECK(wrong == 0);
    }
}

} // namespace compress_bits_test
