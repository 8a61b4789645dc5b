#pragma once

#include "memory_tiff.hpp"
#include "reader.hpp"

#include <cstdint>
#include <memory>

namespace pelpipe::cli {

/// The page of the directory that `tiff` has open. `mask` is the offset of the directory of its
/// transparency mask, or 0.
stored_page stored_tiff_page(const std::shared_ptr<const memory_tiff>& tiff, found_tags tags,
                             std::uint64_t mask, const read_context& file);

} // namespace pelpipe::cli
