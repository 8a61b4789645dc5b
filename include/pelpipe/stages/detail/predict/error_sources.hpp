#pragma once

#include <pelpipe/bits/classed_line.hpp>
#include <pelpipe/core/result.hpp>
#include <pelpipe/orderers/line_orderer.hpp>
#include <pelpipe/stages/detail/predict/ordered_line.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// The bit of a word's leftmost pel.
constexpr bool first_bit(word bits) noexcept { return (bits >> (word_bits - 1)) != 0; }

/// The next 64 prediction errors of one class, the first leftmost. `unknown` marks those that lie
/// beyond the run that has been read.
struct coming_errors {
    word bits = 0;
    word unknown = 0;
};

/// Where the decoder's loops get the prediction errors of each class `k` from:
///   `peek(k)` shows the next errors, and `skip(k, count)` consumes some of them;
///   `take(k)` consumes one, and returns it;
///   `take_zero(k)` consumes one only if it is a zero that has been read, and says whether it did;
///   `pull(k)` reads the next run once the last is used up, which is needed only if `pulls`;
///   `skip_zeros(k, most)` consumes up to `most` zeros that have been read, and counts them;
///   `skip_zero_words(most)` consumes up to `most` words of zeros in class 0, and counts them.
template <class Source>
concept error_source = requires(Source& source, std::size_t y, unsigned k, unsigned count) {
    { Source::pulls } -> std::convertible_to<bool>;
    source.start_line(y);
    { source.peek(k) } -> std::same_as<coming_errors>;
    source.pull(k);
    source.skip(k, count);
    { source.skip_zeros(k, y) } -> std::same_as<std::size_t>;
    { source.skip_zero_words(y) } -> std::same_as<std::size_t>;
    { source.take_zero(k) } -> std::same_as<bool>;
    { source.take(k) } -> std::same_as<bool>;
    { source.end_line() } -> std::same_as<status>;
};

/// Ordered lines that another coder has decoded in full.
class stored_errors {
public:
    static constexpr bool pulls = false;

    stored_errors(bilevel_view lines, kernels set)
        : lines_(lines), line_(lines.width()), set_(set) {}

    void start_line(std::size_t y) noexcept {
        line_.load(lines_.row(y), set_);
        next_ = line_.starts();
    }
    [[nodiscard]] coming_errors peek(unsigned k) const noexcept {
        return {line_.from(next_[k]), 0};
    }
    static void pull(unsigned /*k*/) noexcept {}
    void skip(unsigned k, unsigned count) noexcept { next_[k] += count; }
    std::size_t skip_zeros(unsigned k, std::size_t most) noexcept {
        std::size_t count = 0;
        for (word errors = 0; count < most && errors == 0;) {
            errors = line_.from(next_[k] + count);
            count += static_cast<std::size_t>(std::countl_zero(errors));
        }
        count = std::min(count, most);
        next_[k] += count;
        return count;
    }
    std::size_t skip_zero_words(std::size_t most) noexcept {
        std::size_t count = 0;
        while (count < most && line_.from(next_[0] + (count * word_bits)) == 0) {
            ++count;
        }
        next_[0] += count * word_bits;
        return count;
    }
    bool take_zero(unsigned k) noexcept {
        if (first_bit(line_.from(next_[k]))) [[unlikely]] {
            return false;
        }
        ++next_[k];
        return true;
    }
    bool take(unsigned k) noexcept { return first_bit(line_.from(next_[k]++)); }
    static status end_line() noexcept { return {}; }

private:
    bilevel_view lines_;
    line_regions line_;
    kernels set_;
    std::array<std::size_t, 2> next_{};
};

/// Runs that are pulled from the reader of a `class_coder`, each when its first pel comes up.
template <std::movable Reader>
class pulled_errors {
public:
    static constexpr bool pulls = true;

    explicit pulled_errors(Reader& reader) noexcept : reader_(&reader) {}

    static void start_line(std::size_t /*y*/) noexcept {}
    [[nodiscard]] coming_errors peek(unsigned k) const noexcept {
        const bit_run run = runs_[k];
        const word beyond_run = run.length < word_bits ? ~word{0} >> run.length : 0;
        return {.bits = run.ones ? ~word{0} : 0, .unknown = beyond_run};
    }
    void pull(unsigned k) { runs_[k] = reader_->next_run(k); }
    void skip(unsigned k, unsigned count) noexcept { runs_[k].length -= count; }
    std::size_t skip_zeros(unsigned k, std::size_t most) noexcept {
        const std::uint64_t count =
            runs_[k].ones ? 0 : std::min<std::uint64_t>(most, runs_[k].length);
        runs_[k].length -= count;
        return static_cast<std::size_t>(count);
    }
    std::size_t skip_zero_words(std::size_t most) noexcept {
        const std::uint64_t count =
            runs_[0].ones ? 0 : std::min<std::uint64_t>(most, runs_[0].length / word_bits);
        runs_[0].length -= count * word_bits;
        return static_cast<std::size_t>(count);
    }
    bool take_zero(unsigned k) noexcept {
        bit_run& run = runs_[k];
        if (run.length == 0 || run.ones) [[unlikely]] {
            return false;
        }
        --run.length;
        return true;
    }
    bool take(unsigned k) {
        bit_run& run = runs_[k];
        if (run.length == 0) {
            pull(k);
        }
        --run.length;
        const bool error = run.ones;
        if constexpr (requires { reader_->held_zeros(k); }) {
            // Pulling them later would cost each error a second mispredicted branch.
            run = run.length == 0 ? reader_->held_zeros(k) : run;
        }
        return error;
    }
    status end_line() { return reader_->end_line(runs_); }

private:
    Reader* reader_;
    std::array<bit_run, max_state_classes> runs_{};
};

} // namespace pelpipe::detail
