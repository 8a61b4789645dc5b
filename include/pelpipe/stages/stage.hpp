#pragma once

#include <pelpipe/coders/coder.hpp>

#include <concepts>

namespace pelpipe {

/// A link of a pipeline that turns one kind of plane into another.
template <class Stage>
concept stage = plane_kind<typename Stage::input> && plane_kind<typename Stage::output>;

/// A stage is handed the rest of the pipeline as a coder, `next`. It writes what the decoder
/// cannot know from the type, then calls `next` on the plane that it made; decoding mirrors that.
template <class Stage, class Next>
concept stage_before = stage<Stage> && coder_of<Next, typename Stage::output> &&
                       requires(const Stage& self, typename Stage::input::view plane,
                                typename Stage::input::mutable_view target, bit_writer& out,
                                bit_reader& in, const Next& next) {
                           self.encode(plane, out, next);
                           { self.decode(in, target, next) } -> std::same_as<status>;
                       };

} // namespace pelpipe
