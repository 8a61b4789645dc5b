#pragma once

namespace pelpipe::detail {

/// `template <compiled = compiled::on_use>` makes a function or a class a template only so that
/// nobody compiles it without using it. See "Keeping headers cheap" in docs/contributing.md.
enum class compiled : bool { on_use };

} // namespace pelpipe::detail
