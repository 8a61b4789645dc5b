#pragma once

#include "finding.hpp"
#include "metadata.hpp"
#include "tiff_directory.hpp"

#include <pelpipe/io/resolution.hpp>

#include <tiffio.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

/// Moves `metadata` out of and into TIFF directories.
namespace pelpipe::cli {

/// TIFF requires a resolution. This one says only that pels are square, and a program that ignores
/// the unit makes a pel a point.
inline constexpr resolution no_tiff_resolution{.x = 72, .y = 72, .per_inch = false};

/// A directory's tags, other than those that say how its pels are stored.
struct sorted_tags {
    metadata kept;
    std::vector<std::uint16_t> left_out;
    std::vector<std::uint16_t> cut; ///< Of several strings, only the first is kept.
};

sorted_tags sort_tags(const tiff_directory& directory);

/// The same in words, for the directory that `tiff` has open. It is page `index`, from 0, of
/// `pages`. A PageNumber that says only that is not kept, since a writer counts.
found_tags read_tags(TIFF* tiff, const tiff_directory& directory, std::size_t index,
                     std::size_t pages);

/// Whether `write_tag` knows the tag, and the value has the form that the tag needs.
bool is_writable_tag(std::uint16_t number, const std::string& value);

/// Whether the tag belongs to CCITT compression. libtiff knows it only once that is set.
bool is_fax_codec_tag(std::uint16_t number);

/// Whether libtiff took the value, which is writable.
bool write_tag(TIFF* tiff, std::uint16_t number, const std::string& value);

/// Such as "DateTime", or "number 50000" for a tag that we do not keep.
std::string tag_name(std::uint16_t number);

/// Such as "the tags Artist, DateTime are left out".
std::string tags_left_out(const std::vector<std::string>& names);

} // namespace pelpipe::cli
