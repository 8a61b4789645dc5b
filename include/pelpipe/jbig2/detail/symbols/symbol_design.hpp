#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/jbig2/detail/symbols/pel_costs.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace pelpipe::detail::jb2 {

/// Draws the symbol from which some glyphs are refined most cheaply. It need not look like any of
/// them: a ragged edge can tell the coder that the glyphs disagree there.
template <compiled = compiled::on_use>
class symbol_designer {
public:
    /// `members` are laid over `old`.
    symbol_designer(const shape& old, const std::vector<laid_shape>& members)
        : members_(members), canvas_(canvas_for(old, members)),
          votes_(static_cast<std::size_t>(canvas_.area())), black_(votes_.size()) {
        old.each_black_pel([&](int x, int y) {
            black_[place(x, y)] = 1;
            votes_[place(x, y)] = members.size();
        });
        // It is quicker to visit only the pels where a member differs.
        for (const laid_shape member : members) {
            each_set_bit(
                member.box().joined(old.box()),
                [&](int x, int y) { return member.pels_at(x, y) ^ old.pels_at(x, y); },
                [&](int x, int y) {
                    std::size_t& votes = votes_[place(x, y)];
                    votes = black_[place(x, y)] != 0 ? votes - 1 : votes + 1;
                });
        }
    }

    /// Makes each pel what most members have. A tie changes nothing.
    void follow_majority() noexcept {
        for (std::size_t at = 0; at < votes_.size(); ++at) {
            black_[at] = (2 * votes_[at]) + black_[at] > members_.size() ? 1 : 0;
        }
    }

    /// Inverts each disputed pel if that lowers the cost of the symbol and its glyphs together. The
    /// members are a sample of those, which number `glyphs`.
    void polish(const shape_costs& costs, std::size_t glyphs) {
        const std::optional<placed_shape> start = symbol();
        if (!start) {
            return;
        }
        list_patterns(*start);
        constexpr int sweeps = 2;
        const auto all = static_cast<std::int64_t>(glyphs);
        const auto sampled = static_cast<std::int64_t>(members_.size());
        for (int sweep = 0; sweep < sweeps; ++sweep) {
            for (std::size_t at = 0; at < votes_.size(); ++at) {
                if (is_disputed(at) &&
                    (all * change_to_members(costs, at)) + (sampled * change_to_symbol(costs, at)) <
                        0) {
                    invert(at);
                }
            }
        }
    }

    /// With its origin measured from the old symbol's. None if no pel is black.
    [[nodiscard]] std::optional<placed_shape> symbol() const {
        std::vector<black_run> runs;
        for (int y = canvas_.top; y < canvas_.bottom; ++y) {
            for (int x = canvas_.left; x < canvas_.right; ++x) {
                if (black_[place(x, y)] != 0) {
                    if (black_[place(x - 1, y)] == 0) {
                        runs.push_back({y, x, x});
                    }
                    ++runs.back().right;
                }
            }
        }
        if (runs.empty()) {
            return std::nullopt;
        }
        return shape_of(runs);
    }

private:
    /// The pel of each bit of a direct pattern.
    static constexpr std::array<pel_offset, 11> direct_pels{{{0, 0},
                                                             {-1, 0},
                                                             {-2, 0},
                                                             {2, -1},
                                                             {1, -1},
                                                             {0, -1},
                                                             {-1, -1},
                                                             {-2, -1},
                                                             {1, -2},
                                                             {0, -2},
                                                             {-1, -2}}};

    /// It reaches as far as any context that holds a member's pel.
    static frame canvas_for(const shape& old, const std::vector<laid_shape>& members) noexcept {
        frame all = old.box();
        for (const laid_shape member : members) {
            all = all.joined(member.box());
        }
        return all.grown(2);
    }

