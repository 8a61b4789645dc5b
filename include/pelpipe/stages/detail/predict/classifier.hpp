#pragma once

#include <pelpipe/bits/classed_line.hpp>
#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/bits/detail/sliced_function.hpp>
#include <pelpipe/stages/detail/predict/state_label.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

namespace pelpipe::detail {

/// The encoder's loop for a small neighbourhood and up to two classes: bit-sliced logic, 64 pels at
/// a time.
template <pel_neighbourhood Pels>
class word_classifier {
public:
    word_classifier(std::span<const std::uint8_t> labels, unsigned classes, std::size_t width,
                    kernels set)
        : label_bits_([&](std::size_t state) -> unsigned { return labels[state]; }), rows_(width),
          line_(width, classes), set_(set) {}

    const classed_line& classify(std::span<const std::uint8_t> row) noexcept {
        dispatch(set_, [&](auto /*tag*/) { fill_line(row); });
        return line_;
    }

private:
    void fill_line(std::span<const std::uint8_t> row) noexcept {
        rows_.next_row(row);
        word* const errors = line_.errors();
        word* const good = line_.members(0);
        word* const bad = line_.members(1);
        // Bit 0 of a label is the prediction, which the pels turn into the error. Bit 1 is the
        // class.
        label_bits_.apply(rows_, {errors, bad});
        const word* const pels = rows_.row(0);
        const std::size_t words = line_.words();
        for (std::size_t first = 0; first < words; first += block_words) {
            store_block(errors + first,
                        [&](std::size_t i) { return errors[first + i] ^ pels[first + i]; });
            store_block(good + first, [&](std::size_t i) { return ~bad[first + i]; });
        }
        // Clears the bits beyond the end of the row.
        for (word* const masks : {errors, good, bad}) {
            masks[words - 1] &= leading_mask(line_.width() - ((words - 1) * word_bits));
        }
    }

    sliced_function<Pels, 0, 2> label_bits_;
    rows_for<Pels> rows_;
    classed_line line_;
    kernels set_;
};

/// The loop for all other cases: a look-up for each pel that is near an edge.
template <pel_neighbourhood Pels>
class pel_classifier {
public:
    pel_classifier(std::span<const std::uint8_t> labels, unsigned classes, std::size_t width,
                   kernels set)
        : labels_(labels_in_row_order<Pels>(labels)), rows_(width), line_(width, classes),
          set_(set) {}

    const classed_line& classify(std::span<const std::uint8_t> row) noexcept {
        dispatch_to_avx2(set_, [&](auto /*tag*/) { fill_line(row); });
        return line_;
    }

private:
    void fill_line(std::span<const std::uint8_t> row) noexcept {
        rows_.next_row(row);
        std::fill(line_.members(0), line_.members(line_.classes()), word{0});
        for (std::size_t i = 0; i < line_.words(); ++i) {
            word predicted_black = 0;
            const auto label = [&](word pels, std::size_t state) {
                line_.members(label_class(labels_[state]))[i] |= pels;
                predicted_black |= pels & (word{0} - word{predicts_black(labels_[state])});
            };
            const uniform_pels uniform = visit_mixed_states<in_row_order<Pels>>(rows_, i, label);
            label(uniform.white, 0);
            label(uniform.black, labels_.size() - 1);
            line_.errors()[i] = rows_.row(0)[i] ^ predicted_black;
        }
    }

    state_labels labels_;
    rows_for<Pels> rows_;
    classed_line line_;
    kernels set_;
};

/// Turns each row into its prediction errors and their classes.
template <pel_neighbourhood Pels, bool TwoClassesAtMost>
using classifier = std::conditional_t<TwoClassesAtMost && Pels::offsets.size() <= most_sliced_pels,
                                      word_classifier<Pels>, pel_classifier<Pels>>;

} // namespace pelpipe::detail
