#include "support/catch.hpp"

#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/stages/rescan.hpp>

#include <cmath>

namespace own_kinds_test {

using namespace pelpipe;

template <class T, unsigned Bits>
struct kind_of {
    using view = plane_view<const T>;
    using mutable_view = plane_view<T>;
    using image = plane<T>;
    static constexpr unsigned bits_per_pel = Bits;
};

struct rgb {
    std::uint8_t red, green, blue;
};

struct depth_plane : kind_of<float, 32> {
    static double psnr(view a, view b) { return a(0, 0) - b(0, 0); }
};

/// Sends nothing, and gives back zeros.
template <class Kind, bool Lossy = true>
struct blank {
    using input = Kind;
    static constexpr bool lossy = Lossy;

    static void encode(typename Kind::view /*picture*/, bit_writer& /*out*/) {}
    static status decode(bit_reader& /*in*/, typename Kind::mutable_view /*picture*/) { return {}; }
};

using twelve_bits = kind_of<std::uint16_t, 12>;

struct packed {
    using input = twelve_bits;

    static void encode(input::view picture, bit_writer& out) {
        for (std::size_t i = 0; i < picture.size().area(); ++i) {
            out.put(picture(i % picture.width(), i / picture.width()), 12);
        }
    }
    static status decode(bit_reader& in, input::mutable_view picture) {
        for (std::size_t i = 0; i < picture.size().area(); ++i) {
            picture(i % picture.width(), i / picture.width()) =
                static_cast<std::uint16_t>(in.get(12));
        }
        return {};
    }
};

TEST_CASE("measure takes a user's kind of integers, whose peak follows from its bits") {
    const plane<std::uint16_t> picture{{6, 4}, 409};
    const measurement exact = measure<packed>(picture).value();
    CHECK(exact.bits_per_pel == 12);
    CHECK(std::isinf(exact.psnr_db));
    CHECK(measure<blank<twelve_bits>>(picture).value().psnr_db ==
          Approx(20 * std::log10(4095.0 / 409)));
    CHECK_FALSE(measure<blank<twelve_bits, false>>(picture));

    const plane<std::int16_t> below_zero{{2, 2}, -300};
    CHECK(measure<blank<kind_of<std::int16_t, 16>>>(below_zero).value().psnr_db ==
          Approx(20 * std::log10(65535.0 / 300)));
}

TEST_CASE("measure takes each byte of a struct for a channel") {
    const plane<rgb> red{{3, 2}, {255, 0, 0}};
    CHECK(measure<blank<kind_of<rgb, 24>>>(red).value().psnr_db == Approx(10 * std::log10(3)));
}

TEST_CASE("measure asks a kind that has its own psnr") {
    CHECK(measure<blank<depth_plane>>(plane<float>{{1, 1}, 2.5F}).value().psnr_db == 2.5);
}

TEST_CASE("rescan takes a user's kind") {
    const std::array<std::uint16_t, 4> pels{0x123, 0x456, 0x789, 0xABC};
    const twelve_bits::view picture{pels.data(), {2, 2}};
    using snaking = pipeline<rescan<serpentine_scan>, packed>;
    CHECK(encode<snaking>(picture) ==
          std::vector<std::uint8_t>{0x12, 0x34, 0x56, 0xAB, 0xC7, 0x89});
    CHECK(std::isinf(measure<snaking>(picture).value().psnr_db));
}

} // namespace own_kinds_test
