#pragma once

#include <pelpipe/bits/classed_line.hpp>
#include <pelpipe/bits/dispatch.hpp>
#include <pelpipe/bits/sliced_function.hpp>

#include <algorithm>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace pelpipe::detail {

/// The encoder's loop: turns each row into its prediction errors and their classes.
template <pel_neighbourhood Pels>
class classifier {
public:
    classifier(std::span<const std::uint8_t> labels, unsigned classes, std::size_t width,
               kernels set)
        : labels_(labels), rows_(width), line_(width, classes), set_(set) {
        if constexpr (few_pels) {
            if (classes <= 2) {
                sliced_.emplace([&](std::size_t state) -> unsigned { return labels[state]; });
            }
        }
    }

    const classed_line& classify(std::span<const std::uint8_t> row) {
        if constexpr (few_pels) {
            if (sliced_) {
                dispatch(set_, [&](auto /*tag*/) { by_words(row); });
                return line_;
            }
        }
        dispatch_to_avx2(set_, [&](auto /*tag*/) { by_pels(row); });
        return line_;
    }

private:
    static constexpr bool few_pels = Pels::offsets.size() <= most_sliced_pels;

    void by_words(std::span<const std::uint8_t> row) noexcept {
        rows_.next_row(row);
        word* const errors = line_.errors();
        word* const good = line_.members(0);
        word* const bad = line_.members(1);
        sliced_->apply(rows_, {errors, bad});
        const word* const pels = rows_.row(0);
        const std::size_t words = line_.words();
        for (std::size_t first = 0; first < words; first += block_words) {
            store_block(errors + first,
                        [&](std::size_t i) { return errors[first + i] ^ pels[first + i]; });
            store_block(good + first, [&](std::size_t i) { return ~bad[first + i]; });
        }
        for (word* const masks : {errors, good, bad}) {
            masks[words - 1] &= leading_mask(line_.width() - ((words - 1) * word_bits));
        }
    }

    void by_pels(std::span<const std::uint8_t> row) noexcept {
        rows_.next_row(row);
        std::fill(line_.members(0), line_.members(line_.classes()), word{0});
        for (std::size_t i = 0; i < line_.words(); ++i) {
            word black = 0;
            const auto label = [&](word pels, std::size_t state) {
                line_.members(labels_[state] / 2U)[i] |= pels;
                black |= pels & (word{0} - (labels_[state] & 1U));
            };
            const plain_pels plain = visit_mixed_states<Pels>(rows_, i, label);
            label(plain.white, 0);
            label(plain.black, labels_.size() - 1);
            line_.errors()[i] = rows_.row(0)[i] ^ black;
        }
    }

    std::span<const std::uint8_t> labels_;
    rows_for<Pels> rows_;
    classed_line line_;
    kernels set_;
    std::optional<sliced_function<Pels, few_pels ? 0 : Pels::offsets.size(), 2>> sliced_;
};

} // namespace pelpipe::detail
