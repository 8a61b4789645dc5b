#pragma once

#include <pelpipe/bits/word.hpp>

namespace pelpipe::detail {

/// The mask of the pels to the left of the only one that is set in `pel`.
constexpr word pels_before(word pel) noexcept { return pel ^ (word{0} - pel); }

} // namespace pelpipe::detail
