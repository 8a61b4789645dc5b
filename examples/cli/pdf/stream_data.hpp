#pragma once

#include "object.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace pelpipe::cli::pdf {

struct filter {
    std::string name; ///< In full, even if the file abbreviates it.
    object parameters;
};

/// A stream's filters, in the order in which they are undone.
std::vector<filter> filters_of(const object& entries);

/// As much of a stream as could be read.
struct stream_data {
    std::vector<std::uint8_t> bytes;
    std::string damage; ///< In words, if there is any.
};

/// The bytes as they are stored, but decrypted.
std::vector<std::uint8_t> stored_bytes(const object& stream);

/// Undoes filters such as Flate and ASCII85, and throws if there is one that is only for pictures.
/// None gives more than `most` bytes, so that a small file cannot inflate without end.
stream_data undo_filters(std::vector<std::uint8_t> stored, const std::vector<filter>& filters,
                         std::uint64_t most);

inline stream_data read_stream(const object& stream, std::uint64_t most) {
    return undo_filters(stored_bytes(stream), filters_of(stream), most);
}

} // namespace pelpipe::cli::pdf
