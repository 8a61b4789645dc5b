#pragma once

#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// The kinds of failure. `error::message` names the particular cause.
enum class errc : std::uint8_t {
    truncated = 1,    ///< The data ends before the picture does.
    invalid_code,     ///< The data holds a code word or a value that the format does not allow.
    bad_row_length,   ///< A row's runs do not add up to the width.
    bad_table,        ///< A table or parameter sent in the stream is inconsistent.
    bad_header,       ///< A file's header is malformed.
    bad_checksum,     ///< A stored checksum does not match.
    unsupported,      ///< The data is valid, but uses a feature that this library lacks.
    limit_exceeded,   ///< The picture is larger than the caller's `limits`.
    buffer_too_small, ///< The caller's output buffer or workspace is too small.
    invalid_argument, ///< The caller's arguments contradict each other.
};

/// What went wrong, and where.
struct error {
    errc code = errc::invalid_argument;
    const char* message = "";     ///< A string literal, so an error never allocates.
    std::size_t row = 0;          ///< The row being coded, from 0.
    std::uint64_t bit_offset = 0; ///< From the start of the coded data.
};

} // namespace pelpipe
