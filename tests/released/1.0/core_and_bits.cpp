#include "check.hpp"
#include "fixtures.hpp"

#include <pelpipe/bits/bit_range.hpp>
#include <pelpipe/bits/changing_elements.hpp>
#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/bits/cpu.hpp>
#include <pelpipe/bits/iterator_sink.hpp>
#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/bits/packed_bits.hpp>
#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/bits/word.hpp>
#include <pelpipe/core/dither_matrix.hpp>
#include <pelpipe/core/entropy.hpp>
#include <pelpipe/core/limits.hpp>
#include <pelpipe/core/psnr.hpp>
#include <pelpipe/core/subband_plane.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <functional>
#include <iterator>
#include <list>
#include <span>
#include <string_view>
#include <vector>

namespace released {
namespace {

struct my_kind {
    using view = plane_view<const float>;
    using mutable_view = plane_view<float>;
};

struct my_picture_kind : my_kind {
    using image = plane<float>;
    static constexpr unsigned bits_per_pel = 32;
};

struct my_matrix {
    std::array<std::uint16_t, 2> cells{1, 0};
    [[nodiscard]] extent size() const { return {cells.size(), 1}; }
    [[nodiscard]] std::span<const std::uint16_t> levels() const { return cells; }
};

struct my_pels {
    static constexpr std::array offsets{pel_offset{.dx = -16, .dy = 0}, pel_offset{16, -1}};
};

struct my_sent_policy {
    std::uint8_t keep = 240;
    void write(bit_writer& out) const { out.put(keep, 8); }
    static result<my_sent_policy> read(bit_reader& in) {
        return my_sent_policy{static_cast<std::uint8_t>(in.get(8))};
    }
};

static_assert(plane_element<my_sent_policy> && plane_element<const int>);
static_assert(plane_kind<my_kind> && plane_kind<symbol_plane> && plane_kind<subband_plane>);
static_assert(picture_kind<my_picture_kind> && picture_kind<bit_plane> &&
              picture_kind<sample_plane>);
static_assert(threshold_matrix<my_matrix> && threshold_matrix<any_dither_matrix>);
static_assert(pel_neighbourhood<my_pels> && sent_policy<my_sent_policy>);
static_assert(bit_range<std::vector<bool>> && bit_range<std::list<bool>> && bit_range<packed_bits>);
static_assert(std::random_access_iterator<bit_iterator>);

static_assert(std::same_as<bit_plane::view, basic_bilevel_view<const std::uint8_t>>);
static_assert(std::same_as<bit_plane::mutable_view, basic_bilevel_view<std::uint8_t>>);
static_assert(std::same_as<sample_plane::view, plane_view<const std::uint8_t>>);
static_assert(std::same_as<sample_plane::mutable_view, plane_view<std::uint8_t>>);
static_assert(std::same_as<symbol_plane::view, basic_symbol_view<const std::uint8_t>>);
static_assert(std::same_as<symbol_plane::mutable_view, basic_symbol_view<std::uint8_t>>);
static_assert(std::same_as<subband_plane::view, basic_subband_view<const std::uint8_t>>);
static_assert(std::same_as<subband_plane::mutable_view, basic_subband_view<std::uint8_t>>);
static_assert(std::same_as<gray_image, plane<std::uint8_t>> && std::same_as<status, result<void>>);

static_assert(packed_size(9) == 2 && last_byte_mask(11) == 0xE0 && max_side >= 1U << 30);
static_assert(word_bits == 64 && leading_mask(4) == word{0xF} << 60);
static_assert(nearest_pels<2>::offsets ==
              neighbourhood<pel_offset{-1, 0}, pel_offset{0, -1}>::offsets);

void two_level_pictures() {
    const extent size{8, 2};
    CHECK(size.width == 8 && size.height == 2 && extent{}.width == 0);

    octets rows{0x80, 0xFF, 0x01, 0xFF};
    const mutable_bilevel_view writable{rows.data(), size, 2};
    const bilevel_view page = writable;
    CHECK(page.size() == size && page.width() == 8 && page.height() == 2);
    CHECK(page(0, 0) && !page(1, 0) && page.row(1)[0] == 0x01 && page.rows(1, 1)(7, 0));
    CHECK(bilevel_image{bilevel_view{&rows[2], size, -2}} == page_from(size, {0x01, 0x80}));
    writable.set(1, 0, true);
    CHECK(rows[0] == 0xC0);

    bilevel_image owner{size};
    CHECK(owner == page_from(size, {0, 0}));
    fill_pels(owner, true);
    CHECK(owner == page_from(size, {0xFF, 0xFF}));
    copy_pels(page, owner);
    owner.set(0, 1, true);
    CHECK(owner.size() == size && owner(0, 1) && owner.row(1)[0] == 0x81);
    CHECK(about(psnr(owner, page), 10 * std::log10(16.0)) && std::isinf(psnr(page, page)));
}

void gray_pictures() {
    octets samples{1, 2, 99, 3, 4, 99};
    const mutable_gray_view writable{samples.data(), {2, 2}, 3};
    writable(0, 0) = 0;
    const gray_view photo = writable;
    CHECK(photo.width() == 2 && photo.height() == 2 && photo(1, 1) == 4 && photo.row(1)[0] == 3);
    gray_image owner{photo};
    CHECK(owner == photo_from({2, 2}, {0, 2, 3, 4}) && std::isinf(psnr(owner, photo)));
    owner(0, 0) = 255;
    CHECK(about(psnr(owner, photo), 10 * std::log10(4.0)));
    CHECK(plane<int>{extent{2, 1}, -7}(1, 0) == -7 && plane<int>{extent{2, 1}}(1, 0) == 0);

    CHECK(symbol_view{.symbols = photo, .alphabet = 5}.symbols(1, 0) == 2);
    CHECK(mutable_symbol_view{writable}.alphabet == 256);
    CHECK(subband_view{.picture = photo, .lows = owner}.lows(0, 0) == 255);
    CHECK(mutable_subband_view{writable, owner}.picture(0, 0) == 0);
    CHECK(about(entropy_bits(std::vector<int>{2, 1, 1, 0}), 6));
}

void results_and_limits() {
    const result<extent> good = extent{3, 4};
    CHECK(good && good.has_value() && good.value().width == 3 && good->height == 4);
    CHECK(*good == extent{3, 4} && status{} && status{}.has_value());
    for (const errc code :
         {errc::truncated, errc::invalid_code, errc::bad_row_length, errc::bad_table,
          errc::bad_header, errc::bad_checksum, errc::unsupported, errc::limit_exceeded,
          errc::buffer_too_small, errc::invalid_argument}) {
        const result<int> bad = error{.code = code, .message = "mine", .row = 2, .bit_offset = 9};
        CHECK(fails_with(bad, code) && bad.error().row == 2 && bad.error().bit_offset == 9);
        CHECK(std::string_view{bad.error().message} == "mine");
        CHECK(fails_with(status{error{code, "mine"}}, code));
    }

    const limits small{.max_width = 16, .max_page_bytes = 4};
    CHECK(small.check({16, 2}, 1) && limits{}.check({1U << 20, 1}, 8));
    CHECK(fails_with(small.check({17, 1}, 1), errc::limit_exceeded));
    CHECK(fails_with(small.check({5, 1}, 8), errc::limit_exceeded));
}

void matrices() {
    constexpr dither_matrix<2, 1> pair{1, 0};
    constexpr dither_matrix<2> square = bayer<2>;
    CHECK(pair.size() == extent{2, 1} && pair.cells[0] == 1 && pair.levels()[1] == 0);
    CHECK(std::ranges::is_permutation(square.levels(), std::array{0, 1, 2, 3}));
    CHECK(std::ranges::equal(any_dither_matrix{my_matrix{}}.levels(), pair.levels()));
    const result<any_dither_matrix> made = make_dither_matrix({1, 2}, pair.levels());
    CHECK(made && made->size() == extent{1, 2} && !make_dither_matrix({2, 2}, pair.levels()));
    const result<any_dither_matrix> eight = bayer_matrix(8);
    CHECK(eight && std::ranges::equal(eight->levels(), bayer<8>.levels()));
}

void writer_and_sinks() {
    octets received;
    auto my_sink = [&](std::span<const std::uint8_t> block) {
        std::ranges::copy(block, std::back_inserter(received));
    };
    static_assert(byte_sink<decltype(my_sink)> && byte_sink<vector_sink> && byte_sink<buffer_sink>);
    static_assert(byte_sink<std::function<status(std::span<const std::uint8_t>)>>);
    bit_writer out{my_sink};
    out.put(0b101, 3);
    out.put_zeros(2);
    CHECK(out.position() == 5);
    out.align();
    out.put_bytes(octets{0xAB});
    out.flush();
    CHECK(received == octets{0xA0, 0xAB});
    out.align(32);
    out.put(1, 56);
    CHECK(out.finish() && received.size() == 11 && received.back() == 1);

    bit_writer counter;
    double total = 0;
    CHECK(!counter.metering() && !counter.metered() && counter.meter_into(&total) == nullptr);
    counter.add_entropy(1.5);
    CHECK(counter.metering() && counter.metered() && about(total, 1.5));
    CHECK(counter.meter_into(nullptr) == &total);
    counter.fail({errc::bad_table, "mine"});
    CHECK(fails_with(counter.finish(), errc::bad_table));

    const octets two{1, 2};
    octets room(3);
    buffer_sink fixed{room};
    CHECK(fixed(two) && fixed.size() == 2 && fails_with(fixed(two), errc::buffer_too_small));
    counting_sink count;
    count(two);
    CHECK(count.size() == 2);
    iterator_sink<std::uint8_t*> through{&room[1]};
    through(two);
    CHECK(room == octets{1, 1, 2} && through.next == room.data() + 3);
}

void reader() {
    const octets data{0xA5, 0x0F, 0x33, 0xC0};
    bit_reader in{data};
    CHECK(in.get(3) == 0b101 && in.position() == 3 && in.remaining() == 29);
    bit_reader bookmark{in};
    in.align();
    CHECK(in.rest().size() == 3 && bookmark.get(5) == 0b00101);
    in.refill();
    CHECK(bit_reader::window_bits >= 56 && in.peek(8) == 0x0F && in.window() >> 48 == 0x0F33);
    in.consume(4);
    in.align(16);
    in.skip(8);
    const error fault = in.fault(errc::invalid_code, "mine", 7);
    CHECK(fault.code == errc::invalid_code && fault.row == 7 && fault.bit_offset == 24);
    CHECK(in.fault(errc::bad_table, "mine").row == 0 && !in.overrun());
    CHECK(in.get(16) == 0xC000 && in.overrun());
    CHECK(in.truncation(3).code == errc::truncated && in.truncation(3).row == 3);
    CHECK(bit_reader{data, bit_order::lsb_first}.get(16) == 0xA5F0);
}

void packed_rows() {
    const octets data{0xC1, 0x80};
    const packed_bits all = bits_of(data);
    const bit_iterator first = all.begin();
    CHECK(all.size() == 16 && *first && !first[2] && first[8]);
    CHECK(!bits_of(data, bit_order::lsb_first)[1] && *bit_iterator{data.data(), 7});
    CHECK(std::ranges::equal(bits_of(data, 6, 3), std::array{false, true, true}));
    CHECK(std::ranges::equal(bits_of(data, 6, 3, bit_order::lsb_first),
                             std::array{true, true, false}));

    octets eight(8);
    store_word(eight.data(), 0x0102030405060708);
    store_word(eight, 7, word{0xFF} << 56);
    CHECK(eight[0] == 1 && load_word(eight.data()) == 0x01020304050607FF);
    CHECK(load_word(data, 1) == word{1} << 63 && load_bits(data, 7) == word{3} << 62);
    CHECK(load_bits(data, 8, bit_order::lsb_first) == word{1} << 56);
    CHECK(load_bits(data, 8, bit_order::msb_first) == word{1} << 63);

    octets row(2);
    copy_bits(data, 7, 2, row, 2);
    fill_bits(row, 7, 3, true);
    CHECK(row == octets{0x31, 0xC0});
    invert_row(row, 12);
    CHECK(row == octets{0xCE, 0x30});
}

void changes_and_kernels() {
    const octets bar{0x38};
    std::vector<column> changes(8 + changes_slack);
    CHECK(find_changes(bar, 8, changes) == 2 && changes[0] == 2 && changes[1] == 5);
    octets row{0xFF};
    paint_changes(std::span{changes}.first(1), 8, row);
    CHECK(row[0] == 0x3F);
    for (const kernels set : all_kernels) {
        CHECK(find_changes(bar, 8, changes, usable_kernels(set)) == 2);
        paint_changes(std::span{changes}.first(2), 8, row, usable_kernels(set));
        CHECK(row == bar);
    }
    for (const kernels set : {kernels::portable, kernels::avx2, kernels::avx512}) {
        CHECK(std::ranges::count(all_kernels, set) == 1);
    }
    CHECK(usable_kernels(kernels::any) == best_kernels());
    CHECK(usable_kernels(kernels::portable) == kernels::portable);
    CHECK(std::string_view{name_of(kernels::avx2)} == "avx2");
}

} // namespace

void core_and_bits() {
    two_level_pictures();
    gray_pictures();
    results_and_limits();
    matrices();
    writer_and_sinks();
    reader();
    packed_rows();
    changes_and_kernels();
}

} // namespace released
