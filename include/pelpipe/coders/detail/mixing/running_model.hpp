#pragma once

#include <pelpipe/coders/context_model.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/result.hpp>

#include <array>
#include <cstddef>
#include <span>
#include <tuple>
#include <utility>

namespace pelpipe::detail {

/// The model whose one context is the state of a neighbourhood.
template <pel_neighbourhood Pels>
struct neighbourhood_model {
    static constexpr std::size_t above = rows_above<Pels>;

    template <std::size_t Above>
    static word contexts(const context_window<Above>& pels) noexcept {
        return pels.context(Pels{});
    }
};

template <pel_neighbourhood Pels>
    requires(Pels::offsets.size() < word_bits)
inline constexpr context_limit limit_of<neighbourhood_model<Pels>>{word{1} << Pels::offsets.size()};

template <context_model Model>
struct model_of {
    using type = Model;
};
template <context_model Pels>
    requires pel_neighbourhood<Pels>
struct model_of<Pels> {
    using type = neighbourhood_model<Pels>;
};

/// A `context_model` with every optional member. One that it has under the right name is called,
/// so that wrong parameters are a compile error and not passed over.
template <context_model Model>
class running_model {
    using model = typename model_of<Model>::type;

public:
    static constexpr std::size_t above = rows_for_model<model>;
    static constexpr std::size_t count = std::tuple_size_v<decltype(as_contexts(
        std::declval<model&>().contexts(std::declval<const window_for<model>&>())))>;
    static constexpr context_limit limit = limit_of<model>;
    static constexpr bool learns = requires { &model::learn; } ||
                                   requires(model learner, bool black) { learner.learn(black); };

    status describe([[maybe_unused]] side_channel& channel, [[maybe_unused]] bilevel_view page) {
        if constexpr (
            requires { &model::describe; } || requires { model_.describe(channel, page); }) {
            return model_.describe(channel, page);
        } else {
            return {};
        }
    }

    void begin_row([[maybe_unused]] bilevel_view rows, [[maybe_unused]] std::span<word> ink) {
        if constexpr (
            requires { &model::begin_row; } || requires { model_.begin_row(rows, ink); }) {
            model_.begin_row(rows, ink);
        }
    }

    template <std::size_t Above>
    std::size_t situation([[maybe_unused]] const context_window<Above>& pels) {
        if constexpr (requires { &model::situation; } || requires { model_.situation(pels); }) {
            return static_cast<std::size_t>(model_.situation(pels));
        } else {
            return 0;
        }
    }

    template <std::size_t Above>
    [[gnu::always_inline]] std::array<word, count> contexts(const context_window<Above>& pels) {
        return as_contexts(model_.contexts(pels));
    }

    void learn([[maybe_unused]] bool black) {
        if constexpr (learns) {
            model_.learn(black);
        }
    }

private:
    model model_{};
};

} // namespace pelpipe::detail
