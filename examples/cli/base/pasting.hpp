#pragma once

#include "page.hpp"

#include <cstddef>

/// Puts together pages whose samples may be of different formats.
namespace pelpipe::cli {

/// Gives the page's samples a format that holds them all. It has at least 8 bits.
void widen(page& picture, multichannel_format format, const limits& allowed);

/// Gives a page the tags and findings of one of its parts, each once.
void take_account_of(page& part, page& whole);

/// Copies a window of `from` to (x, y) of `to`. Both first get a format that holds either.
void paste_pels(page& from, std::size_t from_x, std::size_t from_y, extent size, page& to,
                std::size_t x, std::size_t y, const limits& allowed);

} // namespace pelpipe::cli
