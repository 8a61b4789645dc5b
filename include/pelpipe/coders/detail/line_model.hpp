#pragma once

#include <pelpipe/bits/column.hpp>
#include <pelpipe/coders/arithmetic_code.hpp>
#include <pelpipe/coders/detail/integer_model.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

/// The runs of lines in an arithmetic code. A line's runs alternate from white, and only its first
/// may be empty. `get` stores a line's changing elements, and returns their count. Each value is
/// bounded by what is left of the line, so every stream stands for whole lines.
namespace pelpipe::detail {

/// A model for what opens a line, one for its later runs of white and one for those of black.
template <arithmetic_code Code>
class run_models {
public:
    static constexpr std::size_t kinds = 3;

    explicit run_models(std::uint32_t width)
        : models_{integer_model<Code>{width}, integer_model<Code>{width},
                  integer_model<Code>{width}} {}

    static constexpr std::size_t kind_of(std::size_t run) noexcept {
        return run == 0 ? 0 : 1 + (run % 2);
    }
    integer_model<Code>& operator[](std::size_t run) noexcept { return models_[kind_of(run)]; }

private:
    std::array<integer_model<Code>, kinds> models_;
};

/// For each run, whether it ends the line, and if not, its length.
template <arithmetic_code Code>
class whole_line_model {
public:
    explicit whole_line_model(std::uint32_t width) : lengths_(width), width_(width) {}

    void put(typename Code::encoder& out, std::span<const std::uint32_t> runs) {
        std::uint32_t left = width_;
        for (std::size_t run = 0; left > shortest(run); left -= runs[run++]) {
            const bool ends_line = runs[run] == left;
            out.put(ending(run, left), ends_line);
            if (!ends_line) {
                lengths_[run].put(out, runs[run] - shortest(run), left - 1 - shortest(run));
            }
        }
    }

    std::size_t get(typename Code::decoder& in, std::span<column> changes) {
        std::size_t run = 0;
        for (std::uint32_t left = width_; left > shortest(run) && !in.get(ending(run, left));
             ++run) {
            left -= shortest(run) + lengths_[run].get(in, left - 1 - shortest(run));
            changes[run] = static_cast<column>(width_ - left);
        }
        return run;
    }

private:
    static constexpr std::uint32_t shortest(std::size_t run) noexcept { return run == 0 ? 0 : 1; }

    /// A run is the likelier to end the line, the less is `left`.
    typename Code::context& ending(std::size_t run, std::uint32_t left) noexcept {
        return endings_[run_models<Code>::kind_of(run)]
                       [static_cast<unsigned>(std::bit_width(left))];
    }

    static constexpr std::size_t octaves = std::numeric_limits<std::uint32_t>::digits + 1;

    run_models<Code> lengths_;
    std::array<std::array<typename Code::context, octaves>, run_models<Code>::kinds> endings_{};
    std::uint32_t width_;
};

/// The count of the runs after the first, then the length of each.
template <arithmetic_code Code>
class counted_line_model {
public:
    explicit counted_line_model(std::uint32_t width) : models_(width), width_(width) {}

    void put(typename Code::encoder& out, std::span<const std::uint32_t> runs) {
        const auto count = static_cast<std::uint32_t>(runs.size() - 1);
        models_[0].put(out, count, width_);
        // The pels beyond the one that each run must have.
        std::uint32_t spare = width_ - count;
        for (std::size_t run = 1; run <= count; ++run) {
            models_[run].put(out, runs[run] - 1, spare);
            spare -= runs[run] - 1;
        }
    }

    std::size_t get(typename Code::decoder& in, std::span<column> changes) {
        const std::uint32_t count = models_[0].get(in, width_);
        std::uint32_t spare = width_ - count;
        std::uint32_t x = 0;
        for (std::size_t run = 1; run <= count; ++run) {
            changes[run - 1] = static_cast<column>(x);
            const std::uint32_t extra = models_[run].get(in, spare);
            spare -= extra;
            x += extra + 1;
        }
        // What the others have left is the first run.
        for (column& change : changes.first(count)) {
            change += static_cast<column>(spare);
        }
        return count;
    }

private:
    run_models<Code> models_;
    std::uint32_t width_;
};

} // namespace pelpipe::detail
