#pragma once

#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/orderers/line_orderer.hpp>
#include <pelpipe/predictors/state_predictor.hpp>
#include <pelpipe/predictors/trained_states.hpp>
#include <pelpipe/stages/detail/predict/state_label.hpp>
#include <pelpipe/stages/detail/predict/state_table.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// Labels the states by a predictor and an orderer. Whichever part of a label depends on the
/// picture goes through the stream.
template <state_predictor Predictor, line_orderer Orderer>
struct state_model {
    const Predictor& predictor;
    const Orderer& orderer;

    /// Empty if the orderer names a class that it does not have.
    state_labels send(bilevel_view picture, bit_writer& out, kernels set) const {
        state_labels sent(states, 0);
        if constexpr (sends_table) {
            const state_counts<pels> counts = train(picture, set);
            for (std::uint32_t state = 0; state < states; ++state) {
                if (counts[state].total() == 0) {
                    sent[state] = any_value;
                } else if (const unsigned value = value_to_send(state, counts[state]);
                           value < values) {
                    sent[state] = static_cast<std::uint8_t>(value);
                } else {
                    return {};
                }
            }
            write_state_table(sent, out);
        }
        add_known_parts(sent);
        if constexpr (sends_check) {
            out.put(fingerprint{sent}.value(), fingerprint::bits);
        }
        return sent;
    }

    result<state_labels> receive(bit_reader& in) const {
        state_labels labels(states, 0);
        if constexpr (sends_table) {
            if (const status read = read_state_table(in, labels, values); !read) {
                return read.error();
            }
        }
        add_known_parts(labels);
        if (labels.empty()) {
            return no_such_class;
        }
        if (sends_check && in.get(fingerprint::bits) != fingerprint{labels}.value()) {
            return in.fault(errc::bad_table, "the stream was coded with another table of states");
        }
        return labels;
    }

    static constexpr error no_such_class{
        errc::invalid_argument, "the orderer gave a class that is not below its `classes`"};

private:
    using pels = typename Predictor::pels;
    static constexpr std::size_t states = state_count<pels>;

    static constexpr bool decoder_has_counts = has_tallies<Predictor>;
    static constexpr bool sends_colours = !predicts_by_rule<Predictor> && !decoder_has_counts;
    static constexpr bool sends_classes = !classifies_states<Orderer> && !decoder_has_counts;
    static constexpr bool sends_table = sends_colours || sends_classes;
    /// Run-time values that shape the labels and are not sent must be the same at both ends.
    static constexpr bool sends_check = (!sends_colours && has_run_time_values<Predictor>) ||
                                        (!sends_classes && has_run_time_values<Orderer>);
    static constexpr unsigned values = sends_classes ? 2 * Orderer::classes : 2;

    [[nodiscard]] state_counts<pels> train(bilevel_view picture, kernels set) const {
        if constexpr (requires { predictor.train(picture, set); }) {
            return predictor.train(picture, set);
        } else if constexpr (trains_on_picture<Predictor>) {
            return predictor.train(picture);
        } else {
            return trained_states<pels>::train(picture, set);
        }
    }

    [[nodiscard]] state_tally known_tally(std::uint32_t state) const {
        if constexpr (decoder_has_counts) {
            return predictor.tally(state);
        } else {
            return {};
        }
    }

    [[nodiscard]] bool black(std::uint32_t state, state_tally seen) const {
        if constexpr (predicts_by_rule<Predictor>) {
            return predictor.predict(state);
        } else {
            return seen.black > seen.white;
        }
    }

    /// Gives `Orderer::classes` if the orderer names a class that it does not have.
    [[nodiscard]] unsigned class_of(std::uint32_t state, state_tally seen) const {
        unsigned found = 0;
        if constexpr (classifies_states<Orderer>) {
            found = orderer.classify(state);
        } else {
            found =
                orderer.classify(black(state, seen) ? prediction_record{seen.black, seen.white}
                                                    : prediction_record{seen.white, seen.black});
        }
        return found < Orderer::classes ? found : Orderer::classes;
    }

    [[nodiscard]] unsigned value_to_send(std::uint32_t state, state_tally seen) const {
        return make_label(sends_classes ? class_of(state, seen) : 0,
                          sends_colours && black(state, seen));
    }

    /// Adds what both ends know to what was sent. Empties `labels` if a class is out of range.
    void add_known_parts(state_labels& labels) const {
        for (std::uint32_t state = 0; state < states; ++state) {
            const state_tally seen = known_tally(state);
            const unsigned known_class = sends_classes ? 0 : class_of(state, seen);
            if (known_class == Orderer::classes) {
                labels.clear();
                return;
            }
            const bool known_black = !sends_colours && black(state, seen);
            labels[state] |= static_cast<std::uint8_t>(make_label(known_class, known_black));
        }
    }
};

/// Shares out `classes` among the `fewer` that a coder can tell apart.
inline void merge_classes(state_labels& labels, unsigned classes, unsigned fewer) noexcept {
    for (std::size_t state = 0; fewer < classes && state < labels.size(); ++state) {
        const unsigned merged = label_class(labels[state]) * fewer / classes;
        labels[state] =
            static_cast<std::uint8_t>(make_label(merged, predicts_black(labels[state])));
    }
}

} // namespace pelpipe::detail
