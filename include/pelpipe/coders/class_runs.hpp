#pragma once

#include <pelpipe/coders/class_code.hpp>
#include <pelpipe/coders/detail/runs/class_coder.hpp>
#include <pelpipe/coders/detail/runs/class_run_stream.hpp>
#include <pelpipe/core/detail/slips.hpp>

#include <cstdint>
#include <utility>

namespace pelpipe {

namespace detail {

template <class Code>
concept checked_class_code =
    class_run_code<Code> || class_line_code<Code> ||
    lacks_one_of<Code, member::put(bit_writer&, unsigned, bool, std::uint32_t),
                 member::get(bit_reader&, unsigned, bool)>;

} // namespace detail

/// Makes a coder of a `class_run_code` or a `class_line_code`. It learns the classes from a
/// `predict` stage directly before it; anywhere else, all pels are in class 0.
template <detail::checked_class_code Code>
struct class_runs {
    using input = bit_plane;
    static constexpr unsigned most_classes = Code::most_classes;

    Code code{};

    void encode(bilevel_view picture, bit_writer& out) const {
        detail::encode_one_class(*this, picture, out);
    }
    status decode(bit_reader& in, mutable_bilevel_view picture) const {
        return detail::decode_one_class(*this, in, picture);
    }

    [[nodiscard]] auto class_writer(unsigned classes) const {
        if constexpr (class_line_code<Code>) {
            return code.class_writer(classes);
        } else {
            return detail::class_run_writer<Code>{detail::class_run_list{classes}, code};
        }
    }

    auto class_reader(bit_reader& in, extent size, [[maybe_unused]] unsigned classes) const {
        if constexpr (class_line_code<Code>) {
            return code.class_reader(in, size, classes);
        } else {
            using reader = detail::class_run_reader<Code>;
            result<Code> sent = detail::receive_policy(code, detail::class_code_probe{}, in);
            return sent ? result<reader>{reader{*std::move(sent), in, size.width}} : sent.error();
        }
    }
};

} // namespace pelpipe
