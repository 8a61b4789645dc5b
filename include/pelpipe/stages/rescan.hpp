#pragma once

#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/orderers/scan_order.hpp>
#include <pelpipe/orderers/serpentine_scan.hpp>
#include <pelpipe/orderers/shift_register_scan.hpp>
#include <pelpipe/stages/stage.hpp>

#include <algorithm>
#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe {

namespace detail {

struct scan_probe {
    static constexpr const char* mismatch = "the stream was coded with another order of scan";

    extent size;

    template <scan_order Order>
    fingerprint operator()(const Order& order) const {
        fingerprint print;
        order.for_each_pel(size,
                           [&](std::size_t pel) { print.add(static_cast<std::int64_t>(pel)); });
        return print;
    }
};

template <scan_order Order>
bool visits_each_pel_once(const Order& order, extent size) {
    std::vector<bool> visited(size.width * size.height);
    std::size_t visits = 0;
    bool sound = true;
    order.for_each_pel(size, [&](std::size_t pel) {
        sound = sound && pel < visited.size() && !visited[pel];
        if (sound) {
            visited[pel] = true;
            ++visits;
        }
    });
    return sound && visits == visited.size();
}

/// The check costs a whole scan, so the library's own orders, which have tests, are spared it.
template <scan_order Order>
void assert_permutation([[maybe_unused]] const Order& order, [[maybe_unused]] extent size) {
    if constexpr (!std::same_as<Order, serpentine_scan> &&
                  !std::same_as<Order, shift_register_scan>) {
        assert(visits_each_pel_once(order, size) && "the scan order does not visit each pel once");
    }
}

} // namespace detail

/// Hands on the samples in the order of another scan, as a picture of the same size.
template <scan_order Order>
struct rescan {
    using input = sample_plane;
    using output = sample_plane;

    [[no_unique_address]] Order order{};

    template <coder_of<sample_plane> Next>
    void encode(gray_view picture, bit_writer& out, const Next& next) const {
        detail::send_policy(order, detail::scan_probe{picture.size()}, out);
        detail::assert_permutation(order, picture.size());
        const gray_image raster{picture};
        gray_image scanned{picture.size()};
        std::uint8_t* to = scanned.data();
        order.for_each_pel(picture.size(),
                           [&to, from = raster.data()](std::size_t pel) { *to++ = from[pel]; });
        next.encode(scanned.view(), out);
    }

    template <coder_of<sample_plane> Next>
    status decode(bit_reader& in, mutable_gray_view picture, const Next& next) const {
        const auto sent = detail::receive_policy(order, detail::scan_probe{picture.size()}, in);
        if (!sent) {
            return sent.error();
        }
        gray_image scanned{picture.size()};
        if (const status done = next.decode(in, scanned.mutable_view()); !done) {
            return done;
        }
        detail::assert_permutation(*sent, picture.size());
        gray_image raster{picture.size()};
        const std::uint8_t* from = scanned.data();
        sent->for_each_pel(picture.size(),
                           [&from, to = raster.data()](std::size_t pel) { to[pel] = *from++; });
        for (std::size_t y = 0; y < picture.height(); ++y) {
            std::ranges::copy(raster.row(y), picture.row(y).begin());
        }
        return {};
    }
};

} // namespace pelpipe
