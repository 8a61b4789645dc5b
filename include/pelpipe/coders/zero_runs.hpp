#pragma once

#include <pelpipe/coders/detail/runs/class_coder.hpp>
#include <pelpipe/coders/detail/runs/zero_run_reader.hpp>
#include <pelpipe/coders/detail/runs/zero_run_writer.hpp>

#include <utility>
#include <vector>

namespace pelpipe {

/// Codes the number of zeros before each one, running on from line to line, which suits sparse
/// prediction errors. Directly after a `predict` stage, each class of state has its own runs and
/// its own code.
template <detail::checked_integer_code Code>
struct zero_runs {
    using input = bit_plane;
    static constexpr unsigned most_classes = 256;

    Code code{};

    void encode(bilevel_view picture, bit_writer& out) const {
        detail::encode_one_class(*this, picture, out);
    }
    status decode(bit_reader& in, mutable_bilevel_view picture) const {
        return detail::decode_one_class(*this, in, picture);
    }

    [[nodiscard]] detail::zero_run_writer<Code> class_writer(unsigned classes) const {
        return {code, classes};
    }
    result<detail::zero_run_reader<Code>> class_reader(bit_reader& in, extent size,
                                                       unsigned classes) const {
        std::vector<fitted_code<Code>> codes;
        while (codes.size() < classes) {
            result<fitted_code<Code>> received = receive_code(code, in);
            if (!received) {
                return received.error();
            }
            codes.push_back(std::move(*received));
        }
        return detail::zero_run_reader<Code>{in, size, std::move(codes)};
    }
};

} // namespace pelpipe
