#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/orderers/scan_order.hpp>
#include <pelpipe/orderers/serpentine_scan.hpp>
#include <pelpipe/orderers/shift_register_scan.hpp>
#include <pelpipe/stages/stage.hpp>

#include <algorithm>
#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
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

/// All the rows of a picture, end to end. Both directions of a scan work on such a copy, so that
/// the number of a pel is its place.
template <plane_element T>
plane<T> unbroken(plane_view<const T> picture) {
    return plane<T>{picture};
}
inline bilevel_image unbroken(bilevel_view picture) {
    bilevel_image line{extent{picture.size().area(), 1}};
    for (std::size_t y = 0; y < picture.height(); ++y) {
        copy_bits(picture.row(y), 0, picture.width(), line.row(0), y * picture.width());
    }
    return line;
}

/// The reverse of `unbroken`.
template <plane_element T>
void break_into_rows(const plane<T>& line, plane_view<T> picture) noexcept {
    for (std::size_t y = 0; y < picture.height(); ++y) {
        std::ranges::copy(line.row(y), picture.row(y).begin());
    }
}
inline void break_into_rows(const bilevel_image& line, mutable_bilevel_view picture) noexcept {
    for (std::size_t y = 0; y < picture.height(); ++y) {
        picture.row(y).back() = 0;
        copy_bits(line.row(0), y * picture.width(), picture.width(), picture.row(y), 0);
    }
}

/// Puts an unbroken picture in the order of the scan, or if `Back`, in that of the rows again.
template <bool Back, scan_order Order, plane_element T>
plane<T> permuted(const Order& order, extent size, const plane<T>& line) {
    assert_permutation(order, size);
    plane<T> moved{size};
    const T* from = line.data();
    T* to = moved.data();
    if constexpr (Back) {
        order.for_each_pel(size, [&from, to](std::size_t pel) { to[pel] = *from++; });
    } else {
        order.for_each_pel(size, [from, &to](std::size_t pel) { *to++ = from[pel]; });
    }
    return moved;
}
template <bool Back, scan_order Order>
bilevel_image permuted(const Order& order, extent size, const bilevel_image& line) {
    assert_permutation(order, size);
    bilevel_image moved{line.size()};
    std::size_t step = 0;
    order.for_each_pel(size,
                       [&step, from = line.view(), to = moved.mutable_view()](std::size_t pel) {
                           if (from(Back ? step : pel, 0)) {
                               to.set(Back ? pel : step, 0, true);
                           }
                           ++step;
                       });
    return moved;
}

/// `rescan` for one kind of picture.
template <scan_order Order, picture_kind Kind>
struct rescan_of {
    using input = Kind;
    using output = Kind;

    [[no_unique_address]] Order order;

    template <coder_of<Kind> Next>
    void encode(typename Kind::view picture, bit_writer& out, const Next& next) const {
        const extent size = picture.size();
        send_policy(order, scan_probe{size}, out);
        auto scanned = permuted<false>(order, size, unbroken(picture));
        if constexpr (std::same_as<typename Kind::view, bilevel_view>) {
            bilevel_image rows{size};
            break_into_rows(scanned, rows.mutable_view());
            scanned = std::move(rows);
        }
        next.encode(scanned.view(), out);
    }

    template <coder_of<Kind> Next>
    status decode(bit_reader& in, typename Kind::mutable_view picture, const Next& next) const {
        const extent size = picture.size();
        const auto sent = receive_policy(order, scan_probe{size}, in);
        if (!sent) {
            return sent.error();
        }
        const status done = next.decode(in, picture);
        if (done) {
            const auto scanned = unbroken(typename Kind::view{picture});
            break_into_rows(permuted<true>(*sent, size, scanned), picture);
        }
        return done;
    }
};

template <class Order>
concept checked_scan_order =
    scan_order<Order> || slip_among<Order, member::for_each_pel(extent, void (*)(std::size_t))>;

} // namespace detail

/// Hands on the pels in the order of another scan, a `scan_order`, as a picture of the same size.
/// It takes the kind of picture that the next link does: gray, two-level or a user's `plane`.
template <detail::checked_scan_order Order>
struct rescan {
    using input = sample_plane;
    using output = sample_plane;

    [[no_unique_address]] Order order{};

    template <picture_kind Kind>
        requires requires(typename Kind::view picture) { detail::unbroken(picture); }
    [[nodiscard]] detail::rescan_of<Order, Kind> for_kind(Kind /*kind*/) const {
        return {order};
    }

    template <coder_of<sample_plane> Next>
    void encode(gray_view picture, bit_writer& out, const Next& next) const {
        for_kind(sample_plane{}).encode(picture, out, next);
    }

    template <coder_of<sample_plane> Next>
    status decode(bit_reader& in, mutable_gray_view picture, const Next& next) const {
        return for_kind(sample_plane{}).decode(in, picture, next);
    }
};

} // namespace pelpipe
