#pragma once

#include <pelpipe/coders/detail/activity_class.hpp>
#include <pelpipe/coders/symbol_context.hpp>

namespace pelpipe {

/// A `symbol_context` for symbols of which small ones mean small errors. It has 16 classes of the
/// sum of the symbols around a pel, with weights chosen by trial.
///
///        1  2  1
///     1  2  ?
struct local_activity {
    static constexpr int reach = 2;

    constexpr unsigned operator()(symbol_window s) const noexcept {
        return detail::activity_class((2 * (s(-1, 0) + s(0, -1))) + s(-2, 0) + s(-1, -1) +
                                      s(1, -1));
    }
};

} // namespace pelpipe
