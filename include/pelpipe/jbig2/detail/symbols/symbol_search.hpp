#pragma once

#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/jbig2/detail/symbols/first_symbols.hpp>
#include <pelpipe/jbig2/detail/symbols/symbol_design.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace pelpipe::detail::jb2 {

/// What a glyph may cost from a symbol that differs from it in `pels`, if it costs `known_cost`
/// from one that differs in the fewer `known_pels`. Differences come in runs, so the cost grows
/// only about half as fast as they do.
constexpr int guessed_cost(int pels, int known_pels, int known_cost) noexcept {
    constexpr std::int64_t most = 1 << 30; // Above any true cost, and with room to add to it.
    const std::int64_t per_pel = known_cost / known_pels;
    return static_cast<int>(std::min(known_cost + (per_pel * (pels - known_pels) / 2), most));
}

/// Chooses the symbols that make a set of glyphs cheapest. It starts with too many, and then in
/// each round, much as k-means does:
///
/// 1. learns what pels cost, from how the glyphs now differ from their symbols;
/// 2. gives each glyph to the symbol that is cheapest for it, or leaves it to the generic region;
/// 3. drops the symbols that cost more than they save;
/// 4. redraws each symbol to suit its glyphs.
template <compiled = compiled::on_use>
class symbol_search {
public:
    symbol_search(const std::vector<glyph>& glyphs, std::size_t pages)
        : glyphs_(glyphs), pages_(pages), originals_(find_originals(glyphs)),
          symbols_(first_symbols(glyphs, originals_)), options_(glyphs.size()) {}

    std::vector<symbol> run() {
        constexpr int rounds = 3;
        learn_direct_costs();
        redraw_symbols({.vote = true, .polish = false});
        for (int round = 0; round < rounds; ++round) {
            learn_refined_costs();
            assign();
            prune();
            redraw_symbols({.vote = round == 0, .polish = true});
        }
        return std::move(symbols_);
    }

private:
    /// A glyph's cheapest symbols, and its cost with none.
    struct options {
        match_list symbols;
        int alone = 0;
    };
    struct redrawing {
        bool vote;
        bool polish;
    };

    [[nodiscard]] laid_shape laid(instance member) const noexcept {
        return {&glyphs_[member.glyph].pels, member.shift};
    }

    /// Costs are learnt from one glyph in so many. That leaves a page or two of them.
    [[nodiscard]] std::size_t sample_step() const noexcept { return (glyphs_.size() / 2048) + 1; }

    void learn_direct_costs() {
        for (std::size_t i = 0; i < glyphs_.size(); i += sample_step()) {
            costs_.direct.count(glyphs_[i].pels);
        }
        costs_.direct.settle(1);
        // A glyph's first pel in a generic region costs a little more than its place in a text
        // region.
        constexpr int alone_bits = 2;
        for (std::size_t i = 0; i < glyphs_.size(); ++i) {
            options_[i].alone = originals_[i] != i
                                    ? options_[originals_[i]].alone
                                    : costs_.direct.of(glyphs_[i].pels) + (alone_bits * bit_cost);
        }
    }

    void learn_refined_costs() {
        for (const symbol& next : symbols_) {
            for (const instance member : next.instances) {
                if (member.glyph % sample_step() == 0 && !is_exact(laid(member), next.pels)) {
                    costs_.refined.count(laid(member), next.pels);
                }
            }
        }
        // Each page's text region starts its contexts afresh.
        costs_.refined.settle((pages_ + sample_step() - 1) / sample_step());
    }

    void assign() {
        shape_index index;
        std::vector<int> naming; // The cost of each symbol's number.
        std::vector<std::optional<match>> present(glyphs_.size());
        for (std::size_t i = 0; i < symbols_.size(); ++i) {
            index.add(symbols_[i].pels, sketch{symbols_[i].pels});
            naming.push_back(choice_cost(symbols_[i].instances.size() + 1, glyphs_.size() + 1));
            for (const instance member : std::exchange(symbols_[i].instances, {})) {
                present[member.glyph] = match{i, 0, member.shift};
            }
        }
        dropped_.assign(symbols_.size(), 0);
        for (std::size_t i = 0; i < glyphs_.size(); ++i) {
            const std::size_t original = originals_[i];
            options_[i].symbols = original != i && present[original] == present[i]
                                      ? options_[original].symbols
                                      : priced_options(glyphs_[i], index, naming, present[i]);
            give_to_best(i);
        }
    }

    /// The symbol that a glyph has at `present` stays an option.
    [[nodiscard]] match_list priced_options(const glyph& wanted, const shape_index<>& index,
                                            const std::vector<int>& naming,
                                            std::optional<match> present) const noexcept {
        // Of the glyph's edges. With more differences than that, refinement saves nothing.
        constexpr int limit_percent = 60;
        // A symbol with this much more difference than the closest only gets a guess at its cost.
        constexpr int close_percent = 120;
        constexpr int few_pels = 8;
        const auto cost_of = [&](const match& option) {
            return costs_.of_instance({&wanted.pels, option.shift}, symbols_[option.symbol].pels);
        };
        match_list priced;
        const auto offer = [&](const match& option, int cost) {
            priced.offer({option.symbol, naming[option.symbol] + cost, option.shift});
        };
        const match_list found = index.closest(wanted.pels, wanted.look,
                                               (wanted.pels.perimeter() * limit_percent / 100) + 1);
        const std::span<const match> closest = found.items();
        const int first_cost = closest.empty() ? 0 : cost_of(closest[0]);
        for (const match& option : closest) {
            const int least = closest[0].cost;
            if (&option == closest.data()) {
                offer(option, first_cost);
            } else if (least < few_pels || 100 * option.cost <= close_percent * least) {
                offer(option, cost_of(option));
            } else {
                offer(option, guessed_cost(option.cost, least, first_cost));
            }
            if (present && present->symbol == option.symbol && present->shift == option.shift) {
                present.reset();
            }
        }
        if (present) {
            offer(*present, cost_of(*present));
        }
        return priced;
    }

