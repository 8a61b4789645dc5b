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
#include <utility>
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
          quick_estimates_(std::size_t{1} << quick_index_bits_),
          mixer_(page.size().area(), context_limits()) {}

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

    /// The number of each model's first context.
    static constexpr auto first_contexts = [] {
        std::size_t next = 0;
        return std::array{std::exchange(next, next + running_model<Models>::count)...};
    }();

    static constexpr std::array<context_limit, context_count> context_limits() noexcept {
        std::array<context_limit, context_count> all{};
        context_limit* next = all.data();
        ((next = std::fill_n(next, running_model<Models>::count, running_model<Models>::limit)),
         ...);
        return all;
    }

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
    ///
    /// Clang's `flatten` goes only one call deep, so each call on the way to a vector loop says
    /// that it is to be inlined.
    [[gnu::always_inline]] void code_pels() {
        word* const row = rows_.row();
        const std::size_t width = page_.width();
        word left = 0; // Ends with the pel before x.
        for (std::size_t x = 0; x < width;) {
            if (flat_areas_.has(x, left)) {
                x = code_run(x, (left & 1) != 0);
                left = bits_from(row - 1, x);
                continue;
            }
            // The rows above are loaded once for a chunk of pels.
            const pel_window<above> first{rows_, x};
            const std::size_t end = std::min(x + chunk_pels, width);
            do {
                word& pels = row[x / word_bits];
                const std::size_t own_bit = word_bits - 1 - (x % word_bits);
                const bool black = code_pel(first.at(x, left), ((pels >> own_bit) & 1) != 0);
                pels |= word{black} << own_bit;
                left = (left << 1) | word{black};
                ++x;
            } while (x < end && !flat_areas_.has(x, left));
        }
    }

    /// Returns where the run ends.
    std::size_t code_run(std::size_t x, bool black) {
        word& pels = rows_.row()[x / word_bits];
        const std::size_t length = flat_areas_.run_length_at(x, black);
        const std::size_t kept =
            flat_areas_.code_run(channel_, pels << (x % word_bits), length, black);
        // The pel that interrupts a run must have the other colour, so it is coded too.
        const std::size_t coded = std::min(kept + 1, length);
        pels |= (leading_mask(kept) ^ (black ? 0 : leading_mask(coded))) >> (x % word_bits);
        return x + coded;
    }

    [[gnu::always_inline]] bool code_pel(const pel_window<above>& pels, bool black) {
        std::size_t situation = 0;
        const context_window<above> window{pels, y_};
        each_model([&](auto& model) { situation = std::max(situation, model.situation(window)); });
        const word context = append_bits<selector_bits>(context_of<quick_pels>(pels), situation);
        quick_estimate& estimate = quick_estimates_[hash_index(context, quick_index_bits_)];
        const std::uint32_t probability = estimate.chance();
        const bool all_but_certain =
            probability < mixing_threshold || probability > probability_one - mixing_threshold;
        black = all_but_certain ? channel_.code(probability, black) : mix(pels, situation, black);
        estimate.learn(black);
        return black;
    }

    [[gnu::always_inline]] bool mix(const pel_window<above>& pels, std::size_t situation,
                                    bool black) {
        assert(situation < selector_values && "a context model's situation() is not below 64");
        set_all_contexts(pels, std::index_sequence_for<Models...>{});
        const auto nearest = static_cast<std::size_t>(context_of<selector_pels>(pels));
        black = mixer_.code(channel_, black, {nearest, situation});
        each_model([black](auto& model) { model.learn(black); });
        return black;
    }

    /// The cache fetches each context's slot while the later contexts are worked out. So the last
    /// models, which as a rule have the rarest contexts, go first; and those that learn, which take
    /// longest, go last.
    template <std::size_t... Index>
    [[gnu::always_inline]] void set_all_contexts(const pel_window<above>& pels,
                                                 std::index_sequence<Index...> /*models*/) {
        (set_contexts<sizeof...(Index) - 1 - Index, false>(pels), ...);
        (set_contexts<Index, true>(pels), ...);
    }

    /// Gives the mixer one model's contexts, if that model learns or not as `Learns` says.
    template <std::size_t Index, bool Learns>
    [[gnu::always_inline]] void set_contexts(const pel_window<above>& pels) {
        using model = std::tuple_element_t<Index, std::tuple<Models...>>;
        if constexpr (running_model<model>::learns == Learns) {
            const auto contexts =
                std::get<Index>(models_).contexts(context_window<above>{pels, y_});
#pragma GCC unroll 4
            for (std::size_t i = 0; i < running_model<model>::count; ++i) {
                mixer_.set_context(first_contexts[Index] + i, contexts[i]);
            }
        }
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
