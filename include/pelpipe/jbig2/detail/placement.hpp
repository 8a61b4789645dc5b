#pragma once

#include <pelpipe/detail/context/periods.hpp>
#include <pelpipe/jbig2/detail/generic_region.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>

/// The choices that T.88 leaves to an encoder: the template, and the places of its adaptive pels.
namespace pelpipe::detail {

/// Puts the adaptive pels at the periods of a halftone, and on other pictures leaves them be.
template <generic_template Template>
adaptive_pels place_adaptive_pels(bilevel_view page) {
    adaptive_pels places = nominal_pels<Template>;
    std::size_t placed = 0;
    for (const pel_offset period : find_periods(page)) {
        if (placed < Template::adaptive.size() &&
            std::ranges::find(Template::offsets, period) == Template::offsets.end()) {
            places[placed++] = period;
        }
    }
    return places;
}

/// A guess at whether a picture is small and error-diffused: it changes colour very often. A wrong
/// guess costs only time or a few bytes.
inline bool is_small_and_grainy(bilevel_view page) noexcept {
    constexpr std::uint64_t max_area = 1U << 20; // 16 pels for each context of template 0.
    constexpr std::uint64_t max_pels_per_change = 5;
    if (page.size().area() > max_area) {
        return false;
    }
    std::uint64_t changes = 0;
    for (std::size_t y = 0; y < page.height(); ++y) {
        for (std::size_t x = 0; x < page.width(); x += word_bits) {
            const word pels = load_word(page.row(y), x / 8) & leading_mask(page.width() - x);
            changes += static_cast<unsigned>(std::popcount(pels ^ (pels >> 1)));
        }
    }
    return max_pels_per_change * changes >= page.size().area();
}

/// Codes a page in template 0, unless it is a small error-diffused picture. That meets most of the
/// 65536 contexts too seldom to learn them, so the smaller templates are tried too.
template <std::same_as<bit_writer> Writer>
void encode_best_region(bilevel_view page, bool typical_prediction, Writer& out) {
    const adaptive_pels places = place_adaptive_pels<generic_template_0>(page);
    const auto encode = [&](unsigned number, Writer& to) {
        if (number == 0) {
            encode_mq_region<generic_template_0>(page, places, typical_prediction, to);
        } else if (number == 1) {
            encode_nominal_region<generic_template_1>(page, typical_prediction, to);
        } else {
            encode_nominal_region<generic_template_2>(page, typical_prediction, to);
        }
    };
    std::array<std::uint64_t, 3> lengths{}; // With no trial, all are equal and template 0 wins.
    if (are_nominal<generic_template_0>(places) && is_small_and_grainy(page)) {
        for (unsigned number = 0; number < lengths.size(); ++number) {
            Writer counter;
            encode(number, counter);
            lengths[number] = counter.position();
        }
    }
    encode(static_cast<unsigned>(std::ranges::min_element(lengths) - lengths.begin()), out);
}

} // namespace pelpipe::detail
