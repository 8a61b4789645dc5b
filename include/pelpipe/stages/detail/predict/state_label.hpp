#pragma once

#include <pelpipe/bits/detail/row_order.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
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

/// The labels of the states of `Pels`, as those of `in_row_order<Pels>`.
template <pel_neighbourhood Pels>
state_labels labels_in_row_order(std::span<const std::uint8_t> labels) {
    state_labels moved(labels.size());
    in_row_order<Pels>::each_state(
        [from = labels.data(), to = moved.data()](std::size_t listed, std::size_t ordered) {
            to[ordered] = from[listed];
        });
    return moved;
}

} // namespace pelpipe::detail
