#pragma once

#include "finding.hpp"

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace pelpipe::cli {

/// What describes a page, by the number of the TIFF tag that holds it, whatever file it came from.
/// A value is the tag's text or bytes, or its numbers in decimal with spaces between them.
/// `tiff_tags.cpp` has the list of tags.
using metadata = std::map<std::uint16_t, std::string>;

/// What a reader has made of a page's metadata.
struct found_tags {
    metadata kept;
    std::vector<finding> findings; ///< They name what is not kept.
};

/// The kind of the `.pel` record that holds one tag: its number in two bytes, then its value.
inline constexpr char tag_record = 't';

/// The tags that are treated apart from the others.
namespace tag {
inline constexpr std::uint16_t description = 270;
inline constexpr std::uint16_t page_number = 297;
inline constexpr std::uint16_t xmp = 700;
inline constexpr std::uint16_t icc_profile = 34675;
} // namespace tag

} // namespace pelpipe::cli
