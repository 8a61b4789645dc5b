#pragma once

#include <pelpipe/bits/cpu.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/detail/mixing/mixed_page.hpp>

#include <cstddef>

namespace pelpipe {

/// A source of contexts for `mixing_coder`: any neighbourhood, `halftone_periods` or
/// `earlier_glyphs`.
template <class Model>
concept context_model = pel_neighbourhood<Model> || detail::page_model<typename Model::model>;

namespace detail {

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

/// Codes each pel arithmetically, with a logistic mix of the odds learnt in several contexts.
template <context_model... Models>
    requires(sizeof...(Models) >= 1 && sizeof...(Models) <= 32)
struct mixing_coder {
    using input = bit_plane;

    /// The most that may be used. The stream is the same with all.
    pelpipe::kernels kernels = pelpipe::kernels::any;

    void encode(bilevel_view page, bit_writer& out) const {
        detail::range_encoder encoder{out};
        page_coder coder{detail::range_channel{encoder}, page};
        coder.describe();
        const pelpipe::kernels set = usable_kernels(kernels);
        for (std::size_t y = 0; y < page.height(); ++y) {
            coder.code_row(y, set);
        }
        encoder.finish();
    }

    status decode(bit_reader& in, mutable_bilevel_view page) const {
        detail::range_decoder decoder{in};
        page_coder coder{detail::range_channel{decoder}, page};
        if (const char* complaint = coder.describe()) {
            return in.fault(errc::bad_table, complaint);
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
    using page_coder = detail::mixed_page<typename detail::model_of<Models>::type...>;
};

} // namespace pelpipe
