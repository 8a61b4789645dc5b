#pragma once

#include <pelpipe/coders/detail/mixing/logit_mixer.hpp>
#include <pelpipe/coders/detail/residuals/curve_set.hpp>
#include <pelpipe/coders/detail/residuals/hit_rate.hpp>
#include <pelpipe/coders/detail/residuals/repeat_tables.hpp>
#include <pelpipe/detail/arithmetic/range_channel.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace pelpipe::detail {

/// Offers the samples that came last in the pel's contexts, the most trusted first, and codes
/// whether each is right. Trust is the share of hits among slots in the same state. In a photograph
/// it stays low and nothing is offered; in a drawing the first offer is nearly always right.
template <class Repeats, class Counts>
class repeat_offers {
    static constexpr std::size_t tables = Repeats::size;

public:
    explicit repeat_offers(std::uint64_t pels) : repeats_(pels) {}

    void start_channel() {
        repeats_.start_channel();
        trust_.assign(max_offers * tables * states, {});
        support_.assign(2 * trust_.size(), {});
        record_.assign(max_offers * states << tables, {});
        mixers_.assign(max_offers * (tables + 1),
                       mixer{weight_one / static_cast<int>(tables + 1), learning_rate});
    }

    void expect(const sample_window& s) noexcept { repeats_.expect(s); }

    /// Begins a pel, and chooses its first offer.
    void look_up(const sample_window& s, const cells& line) noexcept {
        repeats_.look_up(s);
        rounds_ = 0;
        choose(line);
    }

    /// The cell that is on offer.
    [[nodiscard]] int offer() const noexcept { return round_[rounds_ - 1].offer; }

    /// Whether there is an offer, of a kind that has so seldom failed that mixing would gain
    /// nothing.
    [[nodiscard]] bool is_sure() const noexcept {
        return worth_offering_ && record_[situation_].probability() >= sure;
    }

    /// Codes a sure offer, and returns whether it was right. A decoder ignores `cell`.
    bool code_sure(range_channel& channel, int cell, const cells& line) {
        const bool right = channel.code(record_[situation_].probability(), cell == offer());
        record_[situation_].learn(right);
        if (!right) {
            choose(line);
        }
        return right;
    }

    /// Codes the offers that are left, until one is right. If none is, it returns false, and has
    /// taken them out of the curves.
    bool code_mixed(range_channel& channel, int cell, const cells& line, curve_set& curves,
                    const Counts& counts) {
        if (rounds_ > 1) {
            curves.exclude(round_[0].offer); // It was sure, and wrong.
        }
        while (worth_offering_) {
            if (mix(channel, cell == offer(), line, curves, counts)) {
                return true;
            }
            curves.exclude(offer());
            choose(line);
        }
        return false;
    }

    /// Every candidate is scored, offered or not, so that trust can be won.
    void learn(int cell, int sample) noexcept {
        for (std::size_t i = 0; i < tables; ++i) {
            for (std::size_t r = 0; r < rounds_; ++r) {
                trust_[round_[r].places[i]].learn(round_[r].cells[i] == cell);
            }
            history_[i] = ((2 * history_[i]) + (round_[0].cells[i] == cell ? 1 : 0)) % histories;
        }
        repeats_.learn(sample);
    }

private:
    using mixer = logit_mixer<padded_with_bias(tables + 2 + Counts::size)>;
    static constexpr int none = std::numeric_limits<int>::min();

    // Tuned in the trials that presets/lossless.hpp describes.
    static constexpr learning_schedule learning_rate{.initial = 500, .settled = 100};
    static constexpr std::uint32_t least_trust = probability_one / 3;
    static constexpr std::uint32_t sure = probability_one - (probability_one / 512);
    static constexpr int memory_bits = 8;
    static constexpr int long_memory_bits = 12;
    /// A table's state includes whether it was right on each of the last two pels.
    static constexpr std::size_t histories = 4;
    static constexpr std::size_t states = repeat_slot::states * histories;

