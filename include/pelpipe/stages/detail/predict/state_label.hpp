#pragma once

#include <cstdint>
#include <vector>

/// A state's label is all that the coding loops need to know of it: the class that the orderer
/// gave it, and the colour that is predicted. It is twice the class, plus one for black.
namespace pelpipe::detail {

/// A label for each state.
using state_labels = std::vector<std::uint8_t>;

constexpr unsigned make_label(unsigned state_class, bool black) noexcept {
    return (2 * state_class) + (black ? 1 : 0);
}

constexpr unsigned label_class(unsigned label) noexcept { return label / 2; }

constexpr bool predicts_black(unsigned label) noexcept { return (label & 1) != 0; }

} // namespace pelpipe::detail
