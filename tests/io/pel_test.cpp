#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <catalogue.hpp>
#include <pelpipe/io/pel.hpp>

namespace pel_test {

using namespace pelpipe;
using namespace pelpipe::support;
using namespace std::string_literals;

std::vector<std::uint8_t> file_of(std::initializer_list<pel_page> pages) {
    vector_sink sink;
    pel_writer writer{sink};
    for (const pel_page& page : pages) {
        REQUIRE_OK(writer.add(page));
    }
    REQUIRE_OK(writer.finish());
    return sink.bytes;
}

result<std::vector<pel_page>> pages_of(std::span<const std::uint8_t> bytes) {
    std::vector<pel_page> pages;
    for (pel_reader reader{bytes};;) {
        const auto page = reader.next();
        if (!page) {
            return page.error();
        }
        if (!*page) {
            return pages;
        }
        pages.push_back(**page);
    }
}

const std::vector<std::uint8_t> stream{0x80, 0x08, 0x00, 0x80};

std::vector<std::uint8_t> two_pages() {
    return file_of(
        {{"g4", {8, 1}, {204, 97.79}, stream}, {"other", {3, 70000}, {2, 1, false}, stream}});
}

TEST_CASE("A .pel file has the bytes that its description gives") {
    // The checksums are from zlib.
    const std::string expected = "\x89PEL\r\n\x1A\n\0\1\2g4\x85\xE3\xC0\x55"
                                 "P\0\0\0\0\x08\0\0\0\1\1\0\3\x1C\xE0\0\1\x7E\xD0"
                                 "\0\0\0\0\0\0\0\4\x80\x08\0\x80\xC7\x4C\x01\xF5"
                                 "E\0\0\0\1\x21\x36\x10\xB2"s;
    const auto bytes = file_of({{"g4", {8, 1}, {204, 98}, stream}});
    CHECK(std::string(bytes.begin(), bytes.end()) == expected);
}

TEST_CASE("Each .pel page keeps its pipeline, extent, resolution and stream") {
    const auto bytes = two_pages();
    const auto pages = pages_of(bytes);
    REQUIRE_OK(pages);
    REQUIRE(pages->size() == 2);
    CHECK(pages->front().resolution == resolution{204, 97.79});
    CHECK(*decode_pel_page(pages->front(), catalogue()) == any_image{drawn({"........"})});
    CHECK(pages->back().pipeline == "other");
    CHECK(pages->back().size == extent{3, 70000});
    CHECK(pages->back().resolution == resolution{2, 1, false});
    CHECK(decode_pel_page(pages->back(), catalogue()).error().code == errc::unsupported);
}

TEST_CASE("Any flipped bit, cut or addition in a .pel file is noticed") {
    const auto bytes = two_pages();
    for (std::size_t bit = 0; bit < 8 * bytes.size(); ++bit) {
        CAPTURE(bit);
        auto damaged = bytes;
        damaged[bit / 8] ^= static_cast<std::uint8_t>(1U << (bit % 8));
        CHECK_FALSE(pages_of(damaged));
        damaged.assign(bytes.data(), bytes.data() + (bit / 8));
        CHECK_FALSE(pages_of(damaged));
    }
    auto longer = bytes;
    longer.push_back(0);
    CHECK_FALSE(pages_of(longer));
}

TEST_CASE("The .pel reader names a later version, and goes on past a damaged page") {
    auto bytes = two_pages();
    bytes[45] ^= 1;
    pel_reader reader{bytes};
    CHECK(reader.next().error().code == errc::bad_checksum);
    CHECK(reader.next()->value().pipeline == "other");
    CHECK_FALSE(reader.next()->has_value());
    bytes[9] = 2;
    CHECK(pages_of(bytes).error().code == errc::unsupported);
}

TEST_CASE("A .pel page is checked against the limits, and the writer refuses nonsense") {
    const auto bytes = file_of({{"g4", {max_side, max_side}, {}, stream}});
    CHECK(decode_pel_page(pages_of(bytes)->front(), catalogue()).error().code ==
          errc::limit_exceeded);
    vector_sink sink;
    pel_writer writer{sink};
    CHECK_FALSE(writer.add({"two words", {1, 1}, {}, stream}));
    CHECK_FALSE(writer.add({"g4", {0, 1}, {}, stream}));
    CHECK_FALSE(writer.add({"g4", {1, 1}, {}, {}}));
    CHECK_FALSE(writer.finish());
    CHECK(sink.bytes.empty());
}

TEST_CASE("The .pel writer passes on the failure of its sink") {
    const pel_page page{"g4", {8, 1}, {}, stream};
    std::vector<std::uint8_t> buffer = file_of({page});
    constexpr std::size_t end_record = 9;
    for (std::size_t room = 0; room <= buffer.size(); ++room) {
        CAPTURE(room);
        buffer_sink sink{std::span{buffer}.first(room)};
        pel_writer writer{sink};
        CHECK(writer.add(page).has_value() == (room >= buffer.size() - end_record));
        CHECK(writer.finish().has_value() == (room == buffer.size()));
    }
}

constexpr std::ptrdiff_t header_bytes = 17;

std::vector<std::uint8_t> with_checksum(std::vector<std::uint8_t> record) {
    detail::put_number(record, detail::crc32_of(record), 4);
    return record;
}

TEST_CASE("The .pel reader passes over records of a lower-case kind, and no others") {
    const auto with_record = [](std::uint8_t kind) {
        const auto record = with_checksum({kind, 0, 0, 0, 0, 0, 0, 0, 2, 'P', 'E'});
        auto bytes = two_pages();
        bytes.insert(bytes.end() - 9, record.begin(), record.end());
        bytes.insert(bytes.begin() + header_bytes, record.begin(), record.end());
        bytes.insert(bytes.begin() + header_bytes, record.begin(), record.end());
        return bytes;
    };
    CHECK(pages_of(with_record('a'))->size() == 2);
    CHECK(pages_of(with_record('z'))->size() == 2);
    CHECK(pages_of(with_record('M')).error().code == errc::bad_header);
    auto damaged = with_record('m');
    damaged[header_bytes + 9] ^= 1;
    CHECK(pages_of(damaged).error().code == errc::bad_header);
    damaged[header_bytes + 1] = 0xFF;
    CHECK(pages_of(damaged).error().code == errc::truncated);
}

std::vector<std::uint8_t> page_with_records() {
    vector_sink sink;
    pel_writer writer{sink};
    const pel_page page{"g4", {8, 1}, {}, stream};
    CHECK(writer.add_with_records(page, std::array{pel_record{'P', stream}}).error().code ==
          errc::invalid_argument);
    REQUIRE_OK(
        writer.add_with_records(page, std::array{pel_record{'t', stream}, pel_record{'z', {}}}));
    REQUIRE_OK(writer.finish());
    return sink.bytes;
}

TEST_CASE("Optional records are written before their page, and can be read") {
    const auto bytes = page_with_records();
    const auto first = with_checksum({'t', 0, 0, 0, 0, 0, 0, 0, 4, 0x80, 0x08, 0x00, 0x80});
    CHECK(std::equal(first.begin(), first.end(), bytes.begin() + header_bytes));
    pel_reader reader{bytes};
    const pel_record record = reader.next_record().value_or(pel_record{});
    CHECK((record.kind == 't' && !record.damaged && std::ranges::equal(record.data, stream)));
    CHECK(reader.next_record().value_or(pel_record{}).kind == 'z');
    CHECK_FALSE(reader.next_record());
    CHECK(reader.next()->has_value());
    for (std::size_t size = detail::pel::magic.size(); size < bytes.size(); ++size) {
        CHECK(pages_of(std::span{bytes}.first(size)).error().code == errc::truncated);
    }
}

TEST_CASE("A damaged optional record is marked, and the page after it can still be read") {
    auto bytes = page_with_records();
    bytes[header_bytes + 10] ^= 1;
    pel_reader reader{bytes};
    CHECK(reader.next().error().code == errc::bad_header);
    CHECK(reader.next_record().value_or(pel_record{}).damaged);
    CHECK(reader.next()->has_value());
}

TEST_CASE("A .pel page with an unknown unit is refused") {
    auto bytes = file_of({{"g4", {8, 1}, {204, 98}, stream}});
    std::vector<std::uint8_t> page(bytes.begin() + header_bytes, bytes.end() - 9 - 4);
    page[10] = 2;
    std::ranges::copy(with_checksum(page), bytes.begin() + header_bytes);
    CHECK(pages_of(bytes).error().code == errc::bad_header);
}

} // namespace pel_test
