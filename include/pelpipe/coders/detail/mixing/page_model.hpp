#pragma once

#include <pelpipe/bits/detail/pel_window.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/detail/arithmetic/range_channel.hpp>

#include <concepts>
#include <cstddef>
#include <span>

namespace pelpipe::detail {

/// A source of contexts for the mixing coder, made afresh for each page. It gives `count` contexts,
/// and reads up to `above` rows of a window. The encoder and the decoder make the same calls:
///
/// - `describe`, once, codes the side information: what the decoder must be told beforehand. Only
///   an encoder may look at the page's pels. It returns null, or a message if the stream is bad.
/// - `begin_row` may read the rows above `y`. It sets the bits of `marks` for pels that must not be
///   coded as a white run, though all around them is white.
/// - `situation`, for each pel outside a run, sums up what the model knows in a number below 64.
///   The greatest of all the models' numbers selects a set of the mixer's weights.
/// - `contexts` and then `learn`, only for a pel that is mixed.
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

// The situations of each model. The greatest wins, so a glyph outranks a halftone.
inline constexpr std::size_t no_situation = 0;
inline constexpr std::size_t first_halftone_situation = 1; ///< To 16.
inline constexpr std::size_t first_glyph_situation = 17;   ///< To 41.

/// A base for models, with each optional step doing nothing.
struct model_defaults {
    static const char* describe(range_channel& /*channel*/, bilevel_view /*page*/) noexcept {
        return nullptr;
    }
    static void begin_row(bilevel_view /*page*/, std::size_t /*y*/,
                          std::span<word> /*marks*/) noexcept {}
    template <std::size_t Above>
    static std::size_t situation(const pel_window<Above>& /*pels*/) noexcept {
        return no_situation;
    }
    static void learn(bool /*black*/) noexcept {}
};

} // namespace pelpipe::detail
