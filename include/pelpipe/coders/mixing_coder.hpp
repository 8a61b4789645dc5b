#pragma once

#include <pelpipe/bits/cpu.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/detail/mixing/mixing_engine.hpp>

#include <cassert>
#include <cstddef>

namespace pelpipe {

/// A source of contexts for `mixing_coder`: any neighbourhood, `weighted_pels`,
/// `halftone_periods` or `earlier_glyphs`.
template <class Model>
concept context_model = pel_neighbourhood<Model> || detail::page_model<typename Model::model>;

namespace detail {

/// The `page_model` that does the work of a `context_model`.
template <context_model Model>
struct model_of {
    using type = typename Model::model;
};
template <context_model Pels>
    requires pel_neighbourhood<Pels>
struct model_of<Pels> {
    using type = neighbourhood_model<Pels>;
};

} // namespace detail

/// Context mixing: each model's contexts predict the pel, their logits are mixed with weights that
/// are learnt as the page is coded, and the result drives a range coder.
template <context_model... Models>
    requires(sizeof...(Models) >= 1 && sizeof...(Models) <= 32)
struct mixing_coder {
    using input = bit_plane;

    /// The widest CPU kernels that may be used. The stream is the same with all.
    pelpipe::kernels kernels = pelpipe::kernels::any;

    void encode(bilevel_view page, bit_writer& out) const {
        detail::range_encoder encoder{out};
        engine coder{detail::range_channel{encoder}, page};
        [[maybe_unused]] const char* const message = coder.code_side_information();
        assert(message == nullptr && "a context model's describe() refuses what it wrote itself");
        const pelpipe::kernels set = usable_kernels(kernels);
        for (std::size_t y = 0; y < page.height(); ++y) {
            coder.code_row(y, set);
        }
        encoder.finish();
    }

    status decode(bit_reader& in, mutable_bilevel_view page) const {
        detail::range_decoder decoder{in};
        engine coder{detail::range_channel{decoder}, page};
        if (const char* message = coder.code_side_information()) {
            return in.fault(errc::bad_table, message);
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
    using engine = detail::mixing_engine<typename detail::model_of<Models>::type...>;
};

} // namespace pelpipe
