#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/bits/detail/strided_rows.hpp>
#include <pelpipe/bits/picture_bits.hpp>
#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/coders/run_lengths.hpp>
#include <pelpipe/pipeline/strided.hpp>
#include <pelpipe/presets/ccitt.hpp>

#include <algorithm>
#include <cstring>
#include <string>

namespace strided_view_test {

using namespace pelpipe;
using namespace pelpipe::support;

/// Random memory with a picture's worth of rows in it, read and written a pel at a time by the
/// definition of each layout. It ends with a row's last byte, so a sanitizer sees any overrun.
struct memory {
    pel_layout layout;
    extent size;
    std::ptrdiff_t stride = 0;
    std::ptrdiff_t top = 0;
    std::vector<std::uint8_t> bytes;

    memory(pel_layout kind, extent sides, seeded_random& random) : layout(kind), size(sides) {
        const std::array<std::size_t, 5> row_sizes{(size.width + 7) / 8, (size.width + 7) / 8,
                                                   (size.width + 31) / 32 * 4, size.width,
                                                   size.width};
        const std::size_t row = row_sizes.at(static_cast<std::size_t>(layout.packing));
        const std::size_t step = row + random.below(6);
        const std::size_t start = random.below(9);
        bytes = random.bytes(start + (step * (size.height - 1)) + row);
        for (std::uint8_t& byte : bytes) {
            byte = random.chance(0.4) ? 0 : byte;
        }
        const bool bottom_up = random.chance(0.5);
        stride = static_cast<std::ptrdiff_t>(step) * (bottom_up ? -1 : 1);
        top = static_cast<std::ptrdiff_t>(bottom_up ? bytes.size() - row : start);
    }

    strided_view<std::uint8_t> view() { return {row(0), size, stride, layout}; }
    std::uint8_t* row(std::size_t y) {
        return bytes.data() + top + (stride * static_cast<std::ptrdiff_t>(y));
    }

    std::uint32_t word_at(std::size_t x, std::size_t y) {
        std::uint32_t pels = 0;
        std::memcpy(&pels, row(y) + (x / 32 * 4), 4);
        return pels;
    }

    bool black(std::size_t x, std::size_t y) {
        switch (layout.packing) {
        case pel_packing::msb_first:
            return ((row(y)[x / 8] >> (7 - (x % 8))) % 2 != 0) == layout.black_is_1;
        case pel_packing::lsb_first:
            return ((row(y)[x / 8] >> (x % 8)) % 2 != 0) == layout.black_is_1;
        case pel_packing::words_32:
            return ((word_at(x, y) >> (31 - (x % 32))) % 2 != 0) == layout.black_is_1;
        default:
            return (row(y)[x] != 0) == layout.black_is_1;
        }
    }

    void paint(std::size_t x, std::size_t y, bool colour) {
        const unsigned flip = black(x, y) != colour ? 1 : 0;
        const std::uint8_t one = layout.packing == pel_packing::bytes_0_1 ? 1 : 255;
        if (layout.packing == pel_packing::msb_first) {
            row(y)[x / 8] ^= static_cast<std::uint8_t>(flip << (7 - (x % 8)));
        } else if (layout.packing == pel_packing::lsb_first) {
            row(y)[x / 8] ^= static_cast<std::uint8_t>(flip << (x % 8));
        } else if (layout.packing == pel_packing::words_32) {
            const std::uint32_t pels = word_at(x, y) ^ (flip << (31 - (x % 32)));
            std::memcpy(row(y) + (x / 32 * 4), &pels, 4);
        } else {
            row(y)[x] = colour == layout.black_is_1 ? one : 0;
        }
    }

    bilevel_image picture() {
        bilevel_image image{size};
        for (std::size_t i = 0; i < size.width * size.height; ++i) {
            image.set(i % size.width, i / size.width, black(i % size.width, i / size.width));
        }
        return image;
    }

