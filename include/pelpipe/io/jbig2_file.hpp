#pragma once

#include <pelpipe/core/detail/temporary.hpp>
#include <pelpipe/core/limits.hpp>
#include <pelpipe/io/detail/jbig2_page_reader.hpp>
#include <pelpipe/io/detail/jbig2_page_writer.hpp>
#include <pelpipe/io/jbig2_page.hpp>
#include <pelpipe/jbig2/detail/drawing.hpp>
#include <pelpipe/jbig2/detail/page_decoder.hpp>

// Programs written against release 1.0 get these with this header.
#include <pelpipe/coders/fax.hpp>
#include <pelpipe/coders/mq_code.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

/// JBIG2 files, and the streams that PDF embeds. All of T.88 is read but its colour extension.
namespace pelpipe {

/// Whether `bytes` begin as a JBIG2 file does.
inline bool is_jbig2(std::span<const std::uint8_t> bytes) noexcept {
    const auto& magic = detail::jb2::magic;
    return bytes.size() >= magic.size() && std::equal(magic.begin(), magic.end(), bytes.begin());
}

/// A file, or an embedded stream, of pages that are coded already. A page of one region is
/// `jbig2_page{size, {{size, stream}}, resolution}`, with the stream from `encode<jbig2>`.
inline result<std::vector<std::uint8_t>> write_jbig2(std::span<const jbig2_page> pages,
                                                     const jbig2_layout& layout = {}) {
    if (pages.empty() ||
        (layout.organisation == jbig2_organisation::embedded && pages.size() > 1)) {
        return error{errc::invalid_argument,
                     "a JBIG2 file needs a page, and an embedded stream exactly one"};
    }
    if (layout.stripe_height >= detail::jb2::striped_flag) {
        return error{errc::invalid_argument, "a JBIG2 stripe has at most 32767 rows"};
    }
    if (layout.unknown_lengths && layout.organisation == jbig2_organisation::random_access) {
        return error{errc::invalid_argument, "random access needs the length of every segment"};
    }
    detail::jb2::page_writer writer{layout, pages.size()};
    for (const jbig2_page& page : pages) {
        if (const status added = writer.add(page); !added) {
            return added.error();
        }
    }
    return writer.finish();
}

/// The pages of a file, still coded. They point into `bytes`.
inline result<std::vector<jbig2_page>> read_jbig2(std::span<const std::uint8_t> bytes) {
    using namespace detail::jb2;
    if (!is_jbig2(bytes)) {
        return error{errc::bad_header, "the file does not begin as JBIG2 does"};
    }
    detail::field_reader in{bytes};
    in.take(magic.size());
    const std::uint64_t flags = in.number(1);
    const std::uint64_t stated_pages = (flags & uncounted_pages_flag) != 0 ? 1 : in.number(4);
    page_reader reader;
    const status done = (flags & sequential_flag) != 0 ? read_sequential(in, bytes, reader)
                                                       : read_random_access(in, bytes, reader);
    if (!done) {
        return done.error();
    }
    if (reader.in_page() || reader.pages().size() < std::max<std::uint64_t>(stated_pages, 1)) {
        return error{errc::truncated, "the JBIG2 file ends before its last page does", 0,
                     8 * std::uint64_t{in.size()}};
    }
    return std::move(reader.pages());
}
template <detail::temporary_owner_of<std::uint8_t> Bytes>
void read_jbig2(Bytes&& bytes) = delete;

/// The page of a stream that PDF's JBIG2Decode takes, with its JBIG2Globals if it has any.
inline result<jbig2_page> read_embedded_jbig2(std::span<const std::uint8_t> bytes,
                                              std::span<const std::uint8_t> globals = {}) {
    detail::jb2::page_reader reader;
    for (const std::span<const std::uint8_t> part : {globals, bytes}) {
        detail::field_reader in{part};
        if (const status done = detail::jb2::read_sequential(in, part, reader); !done) {
            return done.error();
        }
    }
    if (reader.pages().size() != 1) {
        return error{errc::bad_header, "an embedded JBIG2 stream must hold exactly one page"};
    }
    return std::move(reader.pages().front());
}
template <detail::temporary_owner_of<std::uint8_t> Bytes>
void read_embedded_jbig2(Bytes&& bytes, std::span<const std::uint8_t> globals = {}) = delete;
template <detail::temporary_owner_of<std::uint8_t> Bytes>
void read_embedded_jbig2(std::span<const std::uint8_t> bytes, Bytes&& globals) = delete;

namespace detail::jb2 {

/// Draws a page whose sizes have been checked onto a white picture of its size.
template <std::same_as<bit_reader> Reader>
status draw_page(const jbig2_page& page, mutable_bilevel_view picture, const limits& allowed) {
    if (page.starts_black) {
        fill_pels(picture, true);
    }
    status done =
        page.segments ? page_decoder<Reader>{*page.segments, picture, allowed}.decode() : status{};
    bool blank = !page.starts_black && !page.segments;
    for (std::size_t i = 0; done && i < page.regions.size(); ++i) {
        done = draw<Reader>(page.regions[i], picture, std::exchange(blank, false));
    }
    return done;
}

} // namespace detail::jb2

/// Decodes a page into a new picture, within the limits `allowed`. Pages of one file may be decoded
/// on several threads at once.
/// It is a template only so that its decoding loops are not compiled unless it is called.
template <std::same_as<bit_reader> Reader = bit_reader>
result<bilevel_image> decode_jbig2(const jbig2_page& page, const limits& allowed = {}) {
    if (const status fits = detail::jb2::check_sizes(page.size, page.regions, allowed); !fits) {
        return fits.error();
    }
    bilevel_image image{page.size};
    if (const status done = detail::jb2::draw_page<Reader>(page, image, allowed); !done) {
        return done.error();
    }
    return image;
}

/// The same into the caller's picture, which has the page's size. If a segment is damaged, the
/// picture keeps the regions before it.
template <std::same_as<bit_reader> Reader = bit_reader>
status decode_jbig2_into(const jbig2_page& page, mutable_bilevel_view picture,
                         const limits& allowed = {}) {
    if (picture.size() != page.size) {
        return error{errc::invalid_argument, "the picture is not of the JBIG2 page's size"};
    }
    fill_pels(picture, false);
    const status fits = detail::jb2::check_sizes(page.size, page.regions, allowed);
    return fits ? detail::jb2::draw_page<Reader>(page, picture, allowed) : fits;
}

} // namespace pelpipe
