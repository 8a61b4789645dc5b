#pragma once

#include <pelpipe/coders/arithmetic/mq_decoder.hpp>
#include <pelpipe/coders/arithmetic/mq_encoder.hpp>
#include <pelpipe/coders/arithmetic_code.hpp>

namespace pelpipe {

/// The MQ coder of T.88 annex E, an `arithmetic_code` with no multiplication. Its stream starts on
/// a byte boundary and ends with the marker FF AC.
struct mq_code {
    using context = detail::mq_context;
    using encoder = detail::mq_encoder;
    using decoder = detail::mq_decoder;
};

} // namespace pelpipe
