#pragma once

#include <pelpipe/coders/symbol_context.hpp>
#include <pelpipe/lab/detail/checker/trials.hpp>
#include <pelpipe/predictors/sample_predictor.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

/// Checks of the policies that read a window: predictors of samples, and contexts of symbols.
namespace pelpipe::detail::checker {

/// Which samples around a pel are not the picture's, in one run of a policy.
enum class altered : std::uint8_t { nothing, ahead, beyond_reach };

/// The memory that a policy is tried in. Its windows have no bounds, so no read stops at an
/// assertion. A forbidden read shows instead as an answer that changes with what is `altered`.
class surroundings {
public:
    surroundings(int reach, unsigned alphabet, altered part)
        : reach_(reach), alphabet_(alphabet), part_(part), radius_(reach + spare),
          side_((2 * radius_) + 1), samples_(static_cast<std::size_t>(side_ * side_)) {
        probe_noise{}.fill(samples_);
        for (std::ptrdiff_t dy = -radius_; dy <= radius_; ++dy) {
            for (std::ptrdiff_t dx = -radius_; dx <= radius_; ++dx) {
                show(dx, dy, at(dx, dy));
            }
        }
    }

    [[nodiscard]] unsigned alphabet() const noexcept { return alphabet_; }
    [[nodiscard]] unsigned symbol_for(unsigned sample) const noexcept {
        return sample * alphabet_ / 256;
    }

    /// Near the pel it shows the picture, whose edges repeat, and further off noise.
    sample_window around(gray_view picture, std::size_t x, std::size_t y) noexcept {
        const auto within = [](std::size_t from, std::ptrdiff_t by, std::size_t size) {
            const std::ptrdiff_t to = static_cast<std::ptrdiff_t>(from) + by;
            return std::min(to < 0 ? 0 : static_cast<std::size_t>(to), size - 1);
        };
        const std::ptrdiff_t shown = reach_ + 1;
        for (std::ptrdiff_t dy = -shown; dy <= 1; ++dy) {
            const std::uint8_t* const row = picture.row(within(y, dy, picture.height())).data();
            for (std::ptrdiff_t dx = -shown; dx <= shown; ++dx) {
                show(dx, dy, row[within(x, dx, picture.width())]);
            }
        }
        return {&at(0, 0), side_, x, y};
    }

private:
    /// How far beyond its reach a policy can read without leaving this memory.
    static constexpr int spare = 128;

    std::uint8_t& at(std::ptrdiff_t dx, std::ptrdiff_t dy) noexcept {
        return samples_[static_cast<std::size_t>(((radius_ + dy) * side_) + radius_ + dx)];
    }

    /// Flipping the top bit moves every sample by half the range.
    void show(std::ptrdiff_t dx, std::ptrdiff_t dy, unsigned sample) noexcept {
        const bool ahead = dy > 0 || (dy == 0 && dx >= 0);
        const bool beyond = -dy > reach_ || -dx > reach_ || dx > reach_;
        const bool flips =
            ahead ? part_ == altered::ahead : beyond && part_ == altered::beyond_reach;
        at(dx, dy) = static_cast<std::uint8_t>(symbol_for(flips ? sample ^ 0x80U : sample));
    }

    std::ptrdiff_t reach_;
    unsigned alphabet_;
    altered part_;
    std::ptrdiff_t radius_;
    std::ptrdiff_t side_;
    std::vector<std::uint8_t> samples_;
};

/// What a fresh copy of a policy answers for each pel, the last of so many `times` of asking.
template <class Policy>
std::vector<int> answers_along(Policy fresh, gray_view picture, surroundings& memory, int times) {
    constexpr bool predicts = untrained_sample_predictor<Policy>;
    std::vector<int> all;
    // As in `dpcm`, a predictor with neighbours is not asked about the first row, unless it learns.
    constexpr bool skips_a_row = predicts && Policy::reach > 0 && !adaptive_predictor<Policy>;
    for (std::size_t y = skips_a_row ? 1 : 0; y < picture.height(); ++y) {
        for (std::size_t x = 0; x < picture.width(); ++x) {
            const auto window = [&, around = memory.around(picture, x, y)] {
                if constexpr (predicts) {
                    return around;
                } else {
                    return symbol_window{around.here, around.stride,     x,
                                         y,           memory.alphabet(), unchecked_reach};
                }
            }();
            all.emplace_back();
            for (int i = 0; i < times; ++i) {
                all.back() = static_cast<int>(std::as_const(fresh)(window));
            }
            if constexpr (predicts) {
                update_predictor(fresh, window, picture(x, y));
            } else if constexpr (adaptive_context<Policy>) {
                fresh.update(window, memory.symbol_for(picture(x, y)));
            }
        }
    }
    return all;
}

/// `fit(picture)` gives the policy to try on that picture. `who` is what the report calls it.
template <std::invocable<gray_view> Fit>
fault_report check_reads(const std::string& who, Fit fit, trials all, unsigned alphabet) {
    constexpr int reach = std::invoke_result_t<Fit, gray_view>::reach;
    surroundings plain{reach, alphabet, altered::nothing};
    surroundings ahead{reach, alphabet, altered::ahead};
    surroundings beyond{reach, alphabet, altered::beyond_reach};
    return try_each(all, &trial::gray, [&](const gray_image& picture) -> fault_report {
        const auto answers = [&, fitted = fit(picture.view())](surroundings& memory, int times) {
            return answers_along(fitted, picture, memory, times);
        };
        const std::vector<int> expected = answers(plain, 1);
        if (answers(plain, 2) != expected || answers(plain, 1) != expected) {
            return hidden_state(
                "asked again, " + who +
                " answers differently; it may learn only in `update`, and only in its own members");
        }
        if (answers(ahead, 1) != expected) {
            return report(fault::reads_ahead, who + " reads ahead of the scan: its answer depends "
                                                    "on the pel itself or a later one");
        }
        if (answers(beyond, 1) != expected) {
            return report(fault::reads_beyond_reach,
                          who + " reads beyond its reach of " + std::to_string(reach));
        }
        return {};
    });
}

template <sample_predictor Predictor>
fault_report check_sample_predictor(const Predictor& predictor, trials all) {
    const auto fit = [&]([[maybe_unused]] gray_view picture) {
        if constexpr (trained_sample_predictor<Predictor>) {
            bit_writer unused;
            return predictor.train(picture, unused);
        } else {
            return predictor;
        }
    };
    return check_reads("the predictor", fit, all, 256);
}

template <symbol_context Context>
fault_report check_symbol_context(const Context& context, trials all, unsigned alphabet) {
    return check_reads(
        "the context", [&](gray_view /*picture*/) { return context; }, all, alphabet);
}

} // namespace pelpipe::detail::checker
