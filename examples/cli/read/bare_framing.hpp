#pragma once

#include "reader.hpp"

#include <cstddef>

namespace pelpipe::cli {

/// One way to read a bare fax stream.
struct bare_reading {
    fax_options options;
    extent size; ///< The height is 0 if it is not known.
};

/// What the flags say. For the rest, what the data shows, or else PDF's defaults.
bare_reading reading_from_flags(byte_span bytes, const stream_flags& flags,
                                const read_settings& wanted);

/// With no flags at all. Throws a `failure` unless the data is clearly T.4.
bare_reading reading_from_data(byte_span bytes, const read_settings& wanted);

} // namespace pelpipe::cli
