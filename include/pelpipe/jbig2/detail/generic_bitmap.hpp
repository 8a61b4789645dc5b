#pragma once

#include <pelpipe/jbig2/detail/bitmaps.hpp>
#include <pelpipe/jbig2/detail/generic_region.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

/// The generic region decoding procedure, T.88 section 6.2, as the other procedures call it: for
/// one bitmap after another, in the same contexts and from the same arithmetic decoder.
namespace pelpipe::detail::jb2 {

inline pel_offset read_offset(bit_reader& in) noexcept {
    const auto signed_byte = [&in] { return int{static_cast<std::int8_t>(in.get(8))}; };
    return {signed_byte(), signed_byte()};
}

/// An adaptive pel in the bitmap that is being decoded: figure 7.
inline pel_offset read_adaptive_pel(bit_reader& in, page_guard& guard) noexcept {
    const pel_offset place = read_offset(in);
    guard.check_data(in);
    guard.require(in_adaptive_field(place), errc::bad_table,
                  "an adaptive pel does not come before the present one");
    return place;
}

/// Section 6.2.5.7 to the letter, for what the fast loops lack: skipped pels, and a template of any
/// shape. `offsets` has the pel of each bit of the context. `pels` starts white.
inline void decode_pel_by_pel(mq_decoder& decoder, std::span<mq_context> contexts,
                              std::span<const pel_offset> offsets, mutable_bilevel_view pels,
                              bilevel_view skipped, std::optional<std::size_t> typical = {}) {
    bool repeating = false;
    for (std::size_t y = 0; y < pels.height(); ++y) {
        repeating = typical && decoder.get(contexts[*typical]) != repeating;
        if (repeating && y != 0) {
            copy_pels(pels.rows(y - 1, 1), pels.rows(y, 1));
        }
        for (std::size_t x = 0; !repeating && x < pels.width(); ++x) {
            if (!skipped.size().empty() && skipped(x, y)) {
                continue;
            }
            std::size_t state = 0;
            for (std::size_t bit = 0; bit < offsets.size(); ++bit) {
                const bool black = pel_at(pels, static_cast<std::int64_t>(x) + offsets[bit].dx,
                                          static_cast<std::int64_t>(y) + offsets[bit].dy);
                state |= static_cast<std::size_t>(black) << bit;
            }
            pels.set(x, y, decoder.get(contexts[state]));
        }
    }
}

/// A generic region with the extended template, from its flags on: 7.4.6.2 and 7.4.6.3.
inline status read_extended_region(bit_reader& in, mutable_bilevel_view pels) {
    // The bits of template 0's context that A1 to A12 take: the nominal places of table 5.
    constexpr std::array<std::size_t, 12> adaptive_bits{1, 13, 9, 14, 12, 5, 2, 3, 11, 4, 15, 10};
    const unsigned flags = in.get(8);
    if ((flags & template_mask) != 0) {
        return in.fault(errc::bad_header, "only JBIG2's template 0 can be extended");
    }
    auto offsets = generic_template_0::offsets;
    for (const std::size_t bit : adaptive_bits) {
        offsets[bit] = read_offset(in);
        if (in.overrun() || !in_adaptive_field(offsets[bit])) {
            return in.fault(errc::bad_table,
                            "an adaptive pel does not come before the present one");
        }
    }
    std::vector<mq_context> contexts(std::size_t{1} << offsets.size());
    mq_decoder decoder{in};
    decode_pel_by_pel(decoder, contexts, offsets, pels, {},
                      typical_context<generic_template_0>((flags & typical_flag) != 0));
    return {};
}

/// The data of a generic region segment from its flags on, into a white bitmap.
template <std::same_as<bit_reader> Reader>
status read_any_generic_region(Reader& in, mutable_bilevel_view pels) {
    in.refill();
    return (in.peek(8) & (mmr_flag | extended_template_flag)) == extended_template_flag
               ? read_extended_region(in, pels)
               : read_generic_region(in, pels, stream_end::counted);
}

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

template <context_source Contexts>
void decode_bitmap_rows(Contexts source, mq_decoder& decoder, mq_context* contexts,
                        mutable_bilevel_view pels) {
    for (std::size_t y = 0; y < pels.height(); ++y) {
        source.rows().next_row();
        source.begin_row(y);
        row_pass<mq, Contexts, false>::run(source, contexts, decoder);
        source.rows().store(pels.row(y));
    }
}

/// Section 6.2.5, into a white bitmap. `skipped` is empty, or of the same size.
/// A template for the reason that `read_generic_region` is one.
template <std::same_as<mq_decoder> Decoder>
void decode_generic_bitmap(Decoder& decoder, generic_model& model, mutable_bilevel_view pels,
                           bilevel_view skipped = {}) {
    if (pels.size().empty()) {
        return;
    }
    with_template(model.number, [&]<class Template>(Template /*shape*/) {
        // The first adaptive pel of a wide pattern lies beyond figure 7's field.
        if (!skipped.size().empty() || !in_adaptive_field(model.places[0])) {
            auto offsets = Template::offsets;
            for (std::size_t i = 0; i < Template::adaptive.size(); ++i) {
                offsets[Template::adaptive[i]] = model.places[i];
            }
            decode_pel_by_pel(decoder, model.contexts, offsets, pels, skipped);
        } else if (are_nominal<Template>(model.places)) {
            decode_bitmap_rows(fixed_contexts<Template>{pels.width()}, decoder,
                               model.contexts.data(), pels);
        } else {
            decode_bitmap_rows(moved_contexts<Template>{pels, model.places}, decoder,
                               model.contexts.data(), pels);
        }
    });
}

} // namespace pelpipe::detail::jb2
