#pragma once

#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/coders/detail/mixing/pel_contexts.hpp>
#include <pelpipe/detail/arithmetic/range_channel.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <utility>

namespace pelpipe {

/// Carries what a model tells the decoder before the pels. One function serves both ends:
/// `code_bits(value, length)` and `code(chance, bit)` return what was sent, and when decoding they
/// ignore the value. `encoding()` says which end this is, and `exhausted()` that the data ran out.
using side_channel = detail::range_channel;

/// What a `context_model` sees of the pel being coded: its place, and the pels before it in its own
/// row and the `Above` rows over that. The mixer chooses `Above`, so a model takes an `auto`.
template <std::size_t Above>
class context_window {
public:
    /// In place of a context, from a model that has nothing to say about this pel.
    static constexpr word no_context = detail::no_context;

    context_window(const detail::pel_window<Above>& pels, std::size_t y) noexcept
        : pels_(&pels), y_(y) {}

    [[nodiscard]] std::size_t x() const noexcept { return pels_->x(); }
    [[nodiscard]] std::size_t y() const noexcept { return y_; }

    /// Bit i is the pel at `Pels::offsets[i]`, 1 for black.
    template <pel_neighbourhood Pels>
        requires(Pels::offsets.size() <= word_bits)
    [[nodiscard]] word state(Pels /*neighbourhood*/) const noexcept {
        static_assert(detail::rows_above<Pels> <= Above,
                      "pelpipe: the model reads more rows than its `above` says");
        return pels_->template state<Pels>();
    }

    /// The same bits in the order that is read fastest, or from 64 pels on, a hash of them.
    template <pel_neighbourhood Pels>
    [[nodiscard]] word context(Pels /*neighbourhood*/) const noexcept {
        static_assert(detail::rows_above<Pels> <= Above,
                      "pelpipe: the model reads more rows than its `above` says");
        return detail::context_of<Pels>(*pels_);
    }

private:
    const detail::pel_window<Above>* pels_;
    std::size_t y_;
};

namespace detail {

/// The rows that a model may read without asking. The mixer's run mode keeps that many anyway.
inline constexpr std::size_t rows_for_any_model = 4;

template <class Model>
inline constexpr std::size_t rows_for_model = [] {
    if constexpr (requires { requires Model::above > rows_for_any_model; }) {
        return static_cast<std::size_t>(Model::above);
    } else {
        return rows_for_any_model;
    }
}();

template <class Model>
using window_for = context_window<rows_for_model<Model>>;

/// What `contexts` returns, as an array.
constexpr std::array<word, 1> as_contexts(std::integral auto one) noexcept {
    return {static_cast<word>(one)};
}
template <std::size_t Count>
constexpr std::array<word, Count> as_contexts(const std::array<word, Count>& several) noexcept {
    return several;
}

} // namespace detail

/// A source of contexts for `mixing_coder`: a neighbourhood, or a type whose `contexts(window)`
/// returns a number or a `std::array` of `word`. Pels with the same context share a probability.
///
/// A model is made afresh for each page, and both ends make the same calls. These are optional:
///
/// - `static constexpr std::size_t above`: the rows of the window that it reads, if more than 4.
/// - `status describe(side_channel&, bilevel_view page)` comes first. Only the encoder may look at
///   the page's pels. An error refuses the stream.
/// - `begin_row(bilevel_view above, std::span<word> ink)` gets all the rows so far. It sets a bit
///   of `ink` for each pel that must not go into a white run, though all around it is white.
/// - `situation(window)`, for each pel outside a run, sums up what the model knows in a number
///   below 64. The greatest of all the models' numbers selects a set of the mixer's weights.
/// - `learn(bool black)` follows `contexts`. Both are called only for a pel that is mixed.
template <class Model>
concept context_model =
    pel_neighbourhood<Model> || (std::default_initializable<Model> &&
                                 requires(Model& model, const detail::window_for<Model>& pels) {
                                     detail::as_contexts(model.contexts(pels));
                                 });

} // namespace pelpipe
