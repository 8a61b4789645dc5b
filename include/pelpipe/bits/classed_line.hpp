#pragma once

#include <pelpipe/bits/recent_rows.hpp>
#include <pelpipe/bits/word.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// The prediction errors of a line, with the class of each pel's state. Each pel is in one class,
/// and the bits after the last pel are zeros.
struct classed_line {
    classed_line(std::size_t pels, unsigned class_count)
        : width(pels), classes(class_count), errors(words_for(pels)),
          members(words_for(pels) * class_count) {}

    /// For word `index` of the line, a mask of the pels in each class.
    [[nodiscard]] word* members_at(std::size_t index) noexcept { return &members[index * classes]; }
    [[nodiscard]] const word* members_at(std::size_t index) const noexcept {
        return &members[index * classes];
    }

    std::size_t width;
    unsigned classes;
    std::vector<word> errors;
    std::vector<word> members;
};

/// Equal bits in a row.
struct bit_run {
    std::uint64_t length = 0;
    bool ones = false;
};

} // namespace pelpipe::detail
