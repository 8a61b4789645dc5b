#pragma once

#include <pelpipe/bits/cpu.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/context_model.hpp>
#include <pelpipe/coders/detail/mixing/mixing_engine.hpp>
#include <pelpipe/core/detail/slips.hpp>

#include <cstddef>
#include <type_traits>

namespace pelpipe {

namespace detail {

template <class Model>
concept checked_context_model =
    context_model<Model> ||
    (std::is_class_v<Model> && !requires { Model::offsets; } &&
     !has_member<Model, member::contexts(const window_for<Model>&)> &&
     member_is_missing<Model, member::contexts(const window_for<Model>&)>::value);

} // namespace detail

/// Context mixing: each model's contexts predict the pel, their logits are mixed with weights that
/// are learnt as the page is coded, and the result drives a range coder. It takes any
/// `context_model`s.
template <detail::checked_context_model... Models>
    requires(sizeof...(Models) >= 1 && sizeof...(Models) <= 32)
struct mixing_coder {
    using input = bit_plane;

    /// The widest CPU kernels that may be used. The stream is the same with all.
    pelpipe::kernels kernels = pelpipe::kernels::any;

    void encode(bilevel_view page, bit_writer& out) const {
        detail::range_encoder encoder{out};
        engine coder{detail::range_channel{encoder}, page};
        if (const status told = coder.code_side_information(); !told) {
            out.fail(told.error());
            return;
        }
        const pelpipe::kernels set = usable_kernels(kernels);
        for (std::size_t y = 0; y < page.height(); ++y) {
            coder.code_row(y, set);
        }
        encoder.finish();
    }

    status decode(bit_reader& in, mutable_bilevel_view page) const {
        detail::range_decoder decoder{in};
        engine coder{detail::range_channel{decoder}, page};
        if (const status told = coder.code_side_information(); !told) {
            return in.fault(told.error().code, told.error().message);
        }
        const pelpipe::kernels set = usable_kernels(kernels);
        for (std::size_t y = 0; y < page.height(); ++y) {
            coder.code_row(y, set);
            coder.store(page.row(y));
            if (decoder.exhausted()) {
                return in.truncation(y);
            }
        }
        return decoder.finish(in);
    }

private:
    using engine = detail::mixing_engine<Models...>;
};

} // namespace pelpipe
