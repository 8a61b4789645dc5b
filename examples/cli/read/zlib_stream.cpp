#include "zlib_stream.hpp"

#include <zlib.h>

#include <algorithm>
#include <limits>
#include <new>
#include <string_view>

namespace pelpipe::cli {

std::string verify_zlib_stream(std::vector<std::uint8_t>& stream, std::uint64_t& bytes_left) {
    std::vector<Bytef> scratch(std::size_t{1} << 16);
    z_stream zlib{};
    if (inflateInit(&zlib) != Z_OK) {
        throw std::bad_alloc{};
    }
    zlib.next_in = stream.data();
    int outcome = Z_OK;
    while (outcome == Z_OK && bytes_left != 0) {
        const auto unread = static_cast<std::size_t>(stream.data() + stream.size() - zlib.next_in);
        zlib.avail_in =
            static_cast<uInt>(std::min<std::size_t>(unread, std::numeric_limits<uInt>::max()));
        zlib.next_out = scratch.data();
        zlib.avail_out = static_cast<uInt>(scratch.size());
        outcome = inflate(&zlib, Z_NO_FLUSH);
        bytes_left -= std::min<std::uint64_t>(bytes_left, scratch.size() - zlib.avail_out);
    }
    const std::string_view message = zlib.msg != nullptr ? zlib.msg : "it does not end";
    const bool wrong_sum = message == "incorrect data check";
    for (int byte = 0; wrong_sum && byte < 4; ++byte) {
        zlib.next_in[-1 - byte] = static_cast<Bytef>(zlib.adler >> (8 * byte));
    }
    inflateEnd(&zlib);
    if (outcome == Z_STREAM_END) {
        return {};
    }
    return wrong_sum ? "the Deflate data has a wrong Adler-32 checksum"
                     : "the Deflate data is bad: " + std::string{message};
}

} // namespace pelpipe::cli