    /// What the memory would hold with these pels in it, and nothing else changed.
    [[nodiscard]] std::vector<std::uint8_t> with(const bilevel_image& image) const {
        memory copy = *this;
        for (std::size_t i = 0; i < size.width * size.height; ++i) {
            copy.paint(i % size.width, i / size.width, image(i % size.width, i / size.width));
        }
        return copy.bytes;
    }
};

/// Each layout at widths around the ends of bytes and words.
std::vector<memory> every_layout() {
    seeded_random random{1};
    std::vector<memory> all;
    for (const pel_packing packing :
         {pel_packing::msb_first, pel_packing::lsb_first, pel_packing::words_32,
          pel_packing::bytes_0_1, pel_packing::bytes_0_255}) {
        for (const int width : {1, 7, 8, 9, 31, 32, 33, 57, 63, 64, 65, 97, 128, 331}) {
            for (const bool black_is_1 : {true, false}) {
                all.emplace_back(pel_layout{packing, black_is_1}, extent{width, 5}, random);
            }
        }
    }
    return all;
}

TEST_CASE("Every set of kernels reads and writes a strided row as its layout is defined") {
    for (const kernels set : all_kernels) {
        for (memory& held : every_layout()) {
            CAPTURE(set, held.layout.packing, held.size.width, held.stride);
            const bilevel_image before = held.picture();
            const bilevel_image after = noise(held.size, 0.5, 2);
            const std::vector<std::uint8_t> expected = held.with(after);
            bilevel_image read = noise(held.size, 0.5, 3);
            for (std::size_t y = 0; y < held.size.height; ++y) {
                detail::read_row(held.view(), y, read.row(y), usable_kernels(set));
                detail::write_row(held.view(), y, after.row(y), usable_kernels(set));
            }
            REQUIRE(read == before);
            REQUIRE(held.bytes == expected);
        }
    }
}

TEST_CASE("A strided view is a range of its pels") {
    for (memory& held : every_layout()) {
        const bilevel_image before = held.picture();
        REQUIRE(std::ranges::equal(bits_of(held.view()), bits_of(before)));
        const bilevel_image after = noise(held.size, 0.5, 4);
        const std::vector<std::uint8_t> expected = held.with(after);
        std::ranges::copy(bits_of(after), bits_of(held.view()).begin());
        REQUIRE(held.bytes == expected);
    }
}

template <class Pipeline>
void check_pipeline() {
    for (memory& held : every_layout()) {
        CAPTURE(held.layout.packing, held.size.width, held.stride);
        const std::vector<std::uint8_t> coded = encode<Pipeline>(held.picture());
        const strided_view<const std::uint8_t> constant = held.view();
        REQUIRE(*encode<Pipeline>(constant) == coded);
        REQUIRE(measure<Pipeline>(constant)->bytes == coded.size());

        const bilevel_image other = strokes(held.size, 5);
        const std::vector<std::uint8_t> expected = held.with(other);
        REQUIRE_OK(decode_into<Pipeline>(encode<Pipeline>(other), held.view()));
        REQUIRE(held.bytes == expected);
    }
}

TEST_CASE("A strided view has the stream of packed rows, and decoding changes only its pels") {
    check_pipeline<g4>();
    check_pipeline<run_lengths<elias_gamma>>(); // It needs the whole picture.
}

TEST_CASE("The type of a view follows its pointer, and its stream goes to any buffer") {
    const std::array<std::uint32_t, 2> words{0xC0000001, 0x40000000};
    const strided_view page{words.data(), {3, 2}, 4, {pel_packing::words_32}};
    static_assert(std::same_as<decltype(page), const strided_view<const std::uint8_t>>);
    CHECK(*pack_picture(page) == drawn({"##.", ".#."}));

    std::string coded(16, '\0');
    coded.resize(*encode_into<g4>(page, coded));
    std::array<char, 8> mat{9, 9, 9, 9, 9, 9, 9, 9};
    REQUIRE_OK(decode_into<g4>(
        coded, strided_view{mat.data(), {3, 2}, 4, {pel_packing::bytes_0_1, false}}));
    CHECK(mat == std::array<char, 8>{0, 0, 1, 9, 1, 0, 1, 9});
}

TEST_CASE("A stride that is shorter than a row is refused") {
    std::array<std::uint32_t, 8> words{};
    const std::vector<std::uint8_t> coded = encode<g4>(noise({40, 2}, 0.5, 6));
    for (const int stride : {2, 7, 0, -7}) {
        const strided_view page{&words[4], {40, 2}, stride, {pel_packing::words_32}};
        CHECK(encode<g4>(page).error().message == measure<g4>(page).error().message);
        CHECK_THAT(encode<g4>(page).error().message, Catch::Matchers::StartsWith("the stride"));
        CHECK_FALSE(decode_into<g4>(coded, page));
    }
    CHECK(words == std::array<std::uint32_t, 8>{});
    CHECK(encode<g4>(strided_view{words.data(), {40, 1}, 0, {}}));
    CHECK(encode<g4>(strided_view{words.data(), {-1, 2}, 8, {}}).error().code ==
          errc::limit_exceeded);
    CHECK(encode<g4>(strided_view<std::uint8_t>{})->empty());
}

} // namespace strided_view_test
