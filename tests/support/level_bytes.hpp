#pragma once

#include <pelpipe/coders/coder.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe::support {

/// A byte a level, so that the stream shows them.
struct level_bytes {
    using input = symbol_plane;

    static void encode(symbol_view plane, bit_writer& out) {
        for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
            out.put_bytes(plane.symbols.row(y));
        }
    }
    static status decode(bit_reader& in, mutable_symbol_view plane) {
        for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
            for (std::uint8_t& level : plane.symbols.row(y)) {
                level = static_cast<std::uint8_t>(in.get(8) % plane.alphabet);
            }
        }
        return {};
    }
};

} // namespace pelpipe::support
