#pragma once

#include <pelpipe/core/limits.hpp>
#include <pelpipe/stages/detail/codeword_assignment.hpp>
#include <pelpipe/stages/ranking.hpp>
#include <pelpipe/stages/segment_map.hpp>
#include <pelpipe/stages/stage.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace pelpipe {

/// Whether a code word is inverted when the one before it, as sent, ends in a 1. The likeliest
/// word then extends the run, whichever colour that has.
enum class complementing : std::uint8_t { off, on };

namespace detail {

constexpr status fits_codewords(std::size_t width, unsigned levels) noexcept {
    if (levels > most_ranks) {
        return error{errc::invalid_argument, "three-bit code words serve at most 8 levels"};
    }
    if (width > max_side / codeword_bits) {
        return error{errc::limit_exceeded, "the row is too wide for three bits a pel"};
    }
    return {};
}

/// A last link that counts levels and writes nothing.
struct level_counter {
    using input = symbol_plane;

    ranking_counts* counts;

    void encode(symbol_view plane, bit_writer& out) const {
        if (const status fits = fits_codewords(0, plane.alphabet); !fits) {
            out.fail(fits.error());
            return;
        }
        assert_within_alphabet(plane);
        counts->levels = plane.alphabet;
        count_levels(plane, {}, counts->seen);
    }
    static status decode(bit_reader& /*in*/, mutable_symbol_view /*plane*/) { return {}; }
};

} // namespace detail

/// Code assignment: turns each of up to eight levels into three bits, by its rank in the state
/// that the levels above and to the left make, so that the bits fall into long runs.
template <detail::checked_ranking Ranking, complementing Complementing = complementing::on>
struct ranked_codewords {
    using input = symbol_plane;
    using output = bit_plane;

    [[no_unique_address]] Ranking ranking{};

    template <std::same_as<segment_map>... Map, next_link<output, Map...> Next>
    void encode(symbol_view plane, bit_writer& out, const Next& next, const Map&... map) const {
        if (const status fits = check(plane.symbols.width(), plane.alphabet); !fits) {
            out.fail(fits.error());
            return;
        }
        const detail::coded_parts parts{map...};
        parts.assert_valid(plane);
        const result<ranking_table> table = table_for(plane, parts, out);
        if (!table) {
            out.fail(table.error());
            return;
        }
        const detail::code_assignment code{*table, complements};
        next.encode(code.to_bits(plane.symbols, parts).view(), out, widened(map)...);
    }

    template <std::same_as<segment_map>... Map, next_link<output, Map...> Next>
    status decode(bit_reader& in, mutable_symbol_view plane, const Next& next,
                  const Map&... map) const {
        const extent size = plane.symbols.size();
        (detail::assert_fits_map(size, map), ...);
        // A ranking that comes from the stream is checked once it has come.
        const status fits = sent_policy<Ranking>
                                ? detail::fits_codewords(size.width, plane.alphabet)
                                : check(size.width, plane.alphabet);
        if (!fits) {
            return fits;
        }
        const result<ranking_table> table = table_from(in, plane.alphabet);
        if (!table) {
            return table.error();
        }
        bilevel_image bits{{detail::codeword_bits * size.width, size.height}};
        if (const status done = next.decode(in, bits.mutable_view(), widened(map)...); !done) {
            return done;
        }
        const std::size_t bad_row = detail::code_assignment{*table, complements}.to_levels(
            bits, plane.symbols, detail::coded_parts{map...});
        if (bad_row != size.height) {
            return in.fault(errc::invalid_code, "a three-bit code word stands for no level",
                            bad_row);
        }
        return {};
    }

private:
    static constexpr bool complements = Complementing == complementing::on;
    static constexpr bool trained = !detail::gives_table<Ranking>;

    static constexpr segment_map widened(const segment_map& map) noexcept {
        return {map.gray, map.step, map.scale * detail::codeword_bits};
    }

    static constexpr const char* misfit =
        "the ranking does not list each of the quantizer's levels once";

    static constexpr bool ranks(const ranking_table& table, unsigned levels) noexcept {
        return table.levels == levels && table.complete();
    }

    [[nodiscard]] status check(std::size_t width, unsigned levels) const noexcept {
        if constexpr (!trained) {
            if (!ranks(ranking.table(), levels)) {
                return error{errc::invalid_argument, misfit};
            }
        }
        return detail::fits_codewords(width, levels);
    }

    result<ranking_table> table_for(symbol_view plane, detail::coded_parts parts,
                                    bit_writer& out) const {
        if constexpr (trained) {
            ranking_counts counts{.levels = plane.alphabet};
            detail::count_levels(plane, parts, counts.seen);
            const ranking_table table = ranking.train(std::as_const(counts));
            if (!ranks(table, plane.alphabet)) {
                return error{errc::invalid_argument, misfit};
            }
            detail::write_ranking(table, out);
            return table;
        } else {
            detail::send_policy(ranking, detail::ranking_probe{}, out);
            return ranking_table{ranking.table()};
        }
    }

    result<ranking_table> table_from(bit_reader& in, unsigned levels) const noexcept {
        if constexpr (trained) {
            return detail::read_ranking(in, levels);
        } else {
            const auto sent = detail::receive_policy(ranking, detail::ranking_probe{}, in);
            if (!sent) {
                return sent.error();
            }
            if (!ranks(sent->table(), levels)) {
                return in.fault(errc::bad_table, misfit);
            }
            return sent->table();
        }
    }
};

/// Ranks the levels that a stage such as `dpcm` makes of a set of pictures.
template <stage_before<detail::level_counter> Stage>
result<ranking_table> train_ranking(const Stage& source, std::span<const gray_image> pictures) {
    ranking_counts counts;
    bit_writer out;
    for (const gray_image& picture : pictures) {
        if (!picture.size().empty()) {
            source.encode(picture, out, detail::level_counter{&counts});
        }
    }
    if (const status done = out.finish(); !done) {
        return done.error();
    }
    return trained_ranking::train(counts);
}

} // namespace pelpipe
