#pragma once

#include <pelpipe/bits/changing_elements.hpp>
#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/bits/cpu.hpp>
#include <pelpipe/core/limits.hpp>

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe {

namespace detail {
struct line_access;
}

/// One line, or part of one, as the list of its changing elements: the form that the fax line
/// codes work on. Every `width` given to it is at most `max_width()`.
class fax_line {
public:
    /// The entries of memory that a line of up to `max_width` pels needs.
    static constexpr std::size_t storage_size(std::size_t max_width) noexcept {
        return guards_before + within_reach(max_width) + changes_slack;
    }

    /// No line at all, until another is moved into it.
    fax_line() noexcept = default;
    /// A white line that owns its memory.
    explicit fax_line(std::size_t max_width, kernels set = kernels::any)
        : owned_(storage_size(max_width)), kernels_(detail::kernels_to_run(set)) {
        adopt(owned_.data(), max_width);
    }
    /// A white line in the caller's memory, of at least `storage_size(max_width)` entries.
    fax_line(std::size_t max_width, std::span<column> storage, kernels set = kernels::any) noexcept
        : kernels_(detail::kernels_to_run(set)) {
        adopt(storage.data(), max_width);
    }

    fax_line(const fax_line&) = delete;
    fax_line& operator=(const fax_line&) = delete;
    fax_line(fax_line&&) noexcept = default;
    fax_line& operator=(fax_line&&) noexcept = default;
    ~fax_line() = default;

    /// Becomes all white, or all black.
    void clear(std::size_t width, bool black = false) noexcept {
        *first_ = 0;
        close(black && width != 0 ? 1 : 0, width);
    }

    /// Becomes the first `width` pels of a packed row, or with `invert` their negative.
    void assign(std::span<const std::uint8_t> row, std::size_t width,
                bool invert = false) noexcept {
        assert(row.size() >= packed_size(width) &&
               "fax_line::assign was given a row shorter than the width");
        detail::dispatch(kernels_, [&](auto set) { assign(set, row.data(), width, invert); });
    }

    /// Becomes the `width` pels of a packed row that start at pel `first`.
    void assign_part(std::span<const std::uint8_t> row, std::size_t first,
                     std::size_t width) noexcept {
        column* next = first_;
        word before = 0;
        for (std::size_t x = 0; x < width; x += word_bits) {
            const word pels = load_bits(row, first + x);
            next = detail::list_word(detail::changes_in(pels, before) & leading_mask(width - x), x,
                                     next);
            before = pels;
        }
        close(static_cast<std::size_t>(next - first_), width);
    }

    /// Writes the line as a packed row, or with `invert` its negative.
    void paint(std::span<std::uint8_t> row, bool invert = false) const noexcept {
        assert(row.size() >= packed_size(width_) &&
               "fax_line::paint was given a row shorter than the line");
        paint_row(row.data(), invert);
    }

    /// Writes the line over the pels of a packed row from pel `first` on, and leaves the others.
    void paint_part(std::span<std::uint8_t> row, std::size_t first) const noexcept {
        const column* next = first_;
        detail::overwrite_bits(row, first, width_, [&](std::size_t start) {
            const auto x = static_cast<column>(start);
            while (*next <= x) {
                ++next;
            }
            word pels = (next - first_) % 2 != 0 ? ~word{0} : 0;
            for (const column* ahead = next; ahead != first_ + count_ && *ahead - x < 64; ++ahead) {
                pels ^= detail::pels_from(*ahead - x);
            }
            return pels;
        });
    }

    [[nodiscard]] std::size_t width() const noexcept { return width_; }
    [[nodiscard]] std::size_t max_width() const noexcept { return max_width_; }
    /// They rise strictly, and the first is a change to black.
    [[nodiscard]] std::span<const column> changes() const noexcept { return {first_, count_}; }

private:
    friend detail::line_access;
    /// Entries of -1 before the list and of the width after it. The line codes read a few elements
    /// back, and up to two vectors of sixteen ahead.
    static constexpr std::size_t guards_before = 4;
    static constexpr std::size_t guards_after = 32;

    template <detail::kernel_tag Tag>
    void assign(Tag set, const std::uint8_t* row, std::size_t width, bool invert) noexcept {
        close(find_changes(set, row, width, invert, first_), width);
    }

    void paint_row(std::uint8_t* row, bool invert) const noexcept {
        if (width_ != 0) {
            detail::dispatch_to_kernel(kernels_, [&](auto set) {
                detail::paint_changes(set, changes(), width_, invert, row);
            });
        }
    }

    /// Ends the list after `count` changing elements. T.4 imagines more of them just past the
    /// last pel; storing those lets the line codes look ahead without a test.
    void close(std::size_t count, std::size_t width) noexcept {
        count_ = count;
        width_ = width;
        column* const end = first_ + count;
        for (std::size_t i = 0; i < guards_after; ++i) {
            end[i] = static_cast<column>(width);
        }
    }

    /// No line has more than `max_side` pels. One that is asked for them gets none.
    static constexpr std::size_t within_reach(std::size_t width) noexcept {
        return width <= max_side ? width : 0;
    }

    void adopt(column* storage, std::size_t width) noexcept {
        for (std::size_t i = 0; i < guards_before; ++i) {
            storage[i] = -1;
        }
        first_ = storage + guards_before;
        max_width_ = within_reach(width);
        clear(max_width_);
    }

    std::vector<column> owned_;
    column* first_ = nullptr;
    std::size_t count_ = 0;
    std::size_t width_ = 0;
    std::size_t max_width_ = 0;
    kernels kernels_ = kernels::portable;
};

/// What the line codes need of a `fax_line` beyond its public members.
struct detail::line_access {
    static kernels kernel_set(const fax_line& line) noexcept { return line.kernels_; }

    /// For a caller that has dispatched already.
    template <kernel_tag Tag>
    static void assign(Tag set, fax_line& line, const std::uint8_t* row, std::size_t width,
                       bool invert) noexcept {
        line.assign(set, row, width, invert);
    }

    /// For a caller that has checked the size of the row already.
    static void paint(const fax_line& line, std::uint8_t* row, bool invert) noexcept {
        line.paint_row(row, invert);
    }

    /// Room to write changing elements in, before calling `close`.
    static column* list(fax_line& line) noexcept { return line.first_; }
    static void close(fax_line& line, std::size_t count, std::size_t width) noexcept {
        line.close(count, width);
    }
};

/// The entries of workspace with which a `fax_encoder` or `fax_decoder` needs no heap.
constexpr std::size_t fax_workspace_size(std::size_t width) noexcept {
    return 2 * fax_line::storage_size(width);
}

} // namespace pelpipe
