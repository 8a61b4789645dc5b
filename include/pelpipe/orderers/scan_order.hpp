#pragma once

#include <pelpipe/core/extent.hpp>

#include <cstddef>

namespace pelpipe {

/// A path through a picture. `for_each_pel(size, visit)` calls `visit(y * width + x)` once for
/// each pel.
template <class Order>
concept scan_order = requires(const Order& order, extent size, void (*visit)(std::size_t)) {
    order.for_each_pel(size, visit);
};

} // namespace pelpipe
