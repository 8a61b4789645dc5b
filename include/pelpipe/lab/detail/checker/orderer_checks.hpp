#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/lab/detail/checker/laid_out.hpp>
#include <pelpipe/lab/detail/checker/trials.hpp>
#include <pelpipe/orderers/picture_orderer.hpp>
#include <pelpipe/orderers/scan_order.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace pelpipe::detail::checker {

/// `path` is the pels that a scan order visits.
inline fault_report check_path(const std::vector<std::size_t>& path, extent size) {
    const auto unsound = [](const char* how, std::size_t pel, const char* more) {
        return report(fault::no_permutation, std::string{"the scan order is no permutation: it "} +
                                                 how + " pel " + std::to_string(pel) + more);
    };
    std::vector<bool> visited(size.width * size.height);
    for (const std::size_t pel : path) {
        if (pel >= visited.size()) {
            return unsound("visits", pel, ", which is outside the picture");
        }
        if (visited[pel]) {
            return unsound("visits", pel, " twice");
        }
        visited[pel] = true;
    }
    for (std::size_t pel = 0; pel < visited.size(); ++pel) {
        if (!visited[pel]) {
            return unsound("misses", pel, "");
        }
    }
    return {};
}

template <scan_order Order>
fault_report check_scan_order(const Order& order, trials all) {
    const auto check = [&](const gray_image& picture) {
        const auto walk = [&] {
            std::vector<std::size_t> path;
            order.for_each_pel(picture.size(), [&](std::size_t pel) { path.push_back(pel); });
            return path;
        };
        const std::vector<std::size_t> path = walk();
        return walk() == path ? check_path(path, picture.size())
                              : hidden_state("asked again, the scan order takes another path");
    };
    // Only the size matters, and a stage before `rescan` may change that: so all the small ones
    // too.
    constexpr std::size_t longest_side = 12;
    std::vector<trial> blanks;
    blanks.reserve(longest_side * longest_side);
    for (std::size_t i = 0; i < longest_side * longest_side; ++i) {
        blanks.push_back(
            {"any", gray_image{extent{1 + (i % longest_side), 1 + (i / longest_side)}}, {}});
    }
    const fault_report found = try_each(blanks, &trial::gray, check);
    return found ? found : try_each(all, &trial::gray, check);
}

inline std::size_t black_pels(const bilevel_image& picture) noexcept {
    std::size_t count = 0;
    for (const std::uint8_t byte : picture.bytes()) {
        count += static_cast<std::size_t>(std::popcount(byte));
    }
    return count;
}

/// The order may depend on the picture, so what must hold is that the pels are all there, and that
/// they come back.
template <picture_orderer Orderer>
fault_report check_reordering(const Orderer& orderer, const bilevel_image& picture) {
    bool clean = true;
    const auto moved = [&](const bilevel_image& from, bool back, std::uint8_t fill) {
        const laid_out<bilevel_image> source{from, tight_rows, 0};
        laid_out<bilevel_image> target{from.size(), tight_rows, fill};
        if (back) {
            orderer.restore(bilevel_view{source.view()}, target.view());
        } else {
            orderer.reorder(bilevel_view{source.view()}, target.view());
        }
        clean = clean && target.clean_outside();
        return target.picture();
    };
    const auto unsound = [](const char* how) {
        return report(fault::no_permutation, std::string{"the orderer is no permutation: "} + how);
    };
    const bilevel_image there = moved(picture, false, 0);
    const bilevel_image back = moved(there, true, 0);
    if (moved(picture, false, 0) != there || moved(there, true, 0) != back) {
        return hidden_state("asked again, the orderer gives another picture");
    }
    if (!lossy_policy<Orderer> && black_pels(there) != black_pels(picture)) {
        return unsound("it changes the number of black pels");
    }
    if (!lossy_policy<Orderer> && back != picture) {
        return unsound("`restore` does not undo `reorder`");
    }
    if (moved(picture, false, 0xFF) != there || moved(there, true, 0xFF) != back) {
        return unsound("it does not set every pel");
    }
    return clean ? fault_report{} : unsound("it writes outside the picture");
}

template <class Orderer>
    requires picture_orderer<Orderer> || trained_picture_orderer<Orderer>
fault_report check_picture_orderer(const Orderer& orderer, trials all) {
    return try_each(all, &trial::bits, [&](const bilevel_image& picture) {
        if constexpr (trained_picture_orderer<Orderer>) {
            bit_writer unused;
            return check_reordering(orderer.train(picture.view(), unused), picture);
        } else {
            if constexpr (band_orderer<Orderer>) {
                if (orderer.for_width(picture.width()).band_height() == 0) {
                    return report(fault::out_of_range, "the orderer's band_height is 0");
                }
            }
            return check_reordering(orderer, picture);
        }
    });
}

} // namespace pelpipe::detail::checker
