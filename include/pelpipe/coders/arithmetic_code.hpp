#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/core/result.hpp>

#include <concepts>
#include <cstddef>

namespace pelpipe {

/// An adaptive arithmetic code for binary decisions. A `context` is the adaptive state of one
/// context, such as its probability, and starts as `context{}`. Both coders must be copyable.
///
/// - `put` and `get` code one decision, and update its context.
/// - `put_run` and `get_run` are short cuts that leave the stream as `put` would. Each codes up to
///   `most` decisions that are all `bit`, and returns how many: never more than `most`, and 0 is
///   always allowed. `most` is 4096 or less.
/// - `exhausted` says that the data has run out.
/// - `finish` ends the stream. A decoder's moves the reader to that end.
template <class Code>
concept arithmetic_code =
    std::constructible_from<typename Code::encoder, bit_writer&> &&
    std::constructible_from<typename Code::decoder, bit_reader&> &&
    requires(typename Code::encoder out, typename Code::decoder in, typename Code::context& context,
             bit_reader& reader, bool bit, std::size_t most) {
        out.put(context, bit);
        { out.put_run(context, bit, most) } -> std::same_as<std::size_t>;
        out.finish();
        { in.get(context) } -> std::same_as<bool>;
        { in.get_run(context, bit, most) } -> std::same_as<std::size_t>;
        { in.exhausted() } -> std::same_as<bool>;
        { in.finish(reader) } -> std::same_as<status>;
    };

} // namespace pelpipe
