#pragma once

#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/plane.hpp>

#include <array>
#include <filesystem>
#include <string_view>
#include <vector>

namespace pelpipe::support {

/// The eight CCITT test pages, or none if jbigkit-testdata is not installed.
const std::vector<bilevel_image>& ccitt_pages();
inline constexpr const char* ccitt_pages_source = "the CCITT pages (jbigkit-testdata)";

inline constexpr std::array<std::string_view, 4> photo_names{"camera", "astronaut", "chelsea",
                                                             "coffee"};
gray_image photo(std::string_view name);

/// The folder `tests/data`.
std::filesystem::path data_folder();

} // namespace pelpipe::support
