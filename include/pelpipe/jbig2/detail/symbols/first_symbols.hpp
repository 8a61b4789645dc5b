#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/detail/heap_sort.hpp>
#include <pelpipe/jbig2/detail/symbols/page_glyphs.hpp>
#include <pelpipe/jbig2/detail/symbols/shape_index.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail::jb2 {

/// A glyph that is drawn with a symbol, and where its origin lies from the symbol's.
struct instance {
    std::size_t glyph = 0;
    pel_offset shift{0, 0};
};

struct symbol {
    shape pels;
    std::vector<instance> instances; ///< In no order.
};

/// The numbers from 0 to `count`, in the order of their keys.
template <std::invocable<std::size_t> Key>
std::vector<std::size_t> ranked_by(std::size_t count, Key key) {
    std::vector<std::size_t> order(count);
    std::vector<std::int64_t> keys(count);
    for (std::size_t i = 0; i < count; ++i) {
        order[i] = i;
        keys[i] = key(i);
    }
    heap_sort(order, [&](std::size_t a, std::size_t b) {
        return keys[a] != keys[b] ? keys[a] < keys[b] : a < b;
    });
    return order;
}

/// For each glyph, the first of its exact copies, which may be itself. On a page that was never on
/// paper, most have a copy, and so do the smallest marks on any page.
template <compiled = compiled::on_use>
std::vector<std::size_t> find_originals(const std::vector<glyph>& glyphs) {
    const std::vector<std::size_t> order = ranked_by(glyphs.size(), [&](std::size_t i) {
        constexpr word multiplier = 0x9E3779B97F4A7C15U; // 2^64 divided by the golden ratio.
        word hash = 0;
        for (const word pels : glyphs[i].pels.bitmap().words) {
            hash = (std::rotl(hash, 1) ^ pels) * multiplier;
        }
        return static_cast<std::int64_t>(hash);
    });
    std::vector<std::size_t> originals(glyphs.size());
    for (std::size_t i = 0; i < order.size(); ++i) {
        const bool repeats = i != 0 && glyphs[order[i - 1]].pels == glyphs[order[i]].pels;
        originals[order[i]] = repeats ? originals[order[i - 1]] : order[i];
    }
    return originals;
}

/// Clusters glyphs in one pass. One that is unlike all symbols so far becomes a symbol, and so does
/// one that has an exact copy.
template <compiled = compiled::on_use>
std::vector<symbol> first_symbols(const std::vector<glyph>& glyphs,
                                  const std::vector<std::size_t>& originals) {
    // A scanner's noise is along the edges, so it is measured against their length.
    constexpr int noise_percent = 27;
    // These bound the time and the memory that a decoder needs before it can draw a page.
    constexpr int max_dictionary_pels = 1 << 24;
    constexpr int symbol_overhead = 512;
    std::vector<std::uint8_t> is_copied(glyphs.size());
    for (std::size_t i = 0; i < glyphs.size(); ++i) {
        is_copied[i] = is_copied[originals[i]] = originals[i] != i ? 1 : 0;
    }
    std::vector<symbol> symbols;
    shape_index index;
    int room = max_dictionary_pels;
    for (std::size_t i = 0; i < glyphs.size(); ++i) {
        const glyph& next = glyphs[i];
        const int noise = is_copied[i] != 0 ? 0 : next.pels.perimeter() * noise_percent / 100;
        const match_list found = index.closest(next.pels, next.look, noise + 1);
        if (!found.items().empty()) {
            symbols[found.items()[0].symbol].instances.push_back({i, found.items()[0].shift});
        } else if (room > 0) {
            room -= next.pels.box().area() + symbol_overhead;
            index.add(next.pels, next.look);
            symbols.push_back({next.pels, {{i, {0, 0}}}});
        }
    }
    return symbols;
}

} // namespace pelpipe::detail::jb2
