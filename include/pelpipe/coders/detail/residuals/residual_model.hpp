#pragma once

#include <pelpipe/bits/cpu.hpp>
#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/coders/detail/residuals/cell_search.hpp>
#include <pelpipe/coders/detail/residuals/error_forecast.hpp>
#include <pelpipe/coders/detail/residuals/repeat_offers.hpp>
#include <pelpipe/core/detail/distance_between.hpp>
#include <pelpipe/core/fine_guess.hpp>
#include <pelpipe/core/multichannel_format.hpp>

#include <cstddef>

namespace pelpipe::detail {

/// The model of `mixed_residuals`, which is the same at both ends. A pel is settled by the first
/// of:
///
/// 1. an offer that is all but sure, as in a flat area. This takes little time.
/// 2. an offer whose probability is mixed.
/// 3. a search among the cells that have not been refused.
template <class Counts, class Repeats>
class residual_model {
public:
    residual_model(extent size, multichannel_format format)
        : errors_(size, format.channels), counts_(size.area()), offers_(size.area()) {}

    void start_channel(unsigned channel) {
        errors_.start_channel(channel);
        counts_.start_channel();
        offers_.start_channel();
        search_.start_channel();
    }

    /// Says which window the next `code` will have, so that the cache can fetch for it meanwhile.
    [[gnu::flatten, gnu::noinline]] void expect(const sample_window& s) noexcept {
        offers_.expect(s);
    }

    /// Returns the sample as it is rebuilt. A decoder ignores `sample`.
    template <class Pel>
    int code(range_channel channel, const Pel& pel, int sample) {
        const cells line{pel.clipped, Pel::even_step, pel.window.maxval()};
        return line.sample(code_cell(channel, line.of(sample), pel.window, line, guesses_of(pel)));
    }

private:
    /// The predictor's guess, and the first of its parts. Neighbours stand in for missing parts.
    template <class Pel>
    static curve_set::centres guesses_of(const Pel& pel) noexcept {
        const sample_window& s = pel.window;
        curve_set::centres guesses{sixteenths_of(pel.guess, s.maxval()), s(-1, 0) * fine_one,
                                   s(0, -1) * fine_one};
        if constexpr (requires { pel.guess.parts; }) {
            for (std::size_t i = 0; i < pel.guess.parts.size() && i + 1 < guesses.size(); ++i) {
                guesses[i + 1] = sixteenths_of(fine_guess<>{pel.guess.parts[i]}, s.maxval());
            }
        }
        return guesses;
    }

    [[gnu::flatten, gnu::noinline]] int code_cell(range_channel& channel, int cell,
                                                  const sample_window& s, const cells& line,
                                                  const curve_set::centres& guesses) {
        offers_.look_up(s, line);
        if (offers_.is_sure() && offers_.code_sure(channel, cell, line)) {
            cell = offers_.offer();
        } else {
            cell = code_in_doubt(channel, cell, s, line, guesses);
        }
        offers_.learn(cell, line.sample(cell));
        errors_.note(s.x, distance_between(line.sample(cell) * fine_one, guesses[0]));
        return cell;
    }

    [[gnu::noinline]] int code_in_doubt(range_channel& channel, int cell, const sample_window& s,
                                        const cells& line, const curve_set::centres& guesses) {
        return dispatch_to_avx2(kernels_, [&](auto /*tag*/) {
            counts_.look_up(s, guesses[0] / fine_one);
            const int error =
                errors_.forecast(s, guesses[0], distance_between(guesses[1], guesses[2]));
            curve_set curves{line, guesses, error};
            const int coded = offers_.code_mixed(channel, cell, line, curves, counts_)
                                  ? offers_.offer()
                                  : search_.code(channel, cell, s, curves, counts_);
            counts_.learn(line.sample(coded));
            errors_.learn(distance_between(line.sample(coded) * fine_one, guesses[0]));
            return coded;
        });
    }

    error_forecast errors_;
    Counts counts_;
    repeat_offers<Repeats, Counts> offers_;
    cell_search<Counts> search_;
    kernels kernels_ = best_kernels();
};

} // namespace pelpipe::detail