    /// Among the symbols that are left, other than `excluded`. None if the glyph is cheaper alone.
    [[nodiscard]] const match*
    best_option(std::size_t number, std::optional<std::size_t> excluded = {}) const noexcept {
        for (const match& option : options_[number].symbols.items()) {
            if (option.symbol != excluded && dropped_[option.symbol] == 0) {
                return option.cost < options_[number].alone ? &option : nullptr;
            }
        }
        return nullptr;
    }
    [[nodiscard]] int best_cost(std::size_t number,
                                std::optional<std::size_t> excluded = {}) const noexcept {
        const match* const best = best_option(number, excluded);
        return best != nullptr ? best->cost : options_[number].alone;
    }
    void give_to_best(std::size_t number) {
        if (const match* const best = best_option(number)) {
            symbols_[best->symbol].instances.push_back({number, best->shift});
        }
    }

    /// What a symbol's glyphs would cost more without it, less what it costs itself: its `pels`,
    /// its size and its number.
    [[nodiscard]] std::int64_t worth(std::size_t number, int pels) const noexcept {
        constexpr int size_bits = 6;
        constexpr int first_use_bits = 3; // On each page, until the coder has learnt its number.
        const symbol& tried = symbols_[number];
        const auto pages = static_cast<std::int64_t>(std::min(tried.instances.size(), pages_));
        std::int64_t saved = -pels - ((size_bits + (first_use_bits * pages)) * bit_cost);
        for (const instance member : tried.instances) {
            saved += best_cost(member.glyph, number) - best_cost(member.glyph);
        }
        return saved;
    }

    /// One symbol at a time, the worst first, since its glyphs may make another worth keeping.
    void prune() {
        std::vector<int> pels(symbols_.size());
        for (std::size_t i = 0; i < symbols_.size(); ++i) {
            pels[i] = costs_.direct.of(symbols_[i].pels);
        }
        for (const std::size_t number :
             ranked_by(symbols_.size(), [&](std::size_t i) { return worth(i, pels[i]); })) {
            if (worth(number, pels[number]) <= 0) {
                dropped_[number] = 1;
                for (const instance member : std::exchange(symbols_[number].instances, {})) {
                    give_to_best(member.glyph);
                }
            }
        }
        std::erase_if(symbols_, [](const symbol& next) { return next.instances.empty(); });
    }

    void redraw_symbols(redrawing how) {
        constexpr std::size_t most_voters = 96;
        std::vector<laid_shape> voters;
        for (symbol& next : symbols_) {
            const std::size_t count = next.instances.size();
            voters.resize(std::min(count, most_voters));
            std::size_t exact = 0;
            for (std::size_t i = 0; i < voters.size(); ++i) {
                voters[i] = laid(next.instances[static_cast<std::size_t>(std::uint64_t{i} * count /
                                                                         voters.size())]);
                exact += is_exact(voters[i], next.pels) ? 1U : 0U;
            }
            if (exact == voters.size()) {
                continue;
            }
            symbol_designer designer{next.pels, voters};
            if (how.vote) {
                designer.follow_majority();
            }
            if (how.polish) {
                designer.polish(costs_, count);
            }
            // The designer does not know that an exact glyph is free.
            std::optional<placed_shape> drawn = designer.symbol();
            if (drawn && (exact == 0 || !how.polish || is_better(*drawn, next, voters))) {
                next.pels = std::move(drawn->pels);
                for (instance& member : next.instances) {
                    member.shift = laid(member).from(drawn->origin).shift;
                }
            }
        }
    }

    /// Judged by a sample of the old symbol's glyphs.
    [[nodiscard]] bool is_better(const placed_shape& drawn, const symbol& old,
                                 const std::vector<laid_shape>& sample) const noexcept {
        std::int64_t saved = 0;
        for (const laid_shape member : sample) {
            saved += costs_.of_instance(member, old.pels) -
                     costs_.of_instance(member.from(drawn.origin), drawn.pels);
        }
        return saved * std::ssize(old.instances) / std::ssize(sample) >
               costs_.direct.of(drawn.pels) - costs_.direct.of(old.pels);
    }

    const std::vector<glyph>& glyphs_;
    std::size_t pages_;
    std::vector<std::size_t> originals_; ///< For each glyph.
    std::vector<symbol> symbols_;
    std::vector<std::uint8_t> dropped_; ///< For each symbol, during a round.
    std::vector<options> options_;      ///< For each glyph.
    shape_costs costs_;
};

} // namespace pelpipe::detail::jb2
