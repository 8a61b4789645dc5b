#pragma once

#include <pelpipe/bits/classed_line.hpp>
#include <pelpipe/bits/dispatch.hpp>
#include <pelpipe/bits/word_states.hpp>

#include <algorithm>
#include <array>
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
        dispatch_to_avx2(set_, [&](auto /*tag*/) {
            rows_.next_row(row);
            if constexpr (few_pels) {
                if (sliced_) {
                    by_words();
                    return;
                }
            }
            by_pels();
        });
        return line_;
    }

private:
    static constexpr bool few_pels = Pels::offsets.size() <= most_sliced_pels;

    void by_words() noexcept {
        const std::size_t width = line_.width;
        const unsigned classes = line_.classes;
        const std::array<word, 2> among_white{word{0} - (labels_[0] & 1U),
                                              word{0} - (labels_[0] / 2U)};
        word* members = line_.members.data();
        for (std::size_t i = 0; i < words_for(width); ++i, members += classes) {
            const auto near = neighbour_words<Pels>(rows_, i);
            const auto [black, bad] = any_of(near) == 0 ? among_white : (*sliced_)(near);
            const word inside = leading_mask(width - (i * word_bits));
            line_.errors[i] = (rows_.row(0)[i] ^ black) & inside;
            members[classes - 1] = bad & inside;
            members[0] = ~bad & inside;
        }
    }

    void by_pels() noexcept {
        std::ranges::fill(line_.members, word{0});
        for (std::size_t i = 0; i < line_.errors.size(); ++i) {
            word* const members = line_.members_at(i);
            word black = 0;
            const auto label = [&](word pels, std::size_t state) {
                members[labels_[state] / 2] |= pels;
                black |= pels & (word{0} - (labels_[state] & 1U));
            };
            const plain_pels plain = visit_mixed_states<Pels>(rows_, i, label);
            label(plain.white, 0);
            label(plain.black, labels_.size() - 1);
            line_.errors[i] = rows_.row(0)[i] ^ black;
        }
    }

    std::span<const std::uint8_t> labels_;
    rows_for<Pels> rows_;
    classed_line line_;
    kernels set_;
    std::optional<sliced_function<few_pels ? Pels::offsets.size() : 0, 2>> sliced_;
};

} // namespace pelpipe::detail
