#pragma once

#include <pelpipe/core/detail/mid_gray.hpp>
#include <pelpipe/core/plane.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>
#include <pelpipe/stages/detail/dpcm/steps.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// The prediction loop over a whole picture. Each pel waits for the one to its left, so the loop
/// keeps several rows in flight, each a little behind the one above. Rebuilt rows have margins,
/// which spares the predictor any test for the border.
template <untrained_sample_predictor Predictor, dpcm_step Step>
class picture_loop {
public:
    picture_loop(std::size_t width, const Predictor& predictor, const Step& step)
        : predictor_(predictor), step_(step), width_(width), stride_(width + (2 * reach)) {}

    void run(std::size_t height) {
        rows_.resize(stride_ * (reach + std::min(lanes, height - 1)));
        run_first_row();
        for (std::size_t y = 1; y < height; y += lanes) {
            const std::size_t count = std::min(lanes, height - y);
            std::size_t time = 0;
            if (count == lanes && width_ > lag + 2) {
                run_checked(y, count, 0, lag + 1);
                run_steady(y, std::make_index_sequence<lanes>{});
                time = width_ - 1;
            }
            run_checked(y, count, time, width_ + (skew * (count - 1)));
            std::memmove(rows_.data(), rows_.data() + (count * stride_), reach * stride_);
        }
    }

private:
    static constexpr std::size_t reach = Predictor::reach;
    static constexpr std::size_t lanes = 4;
    static constexpr std::size_t skew = reach + 1;
    static constexpr std::size_t lag = skew * (lanes - 1);

    std::uint8_t* row(std::size_t lane) noexcept {
        return rows_.data() + ((reach + lane) * stride_) + reach;
    }

    /// The first row is predicted from the left alone, and stands in for the rows above it.
    void run_first_row() {
        std::uint8_t* const first = rows_.data() + reach;
        std::uint8_t left = mid_gray;
        for (std::size_t x = 0; x < width_; ++x) {
            left = step_(left, x, 0);
            first[x] = left;
        }
        std::memset(first - reach, first[0], reach);
        std::memset(first + width_, left, reach);
        for (std::size_t copy = 1; copy < reach; ++copy) {
            std::memcpy(rows_.data() + (copy * stride_), rows_.data(), stride_);
        }
    }

    static void code_pel(const Predictor& predictor, const Step& step, std::uint8_t* here,
                         std::ptrdiff_t stride, std::size_t x, std::size_t y) {
        *here = step(clip_sample(predictor(sample_window{here, stride, x, y})), x, y);
    }

    /// Where rows begin and end. Left of a row lies the first pel of the row above, and right of
    /// it its own last pel.
    void run_checked(std::size_t y, std::size_t count, std::size_t from, std::size_t to) {
        const auto stride = static_cast<std::ptrdiff_t>(stride_);
        for (std::size_t time = from; time < to; ++time) {
            for (std::size_t lane = 0; lane < count && lane * skew <= time; ++lane) {
                const std::size_t x = time - (lane * skew);
                std::uint8_t* const pels = row(lane);
                if (x == 0) {
                    std::memset(pels - reach, pels[-stride], reach);
                }
                if (x < width_) {
                    code_pel(predictor_, step_, pels + x, stride, x, y + lane);
                }
                if (x + 1 == width_) {
                    std::memset(pels + width_, pels[x], reach);
                }
            }
        }
    }

    /// Works on copies, since a store of a byte could change any member, for all the compiler
    /// knows.
    template <std::size_t... Lane>
    void run_steady(std::size_t y, std::index_sequence<Lane...> /*lanes*/) {
        const Predictor predictor = predictor_;
        const Step step = step_;
        const auto stride = static_cast<std::ptrdiff_t>(stride_);
        std::uint8_t* const top = row(0);
        for (std::size_t time = lag + 1, end = width_ - 1; time < end; ++time) {
            (code_pel(predictor, step, top + (std::ptrdiff_t{Lane} * stride) + time - (Lane * skew),
                      stride, time - (Lane * skew), y + Lane),
             ...);
        }
    }

    Predictor predictor_;
    Step step_;
    std::size_t width_;
    std::size_t stride_;
    std::vector<std::uint8_t> rows_;
};

/// Calls `step` once for each pel, with the predictor's guess.
template <untrained_sample_predictor Predictor, dpcm_step Step>
void predict_samples(extent size, const Predictor& predictor, Step step) {
    if constexpr (Predictor::reach == 0) {
        for (std::size_t y = 0; y < size.height; ++y) {
            for (std::size_t x = 0; x < size.width; ++x) {
                step(clip_sample(predictor(sample_window{nullptr, 0, x, y})), x, y);
            }
        }
    } else if (!size.empty()) {
        picture_loop<Predictor, Step>{size.width, predictor, step}.run(size.height);
    }
}

} // namespace pelpipe::detail
