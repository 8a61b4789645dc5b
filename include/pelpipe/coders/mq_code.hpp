#pragma once

#include <pelpipe/coders/arithmetic_code.hpp>
#include <pelpipe/detail/arithmetic/mq.hpp>

namespace pelpipe {

/// The MQ coder of T.88 annex E, an `arithmetic_code` with no multiplication. Its stream starts on
/// a byte boundary and ends with the marker FF AC.
struct mq_code : detail::mq {};

} // namespace pelpipe
