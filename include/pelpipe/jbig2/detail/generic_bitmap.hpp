#pragma once

#include <pelpipe/bits/detail/prefetch.hpp>
#include <pelpipe/detail/context/fixed_contexts.hpp>
#include <pelpipe/jbig2/detail/bitmap_list.hpp>
#include <pelpipe/jbig2/detail/generic_region.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

/// The generic region decoding procedure, T.88 section 6.2, as the other procedures call it: for
/// one bitmap after another, in the same contexts and from the same arithmetic decoder.
namespace pelpipe::detail::jb2 {

/// Section 6.2.6. It leaves `in` at the byte after the bitmap.
template <std::same_as<bit_reader> Reader>
void read_mmr_bitmap(Reader& in, mutable_bilevel_view pels, page_guard& guard) {
    if (guard.ok() && !pels.size().empty()) {
        guard.check(read_fax_page(in, pels, mmr_options));
        in.align();
    }
}

/// A template, with what its contexts have learnt.
struct generic_model {
    unsigned number = 0;
    adaptive_pels places{};
    std::vector<mq_context> contexts;
};

/// Template `number`, with its adaptive pels at their nominal places.
inline generic_model nominal_model(unsigned number) {
    return with_template(number, [number]<class Template>(Template /*shape*/) {
        return generic_model{number, nominal_pels<Template>,
                             std::vector<mq_context>(std::size_t{1} << Template::offsets.size())};
    });
}

/// Section 6.2.5 in the nominal template, for a `padded` bitmap that one window spans, as most
/// symbols are. Those have few runs, and the rows above and a copy of the decoder can stay in
/// registers.
template <generic_template Template>
[[gnu::always_inline, gnu::flatten]] inline void
decode_narrow(mq_decoder& shared, mq_context* contexts, mutable_bilevel_view padded,
              std::size_t width) {
    constexpr std::size_t look_ahead = 4; // In pels; from trials on the CCITT pages.
    mq_decoder decoder = shared;
    std::array<word, rows_above<Template>> above{};
    for (std::size_t y = 0; y < padded.height(); ++y) {
        fixed_window<Template> window{above};
        word left = 0;
        mq_context* pair = contexts + window.context(0);
        for (std::size_t rest = width; rest != 0; --rest) {
            // The contexts that a later pel may have lie together, whatever comes before it.
            fixed_window<Template> later = window;
            later.advance(look_ahead);
            prefetch(contexts + later.context(0));
            prefetch(contexts + later.context(~word{0}));
            // Each pair is found a pel early, so that a mispredicted branch does not delay it.
            window.advance(1);
            mq_context* const next = contexts + window.context(2 * left);
            left = (2 * left) + word{decoder.get_in_pair(pair, (left & 1) != 0)};
            pair = next;
        }
        above.back() = above.front();
        above.front() = left << (word_bits - width);
        store_word(padded.row(y), 0, above.front());
    }
    shared = decoder;
}

/// The same in the nominal template, where the pels that are black in `skipped` are white and are
/// not coded: 6.2.5.6.
template <generic_template Template>
void decode_skipping(mq_decoder& decoder, mq_context* contexts, mutable_bilevel_view pels,
                     bilevel_view skipped) {
    fixed_contexts<Template> source{pels.width()};
    for (std::size_t y = 0; y < pels.height(); ++y) {
        source.rows().next_row();
        word left = 0;
        for (std::size_t x = 0; x < pels.width(); x += chunk_pels) {
            fixed_window<Template> window = source.window_at(x);
            const std::size_t count = std::min(chunk_pels, pels.width() - x);
            word skips = load_word(skipped.row(y), x / 8);
            for (std::size_t i = 0; i < count; ++i, skips <<= 1, window.advance(1)) {
                const bool is_coded = (skips >> (word_bits - 1)) == 0;
                left = (left << 1) | word{is_coded && decoder.get(contexts[window.context(left)])};
            }
            source.rows().row()[x / word_bits] |= (left << (word_bits - count)) >> (x % word_bits);
        }
        source.rows().store(pels.row(y));
    }
}

/// Section 6.2.5, into a white bitmap. `skipped` is empty, or of the same size; then the adaptive
/// pels are at their nominal places (table C.4).
/// A template for the reason that `read_generic_region` is one.
template <std::same_as<mq_decoder> Decoder>
void decode_generic_bitmap(Decoder& decoder, generic_model& model, bitmap& pels,
                           bilevel_view skipped = {}) {
    if (pels.size().empty()) {
        return;
    }
    with_template(model.number, [&]<class Template>(Template /*shape*/) {
        const bool nominal = are_nominal<Template>(model.places);
        const std::size_t width = pels.size().width;
        if (!skipped.size().empty()) {
            decode_skipping<Template>(decoder, model.contexts.data(), pels, skipped);
        } else if (nominal && width <= fixed_window<Template>::max_width) {
            dispatch_to_avx2(best_kernels(), [&](auto /*set*/) {
                decode_narrow<Template>(decoder, model.contexts.data(), pels.mutable_padded(),
                                        width);
            });
        } else {
            const placed_template shape{Template{}, model.places};
            generic_row_decoder rows{pels.size(), shape.offsets()};
            for (std::size_t y = 0; y < pels.size().height; ++y) {
                rows.decode(mutable_bilevel_view{pels}.row(y), decoder, model.contexts.data());
            }
        }
    });
}

} // namespace pelpipe::detail::jb2