    [[nodiscard]] std::size_t place(int x, int y) const noexcept {
        const int at = ((y - canvas_.top) * canvas_.width()) + (x - canvas_.left);
        return static_cast<std::size_t>(at);
    }
    /// The place whose pattern has the pel `at` at that offset.
    [[nodiscard]] std::size_t seen_from(std::size_t at, int dx, int dy) const noexcept {
        const int back = (dy * canvas_.width()) + dx;
        return at - static_cast<std::size_t>(back);
    }

    /// Whether more than a tenth of the members differ from the symbol there.
    [[nodiscard]] bool is_disputed(std::size_t at) const noexcept {
        return 10 * (black_[at] != 0 ? members_.size() - votes_[at] : votes_[at]) > members_.size();
    }

    void list_patterns(const placed_shape& start) {
        const pel_offset origin = start.origin;
        const frame area = canvas_.moved(-origin.dx, -origin.dy);
        direct_.assign(votes_.size(), 0);
        each_pattern<direct_window, true>(
            area,
            [&](int x, int y, std::size_t pattern) {
                direct_[place(x + origin.dx, y + origin.dy)] = static_cast<std::uint16_t>(pattern);
            },
            start.pels);
        refined_.assign(votes_.size() * members_.size(), 0);
        for (std::size_t i = 0; i < members_.size(); ++i) {
            each_pattern<refined_window, true>(
                area,
                [&](int x, int y, std::size_t pattern) {
                    refined_at(place(x + origin.dx, y + origin.dy))[i] =
                        static_cast<std::uint16_t>(pattern);
                },
                members_[i].from(origin), start.pels);
        }
    }

    std::span<std::uint16_t> refined_at(std::size_t at) noexcept {
        return {refined_.data() + (at * members_.size()), members_.size()};
    }

    /// Calls `use(pattern, bit)` for each pattern of a member that holds the symbol's pel `at`.
    template <std::invocable<std::uint16_t&, unsigned> Use>
    void each_refined(std::size_t at, Use use) noexcept {
        for (int dy = -1; dy <= 1; ++dy) {
            for (int dx = -1; dx <= 1; ++dx) {
                const unsigned bit = 1U << refined_window::symbol_bit(dx, dy);
                // NOLINTNEXTLINE(misc-const-correctness): `invert` changes it.
                for (std::uint16_t& pattern : refined_at(seen_from(at, dx, dy))) {
                    use(pattern, bit);
                }
            }
        }
    }
    /// The same for the symbol's own patterns.
    template <std::invocable<std::uint16_t&, unsigned> Use>
    void each_direct(std::size_t at, Use use) noexcept {
        for (std::size_t i = 0; i < direct_pels.size(); ++i) {
            use(direct_[seen_from(at, direct_pels[i].dx, direct_pels[i].dy)], 1U << i);
        }
    }

    std::int64_t change_to_members(const shape_costs& costs, std::size_t at) noexcept {
        int change = 0;
        each_refined(at, [&](unsigned pattern, unsigned bit) {
            change += costs.refined[pattern ^ bit] - costs.refined[pattern];
        });
        return change;
    }
    std::int64_t change_to_symbol(const shape_costs& costs, std::size_t at) noexcept {
        int change = 0;
        each_direct(at, [&](unsigned pattern, unsigned bit) {
            change += costs.direct[pattern ^ bit] - costs.direct[pattern];
        });
        return change;
    }
    void invert(std::size_t at) noexcept {
        const auto toggle = [](std::uint16_t& pattern, unsigned bit) {
            pattern = static_cast<std::uint16_t>(pattern ^ bit);
        };
        black_[at] ^= 1;
        each_refined(at, toggle);
        each_direct(at, toggle);
    }

    const std::vector<laid_shape>& members_;
    frame canvas_;
    // For each pel of the canvas:
    std::vector<std::size_t> votes_;     ///< The members that are black.
    std::vector<std::uint8_t> black_;    ///< The symbol.
    std::vector<std::uint16_t> direct_;  ///< The symbol's pattern.
    std::vector<std::uint16_t> refined_; ///< Each member's pattern.
};

} // namespace pelpipe::detail::jb2
