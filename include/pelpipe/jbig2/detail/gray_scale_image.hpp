#pragma once

#include <pelpipe/jbig2/detail/generic_bitmap.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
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
std::vector<bitmap> read_gray_planes(Reader& in, const gray_scale_parameters& how,
                                     page_guard& guard) {
    generic_model model = nominal_model(how.template_number);
    mq_decoder decoder{in};
    std::vector<bitmap> planes;
    for (std::uint64_t bytes = 0; planes.size() < how.bits && guard.has_room(bytes);) {
        bitmap& pels = planes.emplace_back(guard.coded_bitmap(how.width, how.height));
        bytes += bitmap::bytes_for(pels.size());
        if (how.is_mmr) {
            read_mmr_bitmap(in, pels, guard);
        } else {
            decode_generic_bitmap(decoder, model, pels, how.skipped);
        }
    }
    return planes;
}

/// Values are put together so many at a time, in a loop that compilers turn into vector code.
inline constexpr std::size_t gray_batch = 32;

/// C.5, steps 3 b) and 4: the values from (x, y) on.
inline std::array<std::uint32_t, gray_batch> gray_values(const std::vector<bitmap>& planes,
                                                         std::int64_t x, std::int64_t y) noexcept {
    static constexpr auto places = [] {
        std::array<std::uint32_t, gray_batch> masks{};
        for (std::size_t i = 0; i < gray_batch; ++i) {
            masks[i] = std::uint32_t{1} << (gray_batch - 1 - i);
        }
        return masks;
    }();
    std::array<std::uint32_t, gray_batch> values{};
    std::uint32_t bits = 0;
    for (const bitmap& pels : planes) {
        bits ^= static_cast<std::uint32_t>(pels_from(pels.padded(), x, y) >> gray_batch);
        for (std::size_t i = 0; i < gray_batch; ++i) {
            values[i] = (2 * values[i]) + ((bits & places[i]) != 0 ? 1 : 0);
        }
    }
    return values;
}

} // namespace pelpipe::detail::jb2
