#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/core/limits.hpp>
#include <pelpipe/jbig2/detail/generic_bitmap.hpp>
#include <pelpipe/jbig2/region.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

/// Decodes generic regions onto their page.
namespace pelpipe::detail::jb2 {

/// A few bytes can state a region as large as the page, so the time that a small file can take is
/// bounded only if the regions together are.
inline status check_sizes(extent page, std::span<const jbig2_region> regions,
                          const limits& allowed) noexcept {
    // The library's own limits. The allowance, 8 MiB in words, lets a small page have many regions.
    constexpr std::uint64_t max_layers = 16;
    constexpr std::uint64_t allowance = std::uint64_t{1} << 20;
    const auto words = [](extent size) {
        return std::uint64_t{words_for(size.width)} * size.height;
    };
    if (const status fits = allowed.check(page, 1); !fits) {
        return fits;
    }
    if (page.empty()) {
        return error{errc::bad_header, "the JBIG2 page has no pels"};
    }
    std::uint64_t total = 0;
    for (const jbig2_region& region : regions) {
        if (const status fits = allowed.check(region.size, 1); !fits) {
            return fits;
        }
        total += words(region.size);
        if (total > (max_layers * words(page)) + allowance) {
            return error{errc::limit_exceeded,
                         "the JBIG2 regions are more than 16 times the size of their page"};
        }
    }
    return {};
}

/// `blank` says that the page is still white, so that a region of its size can be decoded in place.
/// A template for the reason that `read_generic_region` is one.
template <std::same_as<bit_reader> Reader>
status draw(const jbig2_region& region, mutable_bilevel_view page, bool blank) {
    if (region.size.empty() || region.x >= page.width() || region.y >= page.height()) {
        return {};
    }
    Reader in{region.stream};
    const bool fills_page = region.size == page.size() && region.x == 0 && region.y == 0;
    const bool copies_onto_white = combine(0, 1, region.combination) == 1;
    if (blank && fills_page && copies_onto_white) {
        return read_any_generic_region(in, page);
    }
    bilevel_image pels{{region.size.width, std::min(region.size.height, page.height() - region.y)}};
    if (const status done = read_any_generic_region(in, pels); !done) {
        return done;
    }
    paste(pels, page, static_cast<std::int64_t>(region.x), static_cast<std::int64_t>(region.y),
          region.combination);
    return {};
}

} // namespace pelpipe::detail::jb2
