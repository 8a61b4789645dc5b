#pragma once

#include <zlib.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <new>
#include <string>
#include <vector>

/// The PDF folder includes this too, so it is C++17.
namespace pelpipe::cli {

struct inflation {
    std::string fault; ///< Empty if the stream was followed to its end.
    bool wrong_checksum = false;
};

/// Inflates a zlib stream, and gives each piece to `take` for as long as that returns true. All
/// that comes before a fault is given. A wrong Adler-32 is put right in `stream`.
inline inflation inflate_stream(std::vector<std::uint8_t>& stream,
                                const std::function<bool(const std::uint8_t*, std::size_t)>& take) {
    z_stream zlib{};
    if (inflateInit(&zlib) != Z_OK) {
        throw std::bad_alloc{};
    }
    const std::unique_ptr<z_stream, int (*)(z_stream*)> ender{&zlib, inflateEnd};
    std::vector<std::uint8_t> piece(std::size_t{1} << 16);
    zlib.next_in = stream.data();
    int outcome = Z_OK;
    for (bool wanted = true; wanted && outcome == Z_OK;) {
        const auto unread = static_cast<std::size_t>(stream.data() + stream.size() - zlib.next_in);
        zlib.avail_in =
            static_cast<uInt>(std::min<std::size_t>(unread, std::numeric_limits<uInt>::max()));
        zlib.next_out = piece.data();
        zlib.avail_out = static_cast<uInt>(piece.size());
        outcome = inflate(&zlib, Z_NO_FLUSH);
        wanted = take(piece.data(), piece.size() - zlib.avail_out);
    }
    if (outcome == Z_STREAM_END) {
        return {};
    }
    if (outcome == Z_OK || outcome == Z_BUF_ERROR) {
        return {outcome == Z_OK ? "it does not end" : "it is cut short"};
    }
    const std::string cause = zlib.msg != nullptr ? zlib.msg : zError(outcome);
    if (cause != "incorrect data check") {
        return {cause};
    }
    for (int byte = 0; byte < 4; ++byte) {
        zlib.next_in[-1 - byte] = static_cast<Bytef>(zlib.adler >> (8 * byte));
    }
    return {"its Adler-32 checksum is wrong", true};
}

} // namespace pelpipe::cli
