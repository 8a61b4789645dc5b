#pragma once

#include <pelpipe/coders/detail/runs/class_coder.hpp>
#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/orderers/line_orderer.hpp>
#include <pelpipe/predictors/state_predictor.hpp>
#include <pelpipe/stages/detail/predict/classifier.hpp>
#include <pelpipe/stages/detail/predict/ordered_line.hpp>
#include <pelpipe/stages/detail/predict/rebuild.hpp>
#include <pelpipe/stages/detail/predict/state_model.hpp>
#include <pelpipe/stages/stage.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

namespace detail {

template <class Predictor>
concept checked_state_predictor =
    state_predictor<Predictor> || slip_among<Predictor, member::predict(std::uint32_t)> ||
    slip_among<Predictor, member::tally(std::uint32_t)> ||
    slip_among<Predictor, member::train(bilevel_view)> ||
    (state_neighbourhood<typename Predictor::pels> &&
     needs_member<Predictor, member::predict(std::uint32_t)> && allowed<Predictor>);

template <class Orderer>
concept checked_line_orderer =
    line_orderer<Orderer> || slip_among<Orderer, member::classify(prediction_record)> ||
    (requires { Orderer::classes; } && !has_member<Orderer, member::classify(prediction_record)> &&
     needs_member<Orderer, member::classify(std::uint32_t)> && allowed<Orderer>);

} // namespace detail

/// Turns a two-level picture into its prediction errors, ordered within each line by the class of
/// each pel's state. Any coder of bits can follow, and gets lines with the good errors from the
/// left and the bad from the right. A `class_line_code` gets the classes themselves.
/// Where the orderer has more classes than the coder tells apart, neighbouring ones are merged.
/// It takes any `state_predictor` and any `line_orderer`.
template <detail::checked_state_predictor Predictor,
          detail::checked_line_orderer Orderer = unordered>
struct predict {
    using input = bit_plane;
    using output = bit_plane;

    Predictor predictor{};
    Orderer orderer{};
    /// The most that may be used; what the CPU lacks is never run.
    pelpipe::kernels kernels = pelpipe::kernels::any;

    template <coder_of<bit_plane> Next>
    void encode(bilevel_view picture, bit_writer& out, const Next& next) const {
        const pelpipe::kernels set = usable_kernels(kernels);
        detail::state_labels labels = model{predictor, orderer}.send(picture, out, set);
        if (labels.empty()) {
            out.fail(model::no_such_class);
            return;
        }
        constexpr unsigned classes = classes_for<Next>();
        detail::merge_classes(labels, Orderer::classes, classes);
        detail::classifier<pels, classes <= 2> lines{labels, classes, picture.width(), set};
        if constexpr (detail::class_coder<Next>) {
            auto writer = next.class_writer(classes);
            for (std::size_t y = 0; y < picture.height(); ++y) {
                writer.put_line(lines.classify(picture.row(y)));
            }
            writer.finish(out);
        } else {
            bilevel_image errors{picture.size()};
            detail::ordered_line memory{picture.width()};
            for (std::size_t y = 0; y < picture.height(); ++y) {
                memory.order(lines.classify(picture.row(y)), errors.row(y), set);
            }
            next.encode(errors.view(), out);
        }
    }

    template <coder_of<bit_plane> Next>
    status decode(bit_reader& in, mutable_bilevel_view picture, const Next& next) const {
        static_assert(!lossy_policy<Next>, "pelpipe: prediction errors need a lossless coder");
        result<detail::state_labels> labels = model{predictor, orderer}.receive(in);
        if (!labels) {
            return labels.error();
        }
        constexpr unsigned classes = classes_for<Next>();
        detail::merge_classes(*labels, Orderer::classes, classes);
        const pelpipe::kernels set = usable_kernels(kernels);
        if constexpr (detail::class_coder<Next>) {
            auto reader = next.class_reader(in, picture.size(), classes);
            return reader ? detail::rebuild_from_errors<pels, classes <= 2>(
                                *labels, detail::pulled_errors{*reader}, picture, set)
                          : reader.error();
        } else {
            const status done = next.decode(in, picture);
            return done ? detail::rebuild_from_errors<pels, classes <= 2>(
                              *labels, detail::stored_errors{picture, set}, picture, set)
                        : done;
        }
    }

private:
    using pels = typename Predictor::pels;
    using model = detail::state_model<Predictor, Orderer>;

    template <coder Next>
    static constexpr unsigned classes_for() noexcept {
        if constexpr (detail::class_coder<Next>) {
            return std::min<unsigned>(Orderer::classes, Next::most_classes);
        } else {
            return std::min<unsigned>(Orderer::classes, 2);
        }
    }
};

} // namespace pelpipe
