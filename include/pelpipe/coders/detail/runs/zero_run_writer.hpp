#pragma once

#include <pelpipe/bits/classed_line.hpp>
#include <pelpipe/bits/detail/compress_bits.hpp>
#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/coders/detail/runs/pels_before.hpp>
#include <pelpipe/coders/integer_code.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// The runs of zeros of every class, in the order that the receiver reads them: the first of each
/// class, and then after each 1 in the picture, the run that follows it in its class. So a run
/// takes its place in the list when it starts, and grows there until its class has another 1.
class zero_run_list {
public:
    explicit zero_run_list(unsigned classes) : growing_(classes) {
        for (unsigned k = 0; k < classes; ++k) {
            start_run(k);
        }
    }

    void put_line(const classed_line& line) {
        dispatch_to_avx2(best_kernels(), [&](auto /*tag*/) {
            for (std::size_t i = 0; i < line.words(); ++i) {
                put_word(line, i);
            }
        });
    }

protected:
    [[nodiscard]] std::size_t classes() const noexcept { return growing_.size(); }

    /// Calls `put(class, value)` for all that is sent. `max_code_value` adds to the next value.
    template <std::invocable<std::size_t, std::uint32_t> Put>
    void for_each_value(Put put) const {
        for (const std::uint64_t run : runs_) {
            const auto k = static_cast<std::size_t>(run % per_zero);
            std::uint64_t zeros = run / per_zero;
            for (; zeros >= max_code_value; zeros -= max_code_value) {
                put(k, max_code_value);
            }
            put(k, static_cast<std::uint32_t>(zeros));
        }
    }

private:
    /// A run is packed as its class, plus this for each zero. It is `zero_runs::most_classes`.
    static constexpr std::uint64_t per_zero = 256;

    void start_run(unsigned k) {
        growing_[k] = runs_.size();
        runs_.push_back(k);
    }

    void put_word(const classed_line& line, std::size_t i) {
        word errors = line.errors()[i];
        if (errors == 0 && line.members(0)[i] == ~word{0}) {
            runs_[growing_[0]] += per_zero * word_bits;
            return;
        }
        word counted = 0; // The pels that are in a run already, or have ended one.
        while (errors != 0) {
            const word one = leftmost_one(errors);
            unsigned k = 0;
            while ((line.members(k)[i] & one) == 0) {
                ++k;
            }
            const word before = line.members(k)[i] & pels_before(one);
            runs_[growing_[k]] += per_zero * count_ones(before & ~counted);
            counted |= before | one;
            errors ^= one;
            start_run(k);
        }
        for (std::size_t k = 0; k < growing_.size(); ++k) {
            runs_[growing_[k]] += per_zero * count_ones(line.members(k)[i] & ~counted);
        }
    }

    std::vector<std::uint64_t> runs_;
    std::vector<std::size_t> growing_; ///< For each class, the run that is still growing.
};

/// Gathers the runs, since the codes may be trained on all of them, and then writes them.
template <integer_code Code>
class zero_run_writer : public zero_run_list {
public:
    zero_run_writer(const Code& code, unsigned class_count)
        : zero_run_list(class_count), code_(&code) {}

    void finish(bit_writer& out) const {
        std::vector<value_counts> counts(classes());
        for_each_value([&](std::size_t k, std::uint32_t value) { counts[k].add(value); });
        std::vector<fitted_code<Code>> codes;
        codes.reserve(classes());
        for (const value_counts& of_class : counts) {
            if (out.metering()) {
                out.add_entropy(of_class.entropy());
            }
            codes.push_back(send_code(*code_, of_class, out));
        }
        for_each_value([&](std::size_t k, std::uint32_t value) { codes[k].put(out, value); });
    }

private:
    const Code* code_;
};

} // namespace pelpipe::detail
