#pragma once

#include <pelpipe/core/detail/slips.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// The run lengths that can be sent, numbered from 0 to `count() - 1`. `longest_within(n)` is the
/// number of the longest that is no more than `n`, and 1 is among them.
template <class Runs>
concept permitted_runs = requires(const Runs& runs, std::size_t pels, std::uint32_t number) {
    { runs.count() } -> std::convertible_to<std::uint32_t>;
    { runs.longest_within(pels) } -> std::convertible_to<std::uint32_t>;
    { runs.length(number) } -> std::convertible_to<std::size_t>;
};

namespace detail {

template <class Runs>
concept checked_runs =
    permitted_runs<Runs> || slip_among<Runs, member::count(), member::longest_within(std::size_t),
                                       member::length(std::uint32_t)>;

} // namespace detail

/// Every length from 1 to `Longest`.
template <std::uint32_t Longest>
    requires(Longest >= 1)
struct runs_up_to {
    static constexpr std::uint32_t count() noexcept { return Longest; }
    static constexpr std::uint32_t longest_within(std::size_t pels) noexcept {
        return static_cast<std::uint32_t>(std::min<std::size_t>(pels, Longest)) - 1;
    }
    static constexpr std::size_t length(std::uint32_t number) noexcept { return number + 1; }
};

/// These lengths alone, which rise from 1.
template <std::size_t... Lengths>
    requires(std::min({Lengths...}) == 1 && std::ranges::is_sorted(std::array{Lengths...}))
struct standard_runs {
    static constexpr std::uint32_t count() noexcept { return sizeof...(Lengths); }
    static constexpr std::uint32_t longest_within(std::size_t pels) noexcept {
        return (std::uint32_t{Lengths <= pels} + ...) - 1;
    }
    static constexpr std::size_t length(std::uint32_t number) noexcept { return lengths[number]; }

private:
    static constexpr std::array lengths{Lengths...};
};

} // namespace pelpipe
