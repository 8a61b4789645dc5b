#pragma once

#include <pelpipe/coders/binary_words.hpp>
#include <pelpipe/coders/detail/fields.hpp>
#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/filters/knot_detector.hpp>
#include <pelpipe/stages/dpcm.hpp>

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe {

/// Sends the knots of each row, and the receiver draws straight lines between them. A knot is its
/// distance from the last, at most `Longest`, in `Code`; then its brightness in plain bits, by
/// `Coarse` within two pels of the last knot, where the eye is less exact, and otherwise by `Fine`.
/// It reports the entropy of the distances plus the plain bits.
template <detail::checked_knot_detector Detector, std::uint32_t Longest,
          detail::tabulated_quantizer Fine, detail::tabulated_quantizer Coarse,
          detail::checked_symbol_code Code = binary_words>
    requires(Longest >= 1 && Longest <= 4096)
struct interpolated_runs {
    using input = sample_plane;
    static constexpr bool lossy = true;

    [[no_unique_address]] Detector detector{};
    [[no_unique_address]] Fine fine{};
    [[no_unique_address]] Coarse coarse{};
    [[no_unique_address]] Code code{};

    void encode(gray_view picture, bit_writer& out) const {
        const scales quantizers{detail::send_quantizer(fine, out),
                                detail::send_quantizer(coarse, out)};
        if (!quantizers[0] || !quantizers[1]) {
            return;
        }
        std::vector<std::size_t> knots;
        detail::write_fields(code, std::array{Longest}, out, [&](auto send) {
            for (std::size_t y = 0; y < picture.height(); ++y) {
                knots.assign(1, 0);
                detector.find_knots(picture.row(y), Longest, knots);
                assert(!knots.empty() && knots.front() == 0 &&
                       knots.back() + 1 == picture.width() &&
                       "the detector's knots do not run from the first pel to the last");
                assert(rises_in_steps(knots) &&
                       "the detector's knots do not rise by 1 to `longest` pels");
                std::size_t last = 0;
                for (const std::size_t x : knots) {
                    if (x != 0) {
                        send(0, static_cast<std::uint32_t>(x - last - 1));
                    }
                    const detail::quantizer_lookup& scale = *quantizers[scale_index(x - last)];
                    send.plain(scale.quantize(picture(x, y)),
                               detail::bits_to_number(scale.levels()));
                    last = x;
                }
            }
        });
    }

    status decode(bit_reader& in, mutable_gray_view picture) const {
        const scales quantizers{detail::receive_quantizer(fine, in),
                                detail::receive_quantizer(coarse, in)};
        for (const auto& scale : quantizers) {
            if (!scale) {
                return scale.error();
            }
        }
        auto distances = receive_code(detail::sized_code(code, Longest), in);
        if (!distances) {
            return distances.error();
        }
        for (std::size_t y = 0; y < picture.height(); ++y) {
            const std::span<std::uint8_t> row = picture.row(y);
            for (std::size_t x = 0, distance = 0;; x += distance) {
                const detail::quantizer_lookup& scale = *quantizers[scale_index(distance)];
                const std::uint32_t level = in.get(detail::bits_to_number(scale.levels()));
                if (level >= scale.levels() || in.overrun()) {
                    return in.fault(errc::invalid_code, "a knot has no such brightness", y);
                }
                row[x] = detail::rebuild<false>(0, scale.restore(level));
                draw_line(row.subspan(x - distance, distance + 1));
                if (x + 1 == row.size()) {
                    break;
                }
                const std::uint32_t number = distances->get(in);
                if (number >= Longest || number >= row.size() - 1 - x) {
                    return in.fault(errc::bad_row_length, "a knot lies too far from the last", y);
                }
                distance = number + 1;
            }
        }
        return {};
    }

private:
    using scales = std::array<result<detail::quantizer_lookup>, 2>;

    static bool rises_in_steps(std::span<const std::size_t> knots) noexcept {
        // A step of 0 or less wraps round to a large number.
        const auto out_of_step = [](std::size_t last, std::size_t x) {
            return x - last - 1 >= Longest;
        };
        return std::ranges::adjacent_find(knots, out_of_step) == knots.end();
    }

    /// The index in `scales`: 1, for `Coarse`, within two pels of the last knot. The first knot of
    /// a row has the distance 0.
    static constexpr std::size_t scale_index(std::size_t distance) noexcept {
        return distance == 1 || distance == 2 ? 1 : 0;
    }

    static void draw_line(std::span<std::uint8_t> pels) noexcept {
        const auto length = static_cast<unsigned>(pels.size() - 1);
        for (unsigned i = 1; i < length; ++i) {
            const unsigned sum = (pels.front() * (length - i)) + (pels.back() * i);
            pels[i] = static_cast<std::uint8_t>((sum + (length / 2)) / length);
        }
    }
};

} // namespace pelpipe
