#pragma once

#include <pelpipe/coders/detail/residuals/bell_curve.hpp>
#include <pelpipe/coders/detail/residuals/cells.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// The most samples that are offered, and so refused, for one pel.
inline constexpr std::size_t max_offers = 3;

/// Bell curves of one width around several guesses, and the mass that each has left on the cells in
/// which the sample may still lie. The first and the last cell get the tails.
class curve_set {
public:
    static constexpr std::size_t size = 3;
    using centres = std::array<int, size>; ///< In sixteenths. The first is the best guess.
    using masses = std::array<std::uint32_t, size>;

    /// What is left on each side of a cut.
    struct division {
        masses at_cut;
        masses below;
        masses above;
    };

    /// `error` is the forecast size of the best guess's error, in sixteenths.
    curve_set(const cells& line, const centres& guesses, int error) noexcept
        : line_(line), centres_(guesses), error_(error), curve_(error + (error / 8) + 1),
          range_{line.first(), line.last()} {
        high_.fill(bell_curve<>::whole_mass);
    }

    [[nodiscard]] const cells& line() const noexcept { return line_; }
    [[nodiscard]] int best_guess() const noexcept { return centres_[0]; }
    /// In sixteenths of a cell.
    [[nodiscard]] int forecast_error() const noexcept { return error_ / line_.step; }
    [[nodiscard]] cell_range range() const noexcept { return range_; }
    [[nodiscard]] bool has_holes() const noexcept { return hole_count_ != 0; }

    /// The best curve's logit for one cell against all others. No cut has been made yet.
    [[nodiscard]] std::int32_t logit_at(int cell) const noexcept {
        const std::uint32_t own = mass_of(cell)[0];
        std::uint32_t others = bell_curve<>::whole_mass - own;
        for (std::size_t i = 0; i < hole_count_; ++i) {
            others -= holes_[i].mass[0];
        }
        return logit_of(own, others);
    }

    /// Takes out a cell in which the sample is not. No cut has been made yet.
    void exclude(int cell) noexcept { holes_[hole_count_++] = {cell, mass_of(cell)}; }

    /// Between the cells from `cut` up and those below. Neither side is empty.
    [[nodiscard]] division divide(int cut) const noexcept {
        division parts{below_edge(cut), {}, {}};
        for (std::size_t i = 0; i < size; ++i) {
            parts.below[i] = parts.at_cut[i] - low_[i];
            parts.above[i] = high_[i] - parts.at_cut[i];
        }
        for (std::size_t h = 0; h < hole_count_; ++h) {
            const hole& gone = holes_[h];
            if (gone.cell >= range_.first && gone.cell <= range_.last) {
                masses& side = gone.cell < cut ? parts.below : parts.above;
                for (std::size_t i = 0; i < size; ++i) {
                    side[i] -= gone.mass[i];
                }
            }
        }
        return parts;
    }

    void keep(bool above, int cut, const division& parts) noexcept {
        (above ? low_ : high_) = parts.at_cut;
        range_ = {above ? cut : range_.first, above ? range_.last : cut - 1};
    }

private:
    struct hole {
        int cell;
        masses mass;
    };

    [[nodiscard]] masses below_edge(int cell) const noexcept {
        masses below{};
        for (std::size_t i = 0; i < size; ++i) {
            below[i] = curve_.below(line_.edge(cell) - centres_[i]);
        }
        return below;
    }

    [[nodiscard]] masses mass_of(int cell) const noexcept {
        const masses start = cell == range_.first ? low_ : below_edge(cell);
        masses mass = cell == range_.last ? high_ : below_edge(cell + 1);
        for (std::size_t i = 0; i < size; ++i) {
            mass[i] -= start[i];
        }
        return mass;
    }

    cells line_;
    centres centres_;
    int error_;
    bell_curve<> curve_; ///< The mean size of an error is 0.9 of the scale.
    cell_range range_;
    masses low_{};  ///< Below the range.
    masses high_{}; ///< Below its end.
    std::array<hole, max_offers> holes_{};
    std::size_t hole_count_ = 0;
};

} // namespace pelpipe::detail
