#pragma once

#include <pelpipe/fax/format.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>

#include <concepts>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

namespace pelpipe {

/// A picture as an ordinary fax page, which any fax container or machine can carry.
struct carried_picture {
    extent size;                         ///< Of the original picture.
    bilevel_image page;                  ///< What the pipeline would hand to its fax coder.
    std::vector<std::uint8_t> side_data; ///< What its stages would write besides.
};

namespace detail {

/// Stands in for the fax coder, and keeps or supplies its page.
struct page_tap {
    using input = bit_plane;

    bilevel_image* kept = nullptr;
    bilevel_view supplied;

    void encode(bilevel_view page, bit_writer& out) const {
        if (!kept->size().empty()) {
            out.fail({errc::unsupported, "the pipeline makes more than one fax page"});
        }
        *kept = bilevel_image{page};
    }

    status decode(bit_reader& /*in*/, mutable_bilevel_view page) const {
        if (page.size() != supplied.size()) {
            return error{errc::bad_header, "the fax page is not the size that its pipeline makes"};
        }
        copy_pels(supplied, page);
        return {};
    }
};

/// A copy of `chain` with `tap` in the place of its last coder.
template <coder Chain>
auto tapped(const Chain& chain, page_tap tap) {
    if constexpr (staged<Chain>) {
        using first = std::remove_cvref_t<decltype(links::first(chain))>;
        const auto rest = tapped(links::rest(chain), tap);
        return pipeline<first, std::remove_const_t<decltype(rest)>>{links::first(chain), rest};
    } else if constexpr (linked<Chain>) {
        return tapped(links::first(chain), tap);
    } else {
        return tap;
    }
}

} // namespace detail

/// A pipeline that ends in a stock CCITT coder, whose format is part of its type.
template <class Pipeline>
concept fax_compatible = picture_coder<Pipeline> && requires {
    { &detail::last_coder<Pipeline>::format } -> std::same_as<const fax_format*>;
};

/// Runs every stage but the fax coder.
template <fax_compatible Pipeline>
result<carried_picture> to_fax_page(view_for<Pipeline> picture, const Pipeline& chain = {}) {
    carried_picture carried{.size = picture.size(), .page = {}, .side_data = {}};
    vector_sink sink;
    const auto stages = detail::tapped(chain, {.kept = &carried.page, .supplied = {}});
    if (const status done = encode_to(picture, sink, stages); !done) {
        return done.error();
    }
    carried.side_data = std::move(sink.bytes);
    return carried;
}

/// The inverse of `to_fax_page`.
template <fax_compatible Pipeline>
result<image_for<Pipeline>> from_fax_page(const carried_picture& carried,
                                          const limits& allowed = {}, const Pipeline& chain = {}) {
    return decode(carried.side_data, carried.size, allowed,
                  detail::tapped(chain, {.kept = nullptr, .supplied = carried.page}));
}

} // namespace pelpipe
