#pragma once

#include <pelpipe/bits/detail/pel_window.hpp>
#include <pelpipe/coders/detail/mixing/context_mixer.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/detail/heap_sort.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>

namespace pelpipe::detail {

/// What a model of a mixing coder knows of one page.
///
/// `describe` codes whatever the decoder must be told beforehand, and returns a complaint if that
/// makes no sense; only an encoder may look at the page's pels. `begin_row` may read the rows
/// above `y`, and marks the pels that should be mixed though all around them is white.
/// `situation`, below 64, sums up what the model knows of the window's pel; the greatest of all
/// models' picks weights. If the pel is mixed, `contexts` gives `count` of them, and `learn`
/// follows.
template <class Model>
concept page_model = requires(Model model, range_channel& channel, bilevel_view page, std::size_t y,
                              std::span<word> marks, const pel_window<Model::above>& pels,
                              std::span<word, Model::count> contexts) {
    { model.describe(channel, page) } -> std::same_as<const char*>;
    model.begin_row(page, y, marks);
    { model.situation(pels) } -> std::same_as<std::size_t>;
    model.contexts(pels, contexts);
    model.learn(true);
};

/// The steps that a model has no use for.
struct plain_model {
    static const char* describe(range_channel& /*channel*/, bilevel_view /*page*/) noexcept {
        return nullptr;
    }
    static void begin_row(bilevel_view /*page*/, std::size_t /*y*/,
                          std::span<word> /*marks*/) noexcept {}
    template <std::size_t Above>
    static std::size_t situation(const pel_window<Above>& /*pels*/) noexcept {
        return 0;
    }
    static void learn(bool /*black*/) noexcept {}
};

/// The `Count` pels to the left of the present one, nearest first.
template <std::size_t Count>
struct row_before {
    static constexpr auto offsets = [] {
        std::array<pel_offset, Count> pels{};
        for (std::size_t i = 0; i < Count; ++i) {
            pels[i].dx = -1 - static_cast<int>(i);
        }
        return pels;
    }();
};

/// The same pels in the order that a window reads fastest.
template <pel_neighbourhood Pels>
struct in_rows {
    static constexpr auto offsets = [] {
        auto sorted = Pels::offsets;
        heap_sort(sorted, [](pel_offset a, pel_offset b) {
            return a.dy != b.dy ? a.dy > b.dy : a.dx > b.dx;
        });
        return sorted;
    }();
};

/// The state of a neighbourhood of any size, as a context.
template <pel_neighbourhood Pels, std::size_t First = 0, std::size_t Above>
word context_of(const pel_window<Above>& pels) noexcept {
    const word state = pels.template state<in_rows<Pels>, First>();
    if constexpr (First + word_bits <= Pels::offsets.size()) {
        return joined(state, context_of<Pels, First + word_bits>(pels));
    } else {
        return state;
    }
}

/// A neighbourhood as a model.
template <pel_neighbourhood Pels>
struct neighbourhood_model : plain_model {
    static constexpr std::size_t count = 1;
    static constexpr std::size_t above = rows_above<Pels>;

    template <std::size_t Above>
    static void contexts(const pel_window<Above>& pels, std::span<word, count> out) noexcept {
        out[0] = context_of<Pels>(pels);
    }
};

} // namespace pelpipe::detail
