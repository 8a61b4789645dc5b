#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/limits.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail::jb2 {

/// What decoding takes.
struct expense {
    std::uint64_t work = 0;  ///< A unit is about the time of one coded pel.
    std::uint64_t bytes = 0; ///< Those that stay in use until the page is done.
};

/// Holds the decoding of one page to its limits, and remembers its first fault.
///
/// An arithmetic decoder never runs out of data, so a few bytes can ask for any amount of work.
/// Each step is therefore paid for before it is taken. After a fault no more steps are granted, and
/// so every loop ends.
class page_guard {
public:
    /// The work allowed grows with the page, whose size has passed `allowed`, and with its data.
    page_guard(const limits& allowed, extent page, std::uint64_t coded_bytes) noexcept
        : allowed_(allowed), max_work_(base_work + (work_a_byte * coded_bytes) +
                                       (max_layers * std::min(page.area(), max_counted_area))) {}

    [[nodiscard]] bool ok() const noexcept { return state_.has_value(); }
    [[nodiscard]] const status& state() const noexcept { return state_; }
    [[nodiscard]] const limits& allowed() const noexcept { return allowed_; }
    [[nodiscard]] expense spent() const noexcept { return spent_; }

    /// Each of these returns whether all is still well.
    bool check(const status& done) noexcept {
        if (ok()) {
            state_ = done;
        }
        return ok();
    }
    bool require(bool condition, errc code, const char* message) noexcept {
        return condition ? ok() : check(error{code, message});
    }
    bool check_data(const bit_reader& in) noexcept {
        return require(!in.overrun(), errc::truncated, "a JBIG2 segment ends before its data does");
    }
    bool spend(std::uint64_t work) noexcept {
        if (require(work <= max_work_ - spent_.work, errc::limit_exceeded,
                    "the JBIG2 page asks for far more work than its size and its data explain")) {
            spent_.work += work;
        }
        return ok();
    }
    /// Whether there is memory for something that is soon freed.
    bool has_room(std::uint64_t bytes) noexcept {
        return require(bytes <= allowed_.max_page_bytes - spent_.bytes, errc::limit_exceeded,
                       "the JBIG2 page needs more memory than the limit (max_page_bytes)");
    }
    bool keep(std::uint64_t bytes) noexcept {
        if (has_room(bytes)) {
            spent_.bytes += bytes;
        }
        return ok();
    }

    /// A new bitmap, with the decoding of its pels paid for. After a fault it is empty.
    bilevel_image bitmap(std::int64_t width, std::int64_t height, bool black = false) {
        const extent size{width, height};
        const limits most{std::max(allowed_.max_width, collective_width), allowed_.max_page_bytes};
        if (!require(width >= 0 && height >= 0, errc::invalid_code,
                     "a JBIG2 bitmap has a negative size") ||
            !check(most.check(size, 1)) ||
            !spend(bitmap_work + ((std::uint64_t{size.width} + row_work) * size.height))) {
            return {};
        }
        bilevel_image made{size};
        if (black) {
            fill_pels(made, true);
        }
        return made;
    }

private:
    // The library's own limits: 16 layers over the page, and 8 MiB of pels for a small page.
    static constexpr std::uint64_t max_layers = 16;
    static constexpr std::uint64_t base_work = std::uint64_t{1} << 26;
    /// For dictionaries far larger than the page. A byte of one holds tens of pels.
    static constexpr std::uint64_t work_a_byte = 512;
    /// Keeps the sum from overflowing under `limits::none()`.
    static constexpr std::uint64_t max_counted_area = std::uint64_t{1} << 56;
    static constexpr std::uint64_t bitmap_work = 64;
    static constexpr std::uint64_t row_work = 8;
    /// Symbols and patterns are coded side by side, in bitmaps far wider than any page.
    static constexpr std::size_t collective_width = std::size_t{1} << 22;

    limits allowed_;
    std::uint64_t max_work_;
    expense spent_;
    status state_;
};

} // namespace pelpipe::detail::jb2
