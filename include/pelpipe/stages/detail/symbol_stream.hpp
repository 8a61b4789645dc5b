#pragma once

#include <pelpipe/jbig2/detail/symbol_dictionary.hpp>
#include <pelpipe/jbig2/detail/symbols/symbol_coding.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

/// What `symbol_matching` writes. It starts at a whole byte, and each number has 32 bits.
///
///     0                                                  the next link has the whole page
///     1 | length, dictionary | length, text region | left, top, right, bottom
///
/// The dictionary and the region are the data of T.88's segments, the region's from its flags on.
/// The box is the part of the page that the next link adds black to, and may be empty.
namespace pelpipe::detail {

/// These depend on a template's argument, and so put off compiling what takes them.
template <class Argument>
using writer_for = std::enable_if_t<!std::is_void_v<Argument>, bit_writer>;
template <class Argument>
using reader_for = std::enable_if_t<!std::is_void_v<Argument>, bit_reader>;

struct symbol_stream {
    jb2::segment_data dictionary;
    jb2::segment_data text;
    jb2::page_remainder rest;

    [[nodiscard]] bool has_text() const noexcept { return !text.empty(); }

    [[nodiscard]] std::uint64_t bits() const {
        bit_writer counter;
        write(counter);
        return counter.position();
    }

    void write(bit_writer& out) const {
        out.align();
        out.put(has_text() ? 1 : 0, 8);
        if (!has_text()) {
            return;
        }
        for (const jb2::segment_data* const segment : {&dictionary, &text}) {
            out.put(segment->size(), 32);
            out.put_bytes(*segment);
        }
        for (const std::size_t edge :
             {rest.place.left, rest.place.top, rest.place.right, rest.place.bottom}) {
            out.put(edge, 32);
        }
    }
};

template <std::same_as<bit_writer> Writer>
symbol_stream find_symbol_stream(bilevel_view page) {
    const jb2::symbol_coding<Writer> symbols{{&page, 1}};
    return symbols.has_text(0)
               ? symbol_stream{symbols.dictionary(), symbols.text_region(0), symbols.remainder(0)}
               : symbol_stream{};
}

/// The first byte: whether there are symbols.
inline result<bool> read_symbol_flag(bit_reader& in) noexcept {
    in.align();
    const unsigned flag = in.get(8);
    if (flag > 1 || in.overrun()) {
        return in.fault(errc::bad_header, "the stream does not say whether it has symbols");
    }
    return flag == 1;
}

/// A length, and that many bytes. If there are fewer, `in` overruns.
inline std::span<const std::uint8_t> take_segment(bit_reader& in) noexcept {
    const std::size_t length = in.get(32);
    const std::span<const std::uint8_t> rest = in.rest();
    in.skip(8 * std::uint64_t{length});
    return rest.first(length <= rest.size() ? length : 0);
}

/// Reads on from the first byte, and makes `page` the text region. Returns the box.
template <std::same_as<bit_reader> Reader>
result<box> read_symbol_stream(Reader& in, mutable_bilevel_view page) {
    const std::span<const std::uint8_t> dictionary = take_segment(in);
    const std::span<const std::uint8_t> text = take_segment(in);
    const box place{in.get(32), in.get(32), in.get(32), in.get(32)};
    if (in.overrun() || place.left > place.right || place.right > page.width() ||
        place.top > place.bottom || place.bottom > page.height()) {
        return in.fault(errc::bad_header, "what the symbols leave does not lie within the page");
    }
    // A limit of the stream, at several times what the encoder's largest dictionary takes.
    constexpr limits for_symbols{.max_page_bytes = std::uint64_t{1} << 26};
    jb2::page_guard guard{for_symbols, page.size(), dictionary.size() + text.size()};
    Reader symbols_in{dictionary};
    const jb2::symbol_dictionary symbols =
        jb2::read_symbol_dictionary(symbols_in, {}, nullptr, {}, guard);
    fill_pels(page, false);
    if (guard.ok()) {
        Reader text_in{text};
        jb2::read_text_region(text_in, symbols.exported, {}, page, guard);
    }
    if (!guard.ok()) {
        return in.fault(guard.state().error().code, guard.state().error().message);
    }
    return place;
}

} // namespace pelpipe::detail
