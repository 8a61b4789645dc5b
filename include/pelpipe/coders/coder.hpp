#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/core/plane_kinds.hpp>
#include <pelpipe/core/result.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe {

/// The last link of a pipeline: it writes a plane as bits, and reads those bits back into a plane
/// of the same size. It reads exactly what it wrote, so another coder's bits can follow, and sets
/// every pel of a plane whatever that held before. A whole pipeline is a coder too.
template <class Coder>
concept coder =
    plane_kind<typename Coder::input> &&
    requires(const Coder& self, typename Coder::input::view plane,
             typename Coder::input::mutable_view target, bit_writer& out, bit_reader& in) {
        self.encode(plane, out);
        { self.decode(in, target) } -> std::same_as<status>;
    };

/// A coder that takes planes of this kind.
template <class Coder, class Kind>
concept coder_of = coder<Coder> && std::derived_from<Kind, typename Coder::input>;

/// A coder of bits that can also take a picture a row at a time.
template <class Coder>
concept row_coder = coder_of<Coder, bit_plane> && requires(const Coder& self, bit_writer& out,
                                                           std::span<const std::uint8_t> row) {
    self.row_encoder(std::size_t{}, out).put_row(row);
    self.row_encoder(std::size_t{}, out).finish();
};

/// A policy, stage or pipeline that says `static constexpr bool lossy = true`.
template <class Policy>
concept lossy_policy = requires { requires Policy::lossy; };

} // namespace pelpipe
