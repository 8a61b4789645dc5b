#pragma once

#include <pelpipe/coders/detail/runs/class_coder.hpp>
#include <pelpipe/coders/detail/runs/region_reader.hpp>
#include <pelpipe/coders/detail/runs/region_writer.hpp>
#include <pelpipe/core/detail/slips.hpp>

#include <cstdint>

namespace pelpipe {

namespace detail {

template <class Code>
concept checked_run_code = run_code<Code> || code_slip<Code>;

} // namespace detail

/// Codes ordered prediction errors as runs with two sets of codes, one for the good region of a
/// line and one for the bad. It learns the regions from a `predict` stage directly before it;
/// anywhere else, all of a line is good. It takes any `run_code`.
template <detail::checked_run_code Code, boundary_run Boundary = boundary_run::broken>
struct good_bad_runs {
    using input = bit_plane;
    static constexpr unsigned most_classes = 2;

    Code code{};

    void encode(bilevel_view picture, bit_writer& out) const {
        detail::encode_one_class(*this, picture, out);
    }
    status decode(bit_reader& in, mutable_bilevel_view picture) const {
        return detail::decode_one_class(*this, in, picture);
    }

    [[nodiscard]] detail::region_writer<Code> class_writer(unsigned /*classes*/) const {
        return {code, Boundary};
    }
    result<detail::region_reader<Code>> class_reader(bit_reader& in, extent size,
                                                     unsigned /*classes*/) const {
        return detail::open_regions(code, Boundary, in, size);
    }
};

} // namespace pelpipe
