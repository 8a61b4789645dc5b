#pragma once

#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/core/detail/slips.hpp>
#include <pelpipe/core/multichannel_view.hpp>
#include <pelpipe/predictors/detail/bias_table.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>

#include <algorithm>
#include <type_traits>
#include <utility>

namespace pelpipe {

namespace detail {

template <sample_predictor Predictor>
class bias_canceller {
public:
    static constexpr int reach = std::max<int>(Predictor::reach, 1);
    static constexpr bool run_time_values = has_run_time_values<Predictor>;

    constexpr bias_canceller() = default;
    constexpr explicit bias_canceller(Predictor predictor) : predictor_(std::move(predictor)) {}

    constexpr int operator()(sample_window s) const {
        return biases_.corrected(predictor_(s), bias_table<>::context_of(s), s.maxval());
    }
    constexpr void update(sample_window s, int rebuilt) {
        biases_.learn(rebuilt - (*this)(s), bias_table<>::context_of(s));
        update_predictor(predictor_, s, rebuilt);
    }

    void write(bit_writer& out) const
        requires sent_policy<Predictor>
    {
        predictor_.write(out);
    }
    result<bias_canceller> read(bit_reader& in) const
        requires sent_policy<Predictor>
    {
        const result<Predictor> sent = predictor_.read(in);
        if (!sent) {
            return sent.error();
        }
        return bias_canceller{*sent};
    }

private:
    [[no_unique_address]] Predictor predictor_{};
    bias_table<> biases_;
};

template <sample_predictor Predictor>
struct trained_bias_canceller {
    using fitted = bias_canceller<typename fitted_predictor<Predictor>::type>;

    [[no_unique_address]] Predictor predictor{};

    fitted train(gray_view picture, bit_writer& out) const {
        return fitted{predictor.train(picture, out)};
    }
    fitted train_channel(const multichannel_view& picture, unsigned channel, bit_writer& out) const
        requires requires(const Predictor& inner) { inner.train_channel(picture, channel, out); }
    {
        return fitted{predictor.train_channel(picture, channel, out)};
    }
    result<fitted> read(bit_reader& in) const {
        const auto sent = predictor.read(in);
        if (!sent) {
            return sent.error();
        }
        return fitted{*sent};
    }
};

} // namespace detail

/// Adds to any predictor's guess the mean error that it has lately made among like gradients, as
/// JPEG-LS does. `bias_cancelled<P>{p}` passes on run-time values.
template <detail::checked_predictor Predictor>
using bias_cancelled = std::conditional_t<trained_sample_predictor<Predictor>,
                                          detail::trained_bias_canceller<Predictor>,
                                          detail::bias_canceller<Predictor>>;

} // namespace pelpipe
