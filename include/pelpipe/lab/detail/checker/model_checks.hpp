#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/coders/counted_odds.hpp>
#include <pelpipe/coders/detail/mixing/context_mixer.hpp>
#include <pelpipe/coders/detail/mixing/running_model.hpp>
#include <pelpipe/lab/detail/checker/laid_out.hpp>
#include <pelpipe/lab/detail/checker/trials.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace pelpipe::detail::checker {

struct model_answers {
    std::vector<word> all;
    std::size_t greatest_situation = 0;
};

/// Takes a fresh model over a page. With `spoilt`, the rows that a decoder would not have yet are
/// inverted, in the very memory that the model's views point to.
template <context_model Model>
model_answers answers_of(const bilevel_image& picture, bool spoilt) {
    const laid_out<bilevel_image> memory{picture, tight_rows, 0};
    const mutable_bilevel_view page = memory.view();
    running_model<Model> model;
    bit_writer unused;
    range_encoder encoder{unused};
    side_channel channel{encoder};
    model_answers answers;
    if (!model.describe(channel, page)) {
        return answers;
    }
    for (std::size_t y = 0; spoilt && y < page.height(); ++y) {
        invert_row(page.row(y), page.width());
    }
    constexpr std::size_t above = running_model<Model>::above;
    recent_rows<above> rows{page.width()};
    for (std::size_t y = 0; y < page.height(); ++y) {
        rows.next_row(picture.row(y));
        std::vector<word> ink(words_for(page.width()));
        model.begin_row(page.rows(0, y), ink);
        answers.all.insert(answers.all.end(), ink.begin(), ink.end());
        for (pel_window<above> pels{rows}; pels.x() < page.width();
             pels.advance(picture(pels.x(), y))) {
            const context_window<above> window{pels, y};
            const std::size_t situation = model.situation(window);
            answers.greatest_situation = std::max(answers.greatest_situation, situation);
            answers.all.push_back(situation);
            for (const word context : model.contexts(window)) {
                answers.all.push_back(context);
            }
            model.learn(picture(pels.x(), y));
        }
        std::ranges::copy(picture.row(y), page.row(y).begin());
    }
    return answers;
}

template <context_model Model>
fault_report check_context_model(trials all) {
    return try_each(all, &trial::bits, [](const bilevel_image& picture) -> fault_report {
        const model_answers expected = answers_of<Model>(picture, false);
        if (answers_of<Model>(picture, false).all != expected.all) {
            return hidden_state(
                "a fresh context model gives other answers; it may learn only in its own members");
        }
        if (answers_of<Model>(picture, true).all != expected.all) {
            return report(fault::reads_ahead, "the context model reads ahead of the scan: through "
                                              "a view, it may read only the rows above");
        }
        if (expected.greatest_situation >= selector_values) {
            return report(fault::out_of_range, "the context model's situation is " +
                                                   std::to_string(expected.greatest_situation) +
                                                   ", which is not below 64");
        }
        return {};
    });
}

/// Teaches it long runs of each bit, which take an estimate to its extremes, and then noise.
template <probability_model Model>
fault_report check_probability_model() {
    const auto chances = [] {
        constexpr unsigned run = 4096;
        std::vector<std::uint32_t> all;
        Model model{};
        probe_noise noise;
        for (unsigned i = 0; i < 3 * run; ++i) {
            all.push_back(model.chance());
            model.learn(i < 2 * run ? i < run : noise.below(2) != 0);
        }
        return all;
    };
    const std::vector<std::uint32_t> expected = chances();
    if (chances() != expected) {
        return hidden_state("a fresh probability model gives other chances");
    }
    for (const std::uint32_t chance : expected) {
        if (chance == 0 || chance >= probability_one) {
            return report(fault::out_of_range, "the probability model's chance is " +
                                                   std::to_string(chance) +
                                                   ", which is not from 1 to 65535");
        }
    }
    return {};
}

} // namespace pelpipe::detail::checker
