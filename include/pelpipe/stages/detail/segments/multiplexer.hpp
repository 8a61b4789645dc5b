#pragma once

#include <pelpipe/bits/detail/find_pel.hpp>
#include <pelpipe/coders/detail/run_exchange.hpp>
#include <pelpipe/fax/line.hpp>
#include <pelpipe/fax/line_decoder.hpp>
#include <pelpipe/fax/line_encoder.hpp>
#include <pelpipe/segmenters/segmenter.hpp>
#include <pelpipe/stages/segment_map.hpp>

#include <algorithm>
#include <cassert>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// The code for the bits of gray segments.
enum class segment_code : std::uint8_t { one_dimensional, exchanged, two_dimensional };

/// Codes a segment of one row of a bit plane as a fax line of its own.
class segment_coder {
public:
    explicit segment_coder(std::size_t max_width) : line_(max_width), reference_(max_width) {}

    /// With no `runs`, in the two-dimensional code against the same columns of the row above.
    void encode(bilevel_view plane, std::size_t y, std::size_t first, std::size_t end,
                const run_exchange* runs, bit_writer& out) {
        line_.assign_part(plane.row(y), first, end - first);
        if (runs != nullptr) {
            runs->encode(line_, out);
        } else {
            encode_line(line_, reference(plane, y, first, end), out);
        }
    }

    status decode(bit_reader& in, mutable_bilevel_view plane, std::size_t y, std::size_t first,
                  std::size_t end, const run_exchange* runs) {
        const status done = runs != nullptr
                                ? runs->decode(in, end - first, line_)
                                : decode_line(in, reference(plane, y, first, end), line_);
        if (!done) {
            return error{done.error().code, done.error().message, y, done.error().bit_offset};
        }
        line_.paint_part(plane.row(y), first);
        return {};
    }

private:
    const fax_line& reference(bilevel_view plane, std::size_t y, std::size_t first,
                              std::size_t end) noexcept {
        if (y == 0) {
            reference_.clear(end - first);
        } else {
            reference_.assign_part(plane.row(y - 1), first, end - first);
        }
        return reference_;
    }

    fax_line line_;
    fax_line reference_;
};

/// The last link of `segmented`. Each line is its segment addresses (section 2.5 of Gharavi and
/// Netravali), which are that line of the map of gray pels, then its segments from left to right:
///
///     | addresses | two-level | gray | two-level | ...
///
/// Two-level segments come from the segmentation, and gray ones from the bits that it is handed.
struct multiplexer {
    segmentation* classes;
    segment_code code;

    void encode(bilevel_view bits, bit_writer& out, const segment_map& map) const {
        assert_whole_page(bits.size(), map);
        const run_exchange runs = code == segment_code::exchanged
                                      ? run_exchange::train(count_runs(bits, map), out)
                                      : run_exchange{};
        const std::size_t width = map.gray.width();
        segment_coder segments{std::max(width, bits.width())};
        for (std::size_t y = 0; y < bits.height(); ++y) {
            segments.encode(classes->gray, y, 0, width, nullptr, out);
            for_each_segment(map, y, [&](bool gray, std::size_t first, std::size_t end) {
                segments.encode(gray ? bits : classes->black.view(), y, first, end,
                                runs_for(gray, runs), out);
                return true;
            });
        }
    }

    status decode(bit_reader& in, mutable_bilevel_view bits, const segment_map& map) const {
        assert_whole_page(bits.size(), map);
        run_exchange runs;
        status done = code == segment_code::exchanged ? runs.read(in) : status{};
        const std::size_t width = map.gray.width();
        segment_coder segments{std::max(width, bits.width())};
        for (std::size_t y = 0; done && y < bits.height(); ++y) {
            std::ranges::fill(bits.row(y), std::uint8_t{0});
            done = segments.decode(in, classes->gray, y, 0, width, nullptr);
            if (done) {
                for_each_segment(map, y, [&](bool gray, std::size_t first, std::size_t end) {
                    done = segments.decode(in, gray ? bits : classes->black.mutable_view(), y,
                                           first, end, runs_for(gray, runs));
                    return done.has_value();
                });
            }
        }
        return done;
    }

private:
    static void assert_whole_page(extent bits, const segment_map& map) noexcept {
        assert_fits_map(bits, map);
        assert(bits.height == map.gray.height() && "a stage inside segmented drops rows");
    }

    [[nodiscard]] const run_exchange* runs_for(bool gray, const run_exchange& runs) const noexcept {
        return gray && code != segment_code::two_dimensional ? &runs : nullptr;
    }

    /// Visits the segments that are not empty, while `visit` returns true. The columns of a gray
    /// one are those of its bits.
    template <std::predicate<bool, std::size_t, std::size_t> Visit>
    static void for_each_segment(const segment_map& map, std::size_t y, Visit visit) {
        bool gray = false;
        for (std::size_t x = 0; x < map.gray.width(); gray = !gray) {
            const std::size_t change = find_pel(map.gray.row(y), x, map.gray.width(), !gray);
            const std::size_t first = gray ? map.column(x, y) : x;
            const std::size_t end = gray ? map.column(change, y) : change;
            if (first != end && !visit(gray, first, end)) {
                return;
            }
            x = change;
        }
    }

    static terminating_counts count_runs(bilevel_view bits, const segment_map& map) {
        terminating_counts seen;
        fax_line line{bits.width()};
        for (std::size_t y = 0; y < bits.height(); ++y) {
            map.for_each_segment(y, [&](std::size_t first, std::size_t end) {
                line.assign_part(bits.row(y), first, end - first);
                seen.add(line);
            });
        }
        return seen;
    }
};

} // namespace pelpipe::detail
