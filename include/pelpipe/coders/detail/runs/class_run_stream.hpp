#pragma once

#include <pelpipe/bits/detail/compress_bits.hpp>
#include <pelpipe/coders/class_code.hpp>
#include <pelpipe/coders/detail/runs/pels_before.hpp>
#include <pelpipe/coders/run_code.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

/// The writer and the reader that make a `class_line_code` of a `class_run_code`.
namespace pelpipe::detail {

/// A code of classes as an integer code, which takes each class and colour in turn.
template <class_run_code Code>
struct each_class_in_turn {
    static constexpr bool run_time_values = false;

    Code code;
    unsigned turn = 0;

    void put(bit_writer& out, std::uint32_t length) {
        ++turn;
        code.put(out, turn / 2 % Code::most_classes, turn % 2 != 0, length);
    }
    std::uint32_t get(bit_reader& in) {
        ++turn;
        return code.get(in, turn / 2 % Code::most_classes, turn % 2 != 0);
    }
};

/// Has the code read noise, as an integer code does.
struct class_code_probe {
    static constexpr const char* mismatch = "the stream was coded with another code of classes";

    template <class_run_code Code>
    fingerprint operator()(const Code& code) const {
        return code_probe{}(each_class_in_turn<Code>{code});
    }
};

/// The runs of every class, in the order that the receiver needs them: that of their first pels.
class class_run_list {
public:
    struct run {
        std::uint32_t length = 0;
        std::uint8_t k = 0;
        bool ones = false;
    };

    explicit class_run_list(unsigned classes) : growing_(classes), uncounted_(classes) {}

    void put_line(const classed_line& line) {
        std::ranges::fill(growing_, none);
        for (std::size_t i = 0; i < line.words(); ++i) {
            put_word(line, i);
        }
    }

    [[nodiscard]] const std::vector<run>& runs() const noexcept { return runs_; }

    /// With each class and colour taken apart.
    [[nodiscard]] double entropy() const {
        std::vector<value_counts> counts(2 * growing_.size());
        for (const run& each : runs_) {
            counts[(2U * each.k) + (each.ones ? 1U : 0U)].add(each.length);
        }
        double bits = 0;
        for (const value_counts& of_kind : counts) {
            bits += of_kind.entropy();
        }
        return bits;
    }

private:
    static constexpr std::size_t none = ~std::size_t{0};

    void put_word(const classed_line& line, std::size_t i) {
        const word errors = line.errors()[i];
        // The pels that differ from their class's latest run. The first of them starts the next.
        word starts = 0;
        for (std::size_t k = 0; k < growing_.size(); ++k) {
            uncounted_[k] = line.members(k)[i];
            starts |= uncounted_[k] & differing(k, errors);
        }
        while (starts != 0) {
            const word start = leftmost_one(starts);
            std::uint8_t k = 0;
            while ((uncounted_[k] & start) == 0) {
                ++k;
            }
            extend(k, pels_before(start));
            const bool ones = (errors & start) != 0;
            if (growing_[k] == none && ones) {
                runs_.push_back({.k = k});
            }
            growing_[k] = runs_.size();
            runs_.push_back({.k = k, .ones = ones});
            starts = (starts & ~uncounted_[k]) | (uncounted_[k] & differing(k, errors));
        }
        for (std::size_t k = 0; k < growing_.size(); ++k) {
            extend(k, ~word{0});
        }
    }

    [[nodiscard]] word differing(std::size_t k, word errors) const noexcept {
        if (growing_[k] == none) {
            return ~word{0};
        }
        return runs_[growing_[k]].ones ? ~errors : errors;
    }

    void extend(std::size_t k, word pels) noexcept {
        if ((uncounted_[k] & pels) != 0) {
            runs_[growing_[k]].length += count_ones(uncounted_[k] & pels);
            uncounted_[k] &= ~pels;
        }
    }

    std::vector<run> runs_;
    std::vector<std::size_t> growing_; ///< For each class, its latest run in this line.
    std::vector<word> uncounted_; ///< For each class, its pels of this word that are in no run.
};

template <class_run_code Code>
struct class_run_writer : class_run_list {
    Code code;

    void finish(bit_writer& out) {
        if (out.metering()) {
            out.add_entropy(entropy());
        }
        send_policy(code, class_code_probe{}, out);
        for (const run& each : runs()) {
            code.put(out, each.k, each.ones, each.length);
        }
    }
};

template <class_run_code Code>
class class_run_reader {
public:
    class_run_reader(Code code, bit_reader& in, std::size_t width)
        : code_(std::move(code)), in_(&in), width_(width), unaccounted_(width) {}

    bit_run next_run(unsigned k) {
        const word own_bit = word{1} << k;
        bool ones = (ones_next_ & own_bit) != 0;
        std::uint32_t length = state_ ? code_.get(*in_, k, ones) : no_value;
        if (length == 0 && (started_ & own_bit) == 0) {
            ones = true;
            length = code_.get(*in_, k, ones);
        }
        if (length == 0 || length > unaccounted_) {
            state_ = state_ ? bad_run(*in_, length, y_) : state_;
            return {width_, false};
        }
        started_ |= own_bit;
        ones_next_ = ones ? ones_next_ & ~own_bit : ones_next_ | own_bit;
        unaccounted_ -= length;
        return {length, ones};
    }

    /// The runs cover the line and add up to no more than its width, so nothing is left of any.
    status end_line(std::span<bit_run> /*left*/) {
        if (state_ && in_->overrun()) {
            state_ = in_->truncation(y_);
        }
        ++y_;
        unaccounted_ = width_;
        started_ = 0;
        ones_next_ = 0;
        return state_;
    }

private:
    Code code_;
    bit_reader* in_;
    std::size_t width_;
    std::size_t unaccounted_; ///< The width, less the runs read in this line.
    std::size_t y_ = 0;
    word started_ = 0;   ///< A bit for each class that has had a run in this line.
    word ones_next_ = 0; ///< A bit for each class whose next run is of ones.
    status state_;
};

} // namespace pelpipe::detail
