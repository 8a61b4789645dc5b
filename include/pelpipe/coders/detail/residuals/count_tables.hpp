#pragma once

#include <pelpipe/bits/detail/prefetch.hpp>
#include <pelpipe/coders/detail/mixing/context_hash.hpp>
#include <pelpipe/coders/detail/residuals/bell_curve.hpp>
#include <pelpipe/coders/detail/residuals/cells.hpp>
#include <pelpipe/coders/sample_context.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe::detail {

/// How often each sample has come in each context. A picture that has been through a tone curve, a
/// palette or another colour space favours some values over their neighbours, which no smooth
/// distribution can know.
///
/// A context's hash says where its histogram begins. Histograms overlap, but most are nearly empty.
template <sample_context... Contexts>
class count_tables {
public:
    static constexpr std::size_t size = sizeof...(Contexts);
    static constexpr int reach = std::max({0, int{Contexts::reach}...});

    /// A table has up to a count for each pel.
    explicit count_tables(std::uint64_t pels)
        : index_bits_(
              std::clamp(static_cast<unsigned>(std::bit_width(pels / 2)), min_bits, max_bits)) {}

    void start_channel() { counts_.assign(size << index_bits_, 0); }

    /// Also has the cache fetch the counts about a `likely` sample.
    void look_up([[maybe_unused]] const sample_window& s, int likely) noexcept {
        starts_ = {start_of<Contexts>(s)...};
        for (std::size_t table = 0; table < size; ++table) {
            prefetch(&counts_[place(table, likely - fetched_reach)]);
            prefetch(&counts_[place(table, likely + fetched_reach)]);
        }
    }

    /// What a table says for the cells from `cut` up, against those below. It goes by the three
    /// nearest the cut on each side, since the curves say how the mass falls off further away.
    [[nodiscard]] std::int32_t logit_above(std::size_t table, const cells& line, cell_range range,
                                           int cut) const noexcept {
        const auto at = [&](int cell) -> std::uint32_t {
            return counts_[place(table, line.centre(cell))];
        };
        const std::uint32_t above =
            (2 * at(cut)) + at(std::min(cut + 1, range.last)) + at(std::min(cut + 2, range.last));
        const std::uint32_t below = (2 * at(cut - 1)) + at(std::max(cut - 2, range.first)) +
                                    at(std::max(cut - 3, range.first));
        return logit_of(2 * above, 2 * below);
    }

    /// What a table says for this cell, against the two to each side of it.
    [[nodiscard]] std::int32_t logit_at(std::size_t table, const cells& line,
                                        int cell) const noexcept {
        const auto at = [&](int away) -> std::uint32_t {
            return counts_[place(table, line.centre(cell + away))];
        };
        return logit_of(4 * at(0), at(-2) + at(-1) + at(1) + at(2));
    }

    void learn(int sample) noexcept {
        for (std::size_t table = 0; table < size; ++table) {
            std::uint16_t& count = counts_[place(table, sample)];
            count = static_cast<std::uint16_t>(std::min(count + 1, 0xFFFF));
        }
    }

private:
    // Tuned in the trials that presets/lossless.hpp describes.
    static constexpr unsigned min_bits = 14;
    static constexpr unsigned max_bits = 19;

    /// A quarter of the counts in a cache line of 64 bytes.
    static constexpr int fetched_reach = 8;

    template <sample_context Context>
    [[nodiscard]] std::size_t start_of(const sample_window& s) const noexcept {
        const std::size_t start = hash_index(static_cast<word>(Context{}(s)), index_bits_);
        if constexpr (requires { Context{}.origin(s); }) {
            return start - static_cast<std::size_t>(Context{}.origin(s));
        } else {
            return start;
        }
    }

    [[nodiscard]] std::size_t place(std::size_t table, int sample) const noexcept {
        const std::size_t mask = (std::size_t{1} << index_bits_) - 1;
        return (table << index_bits_) +
               ((starts_[table] + static_cast<std::size_t>(sample)) & mask);
    }

    unsigned index_bits_;
    std::vector<std::uint16_t> counts_; ///< The tables, one after another.
    std::array<std::size_t, size> starts_{};
};

} // namespace pelpipe::detail
