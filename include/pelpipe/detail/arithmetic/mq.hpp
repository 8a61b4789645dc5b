#pragma once

#include <pelpipe/detail/arithmetic/mq_decoder.hpp>
#include <pelpipe/detail/arithmetic/mq_encoder.hpp>

namespace pelpipe::detail {

/// The parts of the MQ coder of T.88 annex E, as the context loops take them.
struct mq {
    using context = mq_context;
    using encoder = mq_encoder;
    using decoder = mq_decoder;
};

} // namespace pelpipe::detail
