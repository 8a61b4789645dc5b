#pragma once

#include <pelpipe/lab/detail/checker/trials.hpp>
#include <pelpipe/quantizers/detail/quantizer_lookup.hpp>
#include <pelpipe/quantizers/detail/signed_outputs.hpp>
#include <pelpipe/quantizers/quantizer.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace pelpipe::detail::checker {

/// Takes a fresh copy of a quantizer along a picture, as `dpcm` would with the pel to the left for
/// its guess, and checks each answer.
template <untrained_quantizer Quantizer>
class quantizer_walk {
public:
    /// Each question is asked so many `times`, and the last answer counts.
    quantizer_walk(Quantizer fresh, gray_view picture, int times)
        : quantizer_(std::move(fresh)), times_(times) {
        for (y_ = 0; y_ < picture.height(); ++y_) {
            for (x_ = 0; x_ < picture.width(); ++x_) {
                // Ever more seldom, it is asked about every value.
                const bool sweeps = std::has_single_bit((y_ * picture.width()) + x_ + 1);
                for (int value = -max_error; sweeps && value <= max_error; ++value) {
                    ask(value);
                }
                [[maybe_unused]] const unsigned level = ask(error_at(picture, x_, y_));
                if (found.found == fault::out_of_range) {
                    return;
                }
                if constexpr (adaptive_quantizer<Quantizer>) {
                    quantizer_.update(level);
                }
            }
        }
    }

    static int error_at(gray_view picture, std::size_t x, std::size_t y) noexcept {
        return picture(x, y) - (x == 0 ? 0 : picture(x - 1, y));
    }

    std::vector<int> answers;
    fault_report found; ///< It means something only if the answers are the same each time.

private:
    [[nodiscard]] unsigned quantize(int value) const {
        if constexpr (plain_quantizer<Quantizer>) {
            return static_cast<unsigned>(quantizer_.quantize(value));
        } else {
            return static_cast<unsigned>(quantizer_.quantize(value, x_, y_));
        }
    }
    [[nodiscard]] int restore(unsigned level) const {
        if constexpr (plain_quantizer<Quantizer>) {
            return static_cast<int>(quantizer_.restore(level));
        } else {
            return static_cast<int>(quantizer_.restore(level, x_, y_));
        }
    }

    unsigned ask(int value) {
        const auto levels = static_cast<unsigned>(std::as_const(quantizer_).levels());
        unsigned level = 0;
        int restored = 0;
        for (int i = 0; i < times_; ++i) {
            level = quantize(value);
            if (!is_level_count(levels) || level >= levels) {
                found = report(
                    fault::out_of_range,
                    "a quantizer needs 1 to 256 levels, and must keep within them: this one has " +
                        std::to_string(levels) + ", and gives level " + std::to_string(level) +
                        " for " + std::to_string(value));
                return 0;
            }
            restored = restore(level);
        }
        answers.insert(answers.end(), {static_cast<int>(level), restored});
        // An output may lie beyond the values that a quantizer is given.
        const unsigned again =
            quantize(modular_quantizer<Quantizer> ? restored % (max_error + 1)
                                                  : std::clamp(restored, -max_error, max_error));
        const bool fits = modular_quantizer<Quantizer> || plain_quantizer<Quantizer> ||
                          std::in_range<std::int16_t>(restored);
        if (!found && (again != level || !fits)) {
            found =
                report(fault::level_not_restored,
                       "the quantizer does not restore its own levels: level " +
                           std::to_string(level) + " comes back as " + std::to_string(restored) +
                           (fits ? ", which has level " + std::to_string(again)
                                 : ", which does not fit 16 bits"));
        }
        return level;
    }

    Quantizer quantizer_;
    int times_;
    std::size_t x_ = 0;
    std::size_t y_ = 0;
};

template <quantizer Quantizer>
fault_report check_quantizer(const Quantizer& source, trials all) {
    using walk = quantizer_walk<typename fitted_quantizer<Quantizer>::type>;
    return try_each(all, &trial::gray, [&](const gray_image& picture) {
        const auto fitted = [&] {
            if constexpr (trained_quantizer<Quantizer>) {
                error_histogram errors;
                for (std::size_t i = 0; i < picture.pels().size(); ++i) {
                    ++errors[walk::error_at(picture, i % picture.width(), i / picture.width())];
                }
                bit_writer unused;
                return source.train(errors, unused);
            } else {
                return source;
            }
        }();
        const walk first{fitted, picture, 1};
        if (walk{fitted, picture, 2}.answers != first.answers ||
            walk{fitted, picture, 1}.answers != first.answers) {
            return hidden_state("asked again, the quantizer answers differently; it may learn only "
                                "in `update`, and only in its own members");
        }
        return first.found;
    });
}

} // namespace pelpipe::detail::checker
