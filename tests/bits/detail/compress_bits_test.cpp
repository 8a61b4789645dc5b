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
        detail::dispatch_to_pext(usable_kernels(set), [&](auto tag) {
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

TEST_CASE("PEXT counts as slow on AMD before Zen 3 and on Hygon, and nowhere else") {
    const auto slow = [](std::string_view vendor, std::uint32_t signature) {
        std::uint32_t letters = 0;
        for (std::size_t i = 0; i < sizeof letters; ++i) {
            letters |= std::uint32_t{static_cast<std::uint8_t>(vendor[i])} << (8 * i);
        }
        return detail::x86::has_slow_pext(letters, detail::x86::family_of(signature));
    };
    CHECK(slow("AuthenticAMD", 0x00660F01));       // Excavator, family 15h
    CHECK(slow("AuthenticAMD", 0x00800F12));       // Zen, 17h
    CHECK(slow("AuthenticAMD", 0x00830F10));       // Zen 2, 17h
    CHECK(slow("HygonGenuine", 0x00900F01));       // Dhyana, 18h
    CHECK_FALSE(slow("AuthenticAMD", 0x00A00F11)); // Zen 3, 19h
    CHECK_FALSE(slow("AuthenticAMD", 0x00A10F11)); // Zen 4, 19h
    CHECK_FALSE(slow("AuthenticAMD", 0x00B00F21)); // Zen 5, 1Ah
    CHECK_FALSE(slow("GenuineIntel", 0x000306C3)); // Haswell, 6
    CHECK_FALSE(slow("GenuineIntel", 0x00400F10)); // 13h, which is less than Zen 3's
}

} // namespace compress_bits_test
