#pragma once

#include <pelpipe/bits/detail/recent_rows.hpp>
#include <pelpipe/bits/word.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe {

/// The prediction errors of a line, and for each class of state a mask of its pels. Each pel is in
/// one class. Each mask is `words()` words, the leftmost pel in the top bit, with zeros after the
/// last pel.
class classed_line {
public:
    classed_line(std::size_t width, unsigned classes)
        : width_(width), classes_(classes), stride_(detail::block_room(width)),
          words_(stride_ * (classes + 2)) {}

    [[nodiscard]] std::size_t width() const noexcept { return width_; }
    [[nodiscard]] std::size_t words() const noexcept { return detail::words_for(width_); }
    [[nodiscard]] unsigned classes() const noexcept { return classes_; }

    [[nodiscard]] word* errors() noexcept { return words_.data(); }
    [[nodiscard]] const word* errors() const noexcept { return words_.data(); }

    /// There is an empty class after the last, so a line of one class reads as one of two.
    [[nodiscard]] word* members(std::size_t k) noexcept { return &words_[stride_ * (k + 1)]; }
    [[nodiscard]] const word* members(std::size_t k) const noexcept {
        return &words_[stride_ * (k + 1)];
    }

private:
    std::size_t width_;
    unsigned classes_;
    std::size_t stride_; ///< Each mask has room for whole blocks.
    std::vector<word> words_;
};

/// Equal bits in a row.
struct bit_run {
    std::uint64_t length = 0;
    bool ones = false;
};

} // namespace pelpipe
