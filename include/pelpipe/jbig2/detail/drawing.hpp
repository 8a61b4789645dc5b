#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/core/limits.hpp>
#include <pelpipe/jbig2/detail/generic_region.hpp>
#include <pelpipe/jbig2/region.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

/// Decodes regions onto their page.
namespace pelpipe::detail::jb2 {

/// Applies a combination operator (T.88 section 7.4.1.5) to 64 pels.
constexpr word combine(word page, word region, jbig2_operator how) noexcept {
    switch (how) {
    case jbig2_operator::bit_or:
        return page | region;
    case jbig2_operator::bit_and:
        return page & region;
    case jbig2_operator::bit_xor:
        return page ^ region;
    case jbig2_operator::bit_xnor:
        return ~(page ^ region);
    case jbig2_operator::replace:
        break;
    }
    return region;
}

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
        return read_generic_region(in, page, stream_end::counted);
    }
    bilevel_image pels{{region.size.width, std::min(region.size.height, page.height() - region.y)}};
    if (const status done = read_generic_region(in, pels, stream_end::counted); !done) {
        return done;
    }
    const std::size_t width = std::min(pels.width(), page.width() - region.x);
    for (std::size_t y = 0; y < pels.height(); ++y) {
        const std::span<std::uint8_t> row = page.row(region.y + y);
        overwrite_bits(row, region.x, width, [&](std::size_t x) {
            return combine(load_bits(row, region.x + x), load_bits(pels.row(y), x),
                           region.combination);
        });
    }
    return {};
}

} // namespace pelpipe::detail::jb2
