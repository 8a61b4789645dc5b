#pragma once

#include <string>

/// How a finished draft takes the place of a file, so that only the content changes.
namespace pelpipe::cli {

/// The path that a chain of symbolic links leads to, whether a file is there yet or not.
std::string behind_links(const std::string& path);

std::string folder_of(const std::string& path);

/// Renames the draft, which is open as `descriptor`, to `target`. If a file is there, the draft
/// first gets its permissions, owner, group and extended attributes, as far as the system allows,
/// and is synced, so that a crash leaves the old content or the new. False leaves `errno` set.
bool put_in_place(int descriptor, const std::string& draft, const std::string& target);

} // namespace pelpipe::cli
