#pragma once

#include <pelpipe/bits/detail/fingerprint.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/filters/detail/undither.hpp>
#include <pelpipe/filters/ordered_dither.hpp>
#include <pelpipe/lab/fault_report.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

/// The pictures that everything is tried on, and the reports that name them.
namespace pelpipe::detail::checker {

using fault = fault_report::kind;

/// One picture, in gray and in two levels.
struct trial {
    std::string name;
    gray_image gray;
    bilevel_image bits;
};
using trials = std::span<const trial>;

inline std::string text_of(extent size) {
    return std::to_string(size.width) + " by " + std::to_string(size.height);
}

inline fault_report report(fault found, std::string message) {
    return {found, std::move(message), {}};
}

/// The same report, if it is of a fault, with the picture that showed it.
inline fault_report shown_by(fault_report found, const trial& tried, any_image picture) {
    if (found) {
        found.message += " (picture: " + tried.name + ", " + text_of(tried.gray.size()) + ")";
        found.picture = std::move(picture);
    }
    return found;
}

/// Runs `check` on one trial after another, until it finds a fault. `shown` is the picture it uses.
template <class Image, std::invocable<const Image&> Check>
fault_report try_each(trials all, Image trial::* shown, Check check) {
    for (const trial& tried : all) {
        if (fault_report found = check(tried.*shown)) {
            return shown_by(std::move(found), tried, tried.*shown);
        }
    }
    return {};
}

template <std::invocable<std::size_t, std::size_t> Sample>
trial drawn_trial(const char* name, extent size, Sample sample) {
    gray_image gray{size};
    for (std::size_t y = 0; y < size.height; ++y) {
        for (std::size_t x = 0; x < size.width; ++x) {
            gray(x, y) = static_cast<std::uint8_t>(sample(x, y));
        }
    }
    return {name, gray, binarize(gray)};
}

/// The smallest come first, so that a fault is shown as simply as it can be. The widths lie on and
/// to either side of the ends of bytes and words. Then comes the user's picture, if it has pels.
template <compiled = compiled::on_use>
std::vector<trial> make_trials(const any_view& own) {
    constexpr std::array<extent, 11> sizes{{{1, 1},
                                            {2, 2},
                                            {9, 1},
                                            {1, 9},
                                            {7, 5},
                                            {8, 8},
                                            {17, 11},
                                            {63, 3},
                                            {64, 6},
                                            {65, 13},
                                            {131, 37}}};
    std::vector<trial> all;
    probe_noise noise;
    for (const extent size : sizes) {
        all.push_back(
            drawn_trial("noise", size, [&](auto /*x*/, auto /*y*/) { return noise.below(256); }));
        all.push_back(drawn_trial("shapes", size, [&](std::size_t x, std::size_t y) {
            // Dark bars that lean to the right, on a gentle slope with a little grain.
            const bool in_bar = (x + (y / 2)) % 23 < 6 && y % 16 < 11;
            return (in_bar ? 20 + (y % 64) : 250 - (x % 100)) + noise.below(4);
        }));
    }
    for (const extent size : {extent{3, 2}, extent{70, 9}}) {
        all.push_back(drawn_trial("white", size, [](auto /*x*/, auto /*y*/) { return 255; }));
        all.push_back(drawn_trial("black", size, [](auto /*x*/, auto /*y*/) { return 0; }));
        all.push_back(
            drawn_trial("checkerboard", size, [](auto x, auto y) { return (x + y) % 2 * 255; }));
    }
    if (size_of(own).empty()) {
        return all;
    }
    if (const auto* gray = std::get_if<gray_view>(&own)) {
        all.push_back({"your own", gray_image{*gray}, binarize(*gray)});
    } else if (const auto* bits = std::get_if<bilevel_view>(&own)) {
        all.push_back({"your own", gray_image{bits->size()}, bilevel_image{*bits}});
        bits_to_samples(*bits, all.back().gray);
    }
    return all;
}

/// Compares the bits that `who` wrote with those that it read.
inline fault_report compare_bits(const std::string& who, std::uint64_t written,
                                 std::uint64_t read) {
    if (written == read) {
        return {};
    }
    const std::string counts =
        ": " + who + " writes " + std::to_string(written) + " and reads " + std::to_string(read);
    return read < written
               ? report(fault::bits_not_read, "bits are written and not read" + counts)
               : report(fault::bits_not_written, "bits are read and were not written" + counts);
}

inline fault_report hidden_state(const std::string& sign) {
    return report(fault::hidden_state,
                  "hidden state, such as a mutable member or a static variable: " + sign);
}

/// Puts other bytes after a stream, as another coder might.
inline std::vector<std::uint8_t> followed(std::vector<std::uint8_t> bytes) {
    constexpr std::size_t more = 64;
    bytes.resize(bytes.size() + more);
    probe_noise{}.fill(std::span{bytes}.last(more));
    return bytes;
}

} // namespace pelpipe::detail::checker
