#pragma once

#include <pelpipe/coders/binary_words.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/detail/contours/tracing.hpp>
#include <pelpipe/coders/detail/fields.hpp>
#include <pelpipe/core/detail/alphabet.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe {

/// Where the bits of `contour_chains` go, tables aside.
struct contour_budget {
    std::uint64_t points = 0;
    std::uint64_t contours = 0;
    std::uint64_t heading_bits = 0;   ///< Changes of a contour's direction, and its end.
    std::uint64_t direction_bits = 0; ///< Changes of the edge's direction.
    std::uint64_t magnitude_bits = 0; ///< Changes of the edge's magnitude.
    std::uint64_t start_bits = 0;
};

/// Traces the symbols that are not 0 into contours. Such a symbol is 1 + direction +
/// `Directions` * magnitude. A contour's first point is sent in full, in plain bits, and each other
/// as three changes. Contours of fewer than `Shortest` points are taken for noise, and dropped.
template <unsigned Directions, detail::checked_symbol_code Code, std::size_t Shortest = 1>
    requires(std::has_single_bit(Directions))
struct contour_chains {
    using input = symbol_plane;
    static constexpr bool lossy = Shortest > 1;

    [[no_unique_address]] Code code{};

    void encode(symbol_view plane, bit_writer& out) const {
        detail::assert_within_alphabet(plane);
        const layout fields{plane.symbols.size(), plane.alphabet};
        const auto traced = detail::contour_tracer<Directions>{plane.symbols}.trace(Shortest);
        detail::write_fields(code, fields.alphabets, out, message(traced, fields));
    }

    [[nodiscard]] contour_budget budget(symbol_view plane) const {
        const layout fields{plane.symbols.size(), plane.alphabet};
        const auto traced = detail::contour_tracer<Directions>{plane.symbols}.trace(Shortest);
        const auto bits =
            detail::bits_by_field<field_count>(code, fields.alphabets, message(traced, fields));
        return {traced.points.size(),  traced.contours.size(), bits[heading_field],
                bits[direction_field], bits[magnitude_field],  bits.back() - fields.count_bits};
    }

    status decode(bit_reader& in, mutable_symbol_view plane) const {
        const layout fields{plane.symbols.size(), plane.alphabet};
        auto codes = detail::receive_field_codes(code, fields.alphabets, in);
        if (!codes) {
            return codes.error();
        }
        for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
            std::ranges::fill(plane.symbols.row(y), std::uint8_t{0});
        }
        for (std::uint32_t left = in.get(fields.count_bits); left != 0; --left) {
            if (const status done = get_contour(in, *codes, fields, plane); !done) {
                return done;
            }
        }
        return {};
    }

private:
    static constexpr std::size_t heading_field = 0;
    static constexpr std::size_t direction_field = 1;
    static constexpr std::size_t magnitude_field = 2;
    static constexpr std::size_t field_count = 3;
    static constexpr unsigned direction_bits = detail::bits_to_number(Directions);
    /// No contour turns back, so that change of heading is free to end one.
    static constexpr std::uint32_t end_of_contour = detail::heading_count / 2;

    /// The symbols other than 0, divided by `Directions` and rounded up.
    static constexpr unsigned magnitude_count(unsigned alphabet) noexcept {
        return (alphabet + Directions - 2) / Directions;
    }

    /// The sizes of the fields, which both sides know from the plane.
    struct layout {
        unsigned count_bits;
        unsigned x_bits;
        unsigned y_bits;
        unsigned magnitude_bits;
        std::array<std::uint32_t, field_count> alphabets;

        layout(extent size, unsigned alphabet) noexcept
            : count_bits(std::min(detail::bits_to_number(size.area() + 1), 32U)),
              x_bits(detail::bits_to_number(size.width)),
              y_bits(detail::bits_to_number(size.height)),
              magnitude_bits(detail::bits_to_number(magnitude_count(alphabet))),
              alphabets{detail::heading_count, Directions, 1U << magnitude_bits} {}
    };

    /// A `field_message`. Each change is sent modulo its field's alphabet, which is a power of two.
    static auto message(const detail::traced_contours& traced, const layout& fields) {
        return [&](auto send) {
            send.plain(traced.contours.size(), fields.count_bits);
            const detail::contour_point* point = traced.points.data();
            for (const detail::traced_contour& contour : traced.contours) {
                unsigned heading = point->heading;
                unsigned edge = point++->symbol - 1U;
                send.plain(contour.x, fields.x_bits);
                send.plain(contour.y, fields.y_bits);
                send.plain(edge % Directions, direction_bits);
                send.plain(edge / Directions, fields.magnitude_bits);
                send.plain(heading, detail::heading_bits);
                for (std::size_t i = 1; i < contour.length; ++i, ++point) {
                    const unsigned next = point->symbol - 1U;
                    send(heading_field, (point->heading - heading) % detail::heading_count);
                    send(direction_field, (next - edge) % Directions);
                    send(magnitude_field, ((next / Directions) - (edge / Directions)) &
                                              (fields.alphabets[magnitude_field] - 1));
                    heading = point->heading;
                    edge = next;
                }
                send(heading_field, end_of_contour);
            }
        };
    }

    /// No point may be set twice, which bounds the work by the area.
    static status get_contour(bit_reader& in, std::span<detail::field_code<Code>> codes,
                              const layout& fields, mutable_symbol_view plane) {
        const std::uint32_t magnitudes = fields.alphabets[magnitude_field];
        std::size_t x = in.get(fields.x_bits);
        std::size_t y = in.get(fields.y_bits);
        std::uint32_t direction = in.get(direction_bits);
        std::uint32_t magnitude = in.get(fields.magnitude_bits);
        for (std::uint32_t heading = in.get(detail::heading_bits);;) {
            if (x >= plane.symbols.width() || y >= plane.symbols.height() ||
                plane.symbols(x, y) != 0 || in.overrun()) {
                return in.fault(errc::invalid_code,
                                "a contour leaves the picture or meets another");
            }
            const std::uint32_t symbol = 1 + direction + (Directions * magnitude);
            if (symbol >= plane.alphabet) {
                break;
            }
            plane.symbols(x, y) = static_cast<std::uint8_t>(symbol);
            const std::uint32_t heading_change = codes[heading_field].get(in);
            if (heading_change == end_of_contour) {
                return {};
            }
            const std::uint32_t direction_change = codes[direction_field].get(in);
            const std::uint32_t magnitude_change = codes[magnitude_field].get(in);
            if (heading_change >= detail::heading_count || direction_change >= Directions ||
                magnitude_change >= magnitudes) {
                break;
            }
            heading = (heading + heading_change) % detail::heading_count;
            direction = (direction + direction_change) % Directions;
            magnitude = (magnitude + magnitude_change) & (magnitudes - 1);
            x += static_cast<std::size_t>(detail::heading_across[heading]);
            y += static_cast<std::size_t>(detail::heading_down[heading]);
        }
        return in.fault(errc::invalid_code, "a code word stands for no point of a contour", y);
    }
};

} // namespace pelpipe