    /// What the tables put forward for one offer.
    struct round {
        std::array<int, tables> cells{};
        std::array<std::size_t, tables> places{}; ///< In `trust_`.
        int offer = none;
    };

    static std::int32_t stretch(std::uint32_t probability) noexcept {
        return logit_of(probability, probability_one - probability);
    }

    [[nodiscard]] int candidate(const repeat_slot& slot, const cells& line) const noexcept {
        for (const int sample : slot.samples) {
            const int cell = line.of(sample);
            bool refused = slot.run == 0;
            for (std::size_t r = 0; r < rounds_; ++r) {
                refused = refused || round_[r].offer == cell;
            }
            if (!refused) {
                return cell;
            }
        }
        return none;
    }

    /// Chooses the next offer among the samples that have not been refused.
    void choose(const cells& line) noexcept {
        worth_offering_ = false;
        if (rounds_ == max_offers) {
            return;
        }
        round& now = round_[rounds_];
        std::uint32_t most = 0;
        std::size_t best = 0;
        for (std::size_t i = 0; i < tables; ++i) {
            now.cells[i] = candidate(repeats_[i], line);
            now.places[i] = (((rounds_ * tables) + i) * states) +
                            (repeats_[i].state() * histories) + history_[i];
            const std::uint32_t trust =
                now.cells[i] == none ? 0 : trust_[now.places[i]].probability();
            best = trust > most ? i : best;
            most = std::max(most, trust);
        }
        now.offer = now.cells[best];
        worth_offering_ = most >= least_trust;
        situation_ = (rounds_ * states) + (now.places[best] % states);
        for (const int cell : now.cells) {
            situation_ = (2 * situation_) + (cell == now.offer ? 1 : 0);
        }
        ++rounds_;
    }

    bool mix(range_channel& channel, bool right, const cells& line, const curve_set& curves,
             const Counts& counts) {
        const round& now = round_[rounds_ - 1];
        typename mixer::logits inputs{};
        std::array<hit_rate<memory_bits>*, tables> rates{};
        std::size_t agreeing = 0;
        for (std::size_t i = 0; i < tables; ++i) {
            const std::size_t agrees = now.cells[i] == now.offer ? 1 : 0;
            rates[i] = &support_[(2 * now.places[i]) + agrees];
            inputs[i] = stretch(rates[i]->probability());
            agreeing += agrees;
        }
        inputs[tables] = stretch(record_[situation_].probability());
        inputs[tables + 1] = curves.logit_at(now.offer);
        for (std::size_t i = 0; i < Counts::size; ++i) {
            inputs[tables + 2 + i] = counts.logit_at(i, line, now.offer);
        }
        inputs.back() = logit_one; // The bias.

        mixer& weights = mixers_[((rounds_ - 1) * (tables + 1)) + agreeing];
        const std::int32_t probability = squash(weights.mix(inputs));
        right = channel.code(static_cast<std::uint32_t>(probability), right);
        weights.learn(inputs, target_probability(right) - probability);
        record_[situation_].learn(right);
        for (hit_rate<memory_bits>* const rate : rates) {
            rate->learn(right);
        }
        return right;
    }

    Repeats repeats_;
    std::vector<hit_rate<memory_bits>> trust_;   ///< That a table's own candidate is right.
    std::vector<hit_rate<memory_bits>> support_; ///< That the offer is, if the table agrees or not.
    /// That the offer is right, by its state and by which tables agree.
    std::vector<hit_rate<long_memory_bits>> record_;
    std::vector<mixer> mixers_;
    std::array<std::size_t, tables> history_{};
    std::array<round, max_offers> round_{};
    std::size_t rounds_ = 0;
    bool worth_offering_ = false;
    std::size_t situation_ = 0; ///< The offer's place in `record_`.
};

} // namespace pelpipe::detail
