#pragma once

#include <pelpipe/fax/detail/embedded_page.hpp>
#include <pelpipe/jbig2/detail/generic_rows.hpp>
#include <pelpipe/jbig2/detail/region_flags.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// A generic region from its flags on: T.88 sections 7.4.6.2 to 7.4.6.4.
///
///     flags | x and y of each adaptive pel, a signed byte each | MQ data
///     flags | T.6 data                                           if the flags say MMR
namespace pelpipe::detail {

/// MMR is T.6, section 6.2.6. The region exists already, so its size has passed the limits.
inline constexpr fax_options mmr_options{.format = {.k = -1}, .limits = limits::none()};

/// How a decoder knows that it has the whole stream.
enum class stream_end : std::uint8_t {
    marked,  ///< The stream shows its own end, and is truncated if it does not.
    counted, ///< A container has stated its length.
};

/// Whether the adaptive pels are at their default places.
template <generic_template Template>
bool are_nominal(const adaptive_pels& places) noexcept {
    return std::equal(places.begin(), places.begin() + Template::adaptive.size(),
                      nominal_pels<Template>.begin());
}

/// Whether row `y` repeats the one above, which for the first is white.
inline bool repeats_row(bilevel_view page, std::size_t y) noexcept {
    for (std::size_t x = 0; x < page.width(); x += word_bits) {
        const word above = y == 0 ? 0 : load_word(page.row(y - 1), x / 8);
        if (((load_word(page.row(y), x / 8) ^ above) & leading_mask(page.width() - x)) != 0) {
            return false;
        }
    }
    return true;
}

/// The MQ data of a region.
///
/// Typical prediction (6.2.5.5) leaves out each row that repeats the one above. Before every row, a
/// decision says whether repeating starts or stops.
template <compiled When = compiled::on_use>
void encode_region_pels(bilevel_view page, const placed_template& shape, bool typical_prediction,
                        bit_writer& out) {
    mq_encoder encoder{out};
    std::vector<mq_context> table(shape.contexts());
    generic_row_encoder<When> rows{page.size(), shape.offsets()};
    bool repeating = false;
    for (std::size_t y = 0; y < page.height(); ++y) {
        if (typical_prediction) {
            const bool repeats = repeats_row(page, y);
            encoder.put(table[shape.typical], repeats != repeating);
            repeating = repeats;
        }
        if (repeating) {
            rows.skip(page.row(y));
        } else {
            rows.encode(page.row(y), encoder, table.data());
        }
    }
    encoder.finish();
}

template <generic_template Template>
void encode_mq_region(bilevel_view page, const adaptive_pels& places, bool typical_prediction,
                      bit_writer& out) {
    if (!std::all_of(places.begin(), places.begin() + Template::adaptive.size(),
                     in_adaptive_field)) {
        out.fail({errc::invalid_argument,
                  "an adaptive pel must come before the present one, within 128 of it"});
        return;
    }
    out.put((Template::number << template_shift) | (typical_prediction ? typical_flag : 0), 8);
    for (std::size_t i = 0; i < Template::adaptive.size(); ++i) {
        out.put(static_cast<std::uint8_t>(places[i].dx), 8);
        out.put(static_cast<std::uint8_t>(places[i].dy), 8);
    }
    encode_region_pels(page, placed_template{Template{}, places}, typical_prediction, out);
}

template <generic_template Template>
void encode_nominal_region(bilevel_view page, bool typical_prediction, bit_writer& out) {
    encode_mq_region<Template>(page, nominal_pels<Template>, typical_prediction, out);
}

inline pel_offset read_offset(bit_reader& in) noexcept {
    const auto signed_byte = [&in] { return int{static_cast<std::int8_t>(in.get(8))}; };
    return {signed_byte(), signed_byte()};
}

/// An adaptive pel in the bitmap that is being decoded: figure 7.
inline status read_adaptive_pel(bit_reader& in, pel_offset& place) noexcept {
    place = read_offset(in);
    return !in.overrun() && in_adaptive_field(place)
               ? status{}
               : in.fault(errc::bad_table, "an adaptive pel does not come before the present one");
}

/// Reads the adaptive pels, which take these `bits` of the context.
inline status read_adaptive_pels(bit_reader& in, std::span<const unsigned> bits,
                                 placed_template& shape) noexcept {
    for (const unsigned bit : bits) {
        if (const status read = read_adaptive_pel(in, shape.offsets()[bit]); !read) {
            return read;
        }
    }
    return {};
}

/// The mirror image of `encode_region_pels`.
template <compiled When = compiled::on_use, std::same_as<bit_reader> Reader>
status decode_region_pels(Reader& in, const placed_template& shape, bool typical_prediction,
                          mutable_bilevel_view page, stream_end end) {
    mq_decoder decoder{in};
    std::vector<mq_context> table(shape.contexts());
    generic_row_decoder<When> rows{page.size(), shape.offsets()};
    bool repeating = false;
    for (std::size_t y = 0; y < page.height(); ++y) {
        repeating = typical_prediction && decoder.get(table[shape.typical]) != repeating;
        if (repeating) {
            rows.repeat(page.row(y));
        } else {
            rows.decode(page.row(y), decoder, table.data());
        }
        if (end == stream_end::marked && decoder.exhausted()) {
            return in.truncation(y);
        }
    }
    return end == stream_end::marked ? decoder.finish(in) : status{};
}

/// A template only so that nobody compiles the decoding loops without using them.
template <std::same_as<bit_reader> Reader>
status read_generic_region(Reader& in, mutable_bilevel_view page, stream_end end) {
    in.align();
    const unsigned flags = in.get(8);
    if ((flags & mmr_flag) != 0) {
        const status done = read_fax_page(in, page, mmr_options);
        in.align();
        return done;
    }
    // Template 0 may have twelve adaptive pels, figure 3(b). These are the bits of the context that
    // A1 to A12 take: their nominal places in table 5.
    static constexpr std::array<unsigned, 12> extended{1, 13, 9, 14, 12, 5, 2, 3, 11, 4, 15, 10};
    const unsigned number = (flags & template_mask) >> template_shift;
    std::span<const unsigned> adaptive;
    placed_template shape = with_template(number, [&]<class Template>(Template nominal) {
        adaptive = Template::adaptive;
        return placed_template{nominal};
    });
    // The other templates take no notice of this flag (table 2).
    if (number == 0 && (flags & extended_template_flag) != 0) {
        adaptive = extended;
    }
    if (const status read = read_adaptive_pels(in, adaptive, shape); !read) {
        return read;
    }
    return decode_region_pels(in, shape, (flags & typical_flag) != 0, page, end);
}

} // namespace pelpipe::detail
