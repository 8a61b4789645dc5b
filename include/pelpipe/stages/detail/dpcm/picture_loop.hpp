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

/// The prediction loop over a whole picture.
///
/// A pel cannot be predicted until the one to its left is rebuilt, so a single row leaves the CPU
/// waiting. The loop therefore codes four rows at once, as a wavefront: each row is `skew` pels
/// behind the one above, which has then finished every sample within reach. With a reach of 1,
/// `#` being rebuilt already and `*` coded in this step:
///
///     # # # # # # # *
///     # # # # # *
///     # # # *
///     # *
///
/// The rebuilt rows have margins of `reach` samples, so a predictor never tests for the border.
/// For a picture of the pels a to i, the margins hold:
///
///     a | a b c | c     above the picture: row 0 again
///       +-------+
///     a | a b c | c     row 0
///     a | d e f | f     left margin: the first pel of the row above
///     d | g h i | i     right margin: the last pel of the same row
///
/// The left margin cannot repeat the row's own first pel, as it is needed to predict that pel.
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
            if (count == lanes && width_ > interior_start + 1) {
                run_borders(y, count, 0, interior_start);
                run_interior(y, std::make_index_sequence<lanes>{});
                time = width_ - 1;
            }
            run_borders(y, count, time, width_ + (skew * (count - 1)));
            // The last rows become the ones above.
            std::memmove(rows_.data(), rows_.data() + (count * stride_), reach * stride_);
        }
    }

private:
    static constexpr std::size_t reach = Predictor::reach;
    /// The rows coded at once. It affects only the speed.
    static constexpr std::size_t lanes = 4;
    /// At step `time`, row `lane` is at column `time - lane * skew`.
    static constexpr std::size_t skew = reach + 1;
    /// The first step at which every row is past its first pel.
    static constexpr std::size_t interior_start = (skew * (lanes - 1)) + 1;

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

    /// The steps in which some row begins or ends. These fill the margins, and assert that the
    /// predictor keeps within its reach.
    [[gnu::flatten]] void run_borders(std::size_t y, std::size_t count, std::size_t from,
                                      std::size_t to) {
        const auto stride = static_cast<std::ptrdiff_t>(stride_);
        for (std::size_t time = from; time < to; ++time) {
            for (std::size_t lane = 0; lane < count && lane * skew <= time; ++lane) {
                const std::size_t x = time - (lane * skew);
                std::uint8_t* const pels = row(lane);
                if (x == 0) {
                    std::memset(pels - reach, pels[-stride], reach);
                }
                if (x < width_) {
                    const int guess = std::as_const(predictor_)(
                        bounded_window(pels + x, stride, x, y + lane, reach));
                    pels[x] = std::as_const(step_)(clip_sample(guess), x, y + lane);
                }
                if (x + 1 == width_) {
                    std::memset(pels + width_, pels[x], reach);
                }
            }
        }
    }

    /// The steps in between. Their windows have no bounds, so once `flatten` has inlined the
    /// predictor, no assertion is left. The loop works on copies of the members: for all the
    /// compiler knows, the store of a byte could change the originals.
    template <std::size_t... Lane>
    [[gnu::flatten]] void run_interior(std::size_t y, std::index_sequence<Lane...> /*lanes*/) {
        const Predictor predictor = predictor_;
        const Step step = step_;
        const auto stride = static_cast<std::ptrdiff_t>(stride_);
        std::uint8_t* const top = row(0);
        for (std::size_t time = interior_start, end = width_ - 1; time < end; ++time) {
            (code_pel(predictor, step, top + (std::ptrdiff_t{Lane} * stride) + time - (Lane * skew),
                      stride, time - (Lane * skew), y + Lane),
             ...);
        }
    }

    static void code_pel(const Predictor& predictor, const Step& step, std::uint8_t* here,
                         std::ptrdiff_t stride, std::size_t x, std::size_t y) {
        const int guess = predictor(sample_window{here, stride, x, y});
        *here = step(clip_sample(guess), x, y);
    }

    Predictor predictor_;
    Step step_;
    std::size_t width_;
    std::size_t stride_;
    std::vector<std::uint8_t> rows_; ///< `reach` rows above, then one for each lane.
};

/// Calls `step` once for each pel, with the predictor's guess.
template <untrained_sample_predictor Predictor, dpcm_step Step>
void predict_samples(extent size, const Predictor& predictor, Step step) {
    if constexpr (Predictor::reach == 0) {
        for (std::size_t y = 0; y < size.height; ++y) {
            for (std::size_t x = 0; x < size.width; ++x) {
                step(clip_sample(predictor(bounded_window(nullptr, 0, x, y, 0))), x, y);
            }
        }
    } else if (!size.empty()) {
        picture_loop<Predictor, Step>{size.width, predictor, step}.run(size.height);
    }
}

} // namespace pelpipe::detail
