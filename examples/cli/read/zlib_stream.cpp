#include "zlib_stream.hpp"

#include "base/inflate.hpp"

#include <algorithm>

namespace pelpipe::cli {

std::string verify_zlib_stream(std::vector<std::uint8_t>& stream, std::uint64_t& bytes_left) {
    const auto count = [&](const std::uint8_t* /*piece*/, std::size_t size) {
        bytes_left -= std::min<std::uint64_t>(bytes_left, size);
        return bytes_left != 0;
    };
    const inflation end =
        bytes_left != 0 ? inflate_stream(stream, count) : inflation{"it does not end"};
    if (end.wrong_checksum) {
        return "the Deflate data has a wrong Adler-32 checksum";
    }
    return end.fault.empty() ? "" : "the Deflate data is bad: " + end.fault;
}

} // namespace pelpipe::cli
