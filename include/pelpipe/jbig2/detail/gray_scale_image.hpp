#pragma once

#include <pelpipe/jbig2/detail/generic_bitmap.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// The gray-scale image decoding procedure: T.88 annex C.
namespace pelpipe::detail::jb2 {

/// Table C.1.
struct gray_scale_parameters {
    std::int64_t width = 0;
    std::int64_t height = 0;
    unsigned bits = 0;
    bool is_mmr = false;
    unsigned template_number = 0;
    bilevel_view skipped; ///< Empty if no value is skipped.
};

/// C.5: the bit planes, the most significant first and still in Gray code.
template <std::same_as<bit_reader> Reader>
std::vector<bilevel_image> read_gray_planes(Reader& in, const gray_scale_parameters& how,
                                            page_guard& guard) {
    generic_model model = nominal_model(how.template_number);
    mq_decoder decoder{in};
    std::vector<bilevel_image> planes;
    for (std::uint64_t bytes = 0; planes.size() < how.bits && guard.has_room(bytes);) {
        bilevel_image& pels = planes.emplace_back(guard.bitmap(how.width, how.height));
        bytes += pels.bytes().size();
        if (how.is_mmr) {
            read_mmr_bitmap(in, pels, guard);
        } else {
            decode_generic_bitmap(decoder, model, pels, how.skipped);
        }
    }
    return planes;
}

/// C.5, steps 3 b) and 4.
inline std::size_t gray_value(std::span<const bilevel_image> planes, std::size_t x,
                              std::size_t y) noexcept {
    std::size_t value = 0;
    for (const bilevel_image& pels : planes) {
        value = (2 * value) + ((value & 1) ^ static_cast<std::size_t>(pels(x, y)));
    }
    return value;
}

} // namespace pelpipe::detail::jb2
