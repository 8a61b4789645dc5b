#pragma once

#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/coders/detail/mixing/context_mixer.hpp>
#include <pelpipe/coders/detail/mixing/flat_areas.hpp>
#include <pelpipe/coders/detail/mixing/running_model.hpp>

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

namespace pelpipe::detail {

/// The body of `mixing_coder`, which encodes or decodes a page a row at a time. Mixing is slow, so
/// each pel takes the first of three paths that applies:
///
///     in an area of one colour?           -> coded as part of a run, by `flat_areas`
///     all but certain in a small context? -> coded with that context's probability alone
///     otherwise                           -> the models' contexts go to the `context_mixer`
template <context_model... Models>
class mixing_engine {
public:
    /// When decoding, the caller stores each row in `page` before going on to the next.
    mixing_engine(range_channel channel, bilevel_view page)
        : channel_(channel), page_(page), rows_(page.width()), flat_areas_(page.width()),
          quick_index_bits_(std::min(index_bits_for(page.size().area()), max_quick_index_bits)),
          quick_estimates_(std::size_t{1} << quick_index_bits_), mixer_(page.size().area()) {}

    /// Codes each model's side information. Stops at the first error.
    status code_side_information() {
        status done;
        each_model([&](auto& model) { done = done ? model.describe(channel_, page_) : done; });
        return done;
    }

    void code_row(std::size_t y, kernels set) {
        if (channel_.encoding()) {
            rows_.next_row(page_.row(y));
        } else {
            rows_.next_row();
        }
        flat_areas_.begin_row(rows_);
        y_ = y;
        const bilevel_view rows_so_far = page_.rows(0, y);
        each_model([&](auto& model) { model.begin_row(rows_so_far, flat_areas_.not_white()); });
        dispatch_to_avx2(set, [this](portable_tag /*set*/) { code_pels(); });
    }

    void store(std::span<std::uint8_t> row) const noexcept { rows_.store(row); }

private:
    static constexpr std::size_t above =
        std::max({std::size_t{flat_areas::radius}, running_model<Models>::above...});
    static constexpr std::size_t context_count = (running_model<Models>::count + ...);
    static_assert(context_count < 256, "pelpipe: the models have more than 255 contexts in all");

    // The quick estimate, which decides whether to mix. Tuned in the trials that
    // presets/archive.hpp describes.
    using quick_pels = nearest_pels<14>;
    using quick_estimate = counted_odds<4000>;
    static constexpr unsigned max_quick_index_bits = 16;
    /// A pel is not mixed if either colour is less probable than this.
    static constexpr std::uint32_t mixing_threshold = probability_one / 256;

    /// The mixer has two selectors: these pels, and the models' situation.
    using selector_pels = nearest_pels<selector_bits>;

    template <class Use>
        requires(std::invocable<Use&, running_model<Models>&> && ...)
    void each_model(Use use) {
        std::apply([&](auto&... model) { (use(model), ...); }, models_);
    }

    /// An encoder's row is full, and setting its pels again changes nothing. A decoder's starts
    /// white, and the channel ignores what is read from it.
    void code_pels() {
        word* const row = rows_.row();
        for (pel_window<above> pels{rows_}; pels.x() < page_.width();) {
            const std::size_t x = pels.x();
            const word ahead = row[x / word_bits] << (x % word_bits);
            const word left = pels.template state<pels_to_the_left<flat_areas::radius>>();
            if (const std::size_t length = flat_areas_.run_length_at(x, left); length != 0) {
                const bool black_run = left != 0;
                const std::size_t kept = flat_areas_.code_run(channel_, ahead, length, black_run);
                // The pel that interrupts a run must have the other colour, so it is coded too.
                const std::size_t coded = std::min(kept + 1, length);
                const word ink = leading_mask(kept) ^ (black_run ? 0 : leading_mask(coded));
                row[x / word_bits] |= ink >> (x % word_bits);
                pels.seek(x + coded);
            } else {
                const bool black = code_pel(pels, (ahead >> (word_bits - 1)) != 0);
                rows_.set(x, black);
                pels.advance(black);
            }
        }
    }

    bool code_pel(const pel_window<above>& pels, bool black) {
        std::size_t situation = 0;
        const context_window<above> window{pels, y_};
        each_model([&](auto& model) { situation = std::max(situation, model.situation(window)); });
        const word context = append_bits<selector_bits>(context_of<quick_pels>(pels), situation);
        quick_estimate& estimate = quick_estimates_[hash_index(context, quick_index_bits_)];
        const std::uint32_t probability = estimate.chance();
        const bool all_but_certain =
            std::min(probability, probability_one - probability) < mixing_threshold;
        black = all_but_certain ? channel_.code(probability, black) : mix(pels, situation, black);
        estimate.learn(black);
        return black;
    }

    bool mix(const pel_window<above>& pels, std::size_t situation, bool black) {
        assert(situation < selector_values && "a context model's situation() is not below 64");
        std::array<word, context_count> contexts;
        word* next = contexts.data();
        const context_window<above> window{pels, y_};
        each_model([&](auto& model) {
            for (const word context : model.contexts(window)) {
                *next++ = context;
            }
        });
        const auto nearest = static_cast<std::size_t>(context_of<selector_pels>(pels));
        black = mixer_.code(channel_, black, contexts, {nearest, situation});
        each_model([black](auto& model) { model.learn(black); });
        return black;
    }

    range_channel channel_;
    bilevel_view page_;
    recent_rows<above> rows_;
    flat_areas flat_areas_;
    unsigned quick_index_bits_;
    std::vector<quick_estimate> quick_estimates_;
    context_mixer<context_count, 2> mixer_;
    std::tuple<running_model<Models>...> models_;
    std::size_t y_ = 0;
};

} // namespace pelpipe::detail
