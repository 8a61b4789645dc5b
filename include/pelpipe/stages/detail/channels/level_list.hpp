#pragma once

#include <pelpipe/bits/detail/fixed_log.hpp>
#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/core/detail/blocks.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/detail/distance_between.hpp>
#include <pelpipe/core/multichannel_view.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// The levels that a channel uses. It is sent as their count, and then as how much each gap between
/// two differs from the gap before, all in Elias's gamma code.
struct level_list {
    std::vector<std::uint16_t> levels; ///< Rising, and not empty.

    /// Those of every `row_step`th row of a channel.
    static level_list of(const multichannel_view& channel, std::size_t row_step) {
        std::vector<std::uint8_t> used(std::size_t{channel.format().maxval} + 1);
        std::vector<std::uint16_t> row(channel.width());
        std::uint8_t* const marks = used.data();
        for (std::size_t y = row_step / 2; y < channel.height(); y += row_step) {
            channel.read_row(y, row);
            for (const std::uint16_t sample : row) {
                marks[sample] = 1;
            }
        }
        level_list list;
        for (std::size_t level = 0; level < used.size(); ++level) {
            if (used[level] != 0) {
                list.levels.push_back(static_cast<std::uint16_t>(level));
            }
        }
        return list;
    }

    /// For each level up to the last, how many used ones lie below it.
    [[nodiscard]] std::vector<std::uint16_t> numbers() const {
        std::vector<std::uint16_t> number_of;
        number_of.reserve(std::size_t{levels.back()} + 1);
        for (std::size_t number = 0; number < levels.size(); ++number) {
            number_of.resize(std::size_t{levels[number]} + 1, static_cast<std::uint16_t>(number));
        }
        return number_of;
    }

    void write(bit_writer& out) const {
        elias_gamma::put(out, static_cast<std::uint32_t>(levels.size() - 1));
        int before = -1;
        int gap = 1;
        for (const int level : levels) {
            elias_gamma::put(out, fold_sign(level - before - gap));
            gap = level - before;
            before = level;
        }
    }

    static result<level_list> read(bit_reader& in, unsigned maxval) {
        const std::uint32_t last = elias_gamma::get(in);
        level_list list;
        std::int64_t level = -1;
        std::int64_t gap = 1;
        while (list.levels.size() <= last) {
            gap += unfold_sign(elias_gamma::get(in));
            level += gap;
            if (gap < 1 || level > maxval || in.overrun()) {
                return in.fault(errc::bad_table,
                                "the list of used levels does not rise from 0 to the maxval");
            }
            list.levels.push_back(static_cast<std::uint16_t>(level));
        }
        return list;
    }
};

/// Estimates the bits that numbering the levels saves, in units of `one_bit`, from every
/// `row_step`th row: a step between neighbours costs its logarithm.
template <compiled = compiled::on_use>
std::uint64_t saving_of(const level_list& list, const multichannel_view& channel,
                        std::size_t row_step) {
    const std::vector<std::uint16_t> number_of = list.numbers();
    const auto cost = [](int a, int b) {
        return fixed_log2(static_cast<std::uint64_t>(distance_between(a, b)) + 1);
    };
    std::vector<std::uint16_t> row(channel.width());
    std::uint64_t saved = 0;
    std::uint16_t before = list.levels.front();
    for (std::size_t y = row_step / 2; y < channel.height(); y += row_step) {
        channel.read_row(y, row);
        for (const std::uint16_t sample : row) {
            saved += cost(sample, before) - cost(number_of[sample], number_of[before]);
            before = sample;
        }
    }
    return saved * row_step;
}

/// Each channel's list, or nothing if sending them is not likely to pay.
template <compiled = compiled::on_use>
std::vector<level_list> lists_that_pay(const multichannel_view& picture) {
    // Numbering bends the slopes that predictors follow, and takes time, so it must save this much
    // a sample beyond the cost of the lists.
    constexpr std::uint64_t least_saving = one_bit / 32;
    constexpr std::size_t sampled_pels = 1U << 13;
    const auto sampled_step = static_cast<std::size_t>(
        std::clamp<std::uint64_t>(picture.size().area() / sampled_pels, 1, picture.height()));
    const unsigned channels = picture.format().channels;

    // A sample of the rows shows every gap that there is and more, so it is enough to say no.
    std::vector<level_list> lists;
    for (const std::size_t row_step : {sampled_step, std::size_t{1}}) {
        lists.clear();
        bit_writer cost;
        std::uint64_t saved = 0;
        for (unsigned c = 0; c < channels; ++c) {
            lists.push_back(level_list::of(picture.select_channels({c}), row_step));
            saved += saving_of(lists.back(), picture.select_channels({c}), sampled_step);
            lists.back().write(cost);
        }
        if (saved <=
            (cost.position() * one_bit) + (picture.size().area() * channels * least_saving)) {
            return {};
        }
        if (row_step == 1) {
            break; // The sample of a small picture is all of it.
        }
    }
    return lists;
}

} // namespace pelpipe::detail
