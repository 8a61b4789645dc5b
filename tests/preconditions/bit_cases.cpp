#include "precondition.hpp"

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/fax/line.hpp>

#include <array>

namespace preconditions::bit_cases {

using namespace pelpipe;

/// Writes `Bits` after seven zeros, which leave the least room beside the unfinished byte.
template <word Bits, unsigned Length>
bool puts() {
    vector_sink sink;
    bit_writer out{sink};
    out.put(0, 7);
    out.put(Bits, Length);
    return out.position() == 7 + Length && out.finish();
}
const precondition put_too_long{"put_too_long", "at most 56 bits", puts<1, 58>, puts<1, 56>};
const precondition put_too_large{"put_too_large", "does not fit in its length", puts<8, 3>,
                                 puts<7, 3>};

template <unsigned Boundary>
bool aligns_writer() {
    bit_writer out;
    out.put(1, 3);
    out.align(Boundary);
    return out.position() == 3;
}
const precondition writer_boundary{"writer_boundary", "bit_writer cannot align", aligns_writer<0>,
                                   aligns_writer<1>};

constexpr std::array<std::uint8_t, 16> zeros{};

template <unsigned Boundary>
bool aligns_reader() {
    bit_reader in{zeros};
    in.skip(3);
    in.align(Boundary);
    return in.position() == 3;
}
const precondition reader_boundary{"reader_boundary", "bit_reader cannot align", aligns_reader<0>,
                                   aligns_reader<1>};

template <unsigned Length>
bool gets() {
    bit_reader in{zeros};
    return in.get(Length) == 0 && in.position() == Length;
}
const precondition get_too_long{"get_too_long", "at most 32 bits", gets<33>, gets<32>};

template <unsigned Length>
bool consumes() {
    bit_reader in{zeros};
    in.refill();
    in.consume(Length);
    return in.position() == Length;
}
const precondition consume_too_long{"consume_too_long", "more bits than are loaded", consumes<57>,
                                    consumes<56>};

template <std::size_t Bytes>
bool refills_fast() {
    bit_reader in{std::span{zeros}.first(Bytes)};
    in.refill_fast();
    return in.window() == 0;
}
const precondition refill_near_end{"refill_near_end", "needs eight bytes", refills_fast<7>,
                                   refills_fast<8>};

template <std::size_t Width>
bool assigns_two_bytes() {
    fax_line line{Width};
    line.assign(std::span{zeros}.first(2), Width);
    return line.width() == Width;
}
const precondition assigned_row_too_short{"assigned_row_too_short", "a row shorter than the width",
                                          assigns_two_bytes<17>, assigns_two_bytes<16>};

template <std::size_t Width>
bool paints_two_bytes() {
    fax_line line{Width};
    line.clear(Width, true);
    std::array<std::uint8_t, 2> row{};
    line.paint(row);
    return row.back() == 0xFF;
}
const precondition painted_row_too_short{"painted_row_too_short", "a row shorter than the line",
                                         paints_two_bytes<17>, paints_two_bytes<16>};

} // namespace preconditions::bit_cases
