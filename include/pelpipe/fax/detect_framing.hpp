#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/fax/detail/decoder_access.hpp>
#include <pelpipe/fax/options.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace pelpipe {

namespace detail {

/// Rows that must decode for a framing to be believed, and the most data that a trial reads.
inline constexpr std::size_t trial_rows = 24;
inline constexpr std::size_t trial_bytes = std::size_t{1} << 20;
inline constexpr std::size_t junk_trial_bytes = std::size_t{1} << 15;

/// How well a strict decoder fares on the first rows: `trial_rows` if it meets nothing wrong.
inline std::size_t try_framing(std::span<const std::uint8_t> bytes, extent size,
                               fax_options options, std::span<column> workspace) noexcept {
    options.recovery = fax_recovery::strict;
    fax_decoder decoder{size.width, options, workspace};
    decoder.feed(bytes.first(bytes.size() < trial_bytes ? bytes.size() : trial_bytes));
    decoder.finish();
    const std::size_t wanted =
        size.height != 0 && size.height < trial_rows ? size.height : trial_rows;
    for (std::size_t rows = 0; rows < wanted; ++rows) {
        const result<fax_event> event = decoder.skip_row();
        if (!event || decoder_access::saw_dirty_padding(decoder)) {
            return rows;
        }
        if (*event != fax_event::row) {
            const bool all_read = decoder_access::reader(decoder).remaining() < 64;
            return rows != 0 && size.height == 0 && all_read ? trial_rows : rows;
        }
    }
    return trial_rows;
}

inline constexpr unsigned framing_variations = 32;

/// The variation of `hints` that the bits of `choice` select, or none if it repeats an earlier one.
/// Lower choices are nearer the hints.
constexpr std::optional<fax_options> vary_framing(fax_options hints, unsigned choice) noexcept {
    fax_format& format = hints.format;
    const bool other_tags = (choice & 2U) != 0;
    const unsigned other_padding = (choice >> 2) & 3U;
    format.end_of_line = format.end_of_line != ((choice & 1U) != 0);
    format.tag_without_eol = format.tag_without_eol != other_tags;
    format.padding =
        static_cast<fax_padding>((static_cast<unsigned>(format.padding) + other_padding) % 3);
    if ((choice & 16U) != 0) {
        format.alignment =
            format.alignment == fax_alignment::none ? fax_alignment::byte : fax_alignment::none;
    }
    if ((other_tags && format.k <= 0) || other_padding == 3 ||
        (other_padding != 0 && format.alignment == fax_alignment::none)) {
        return std::nullopt;
    }
    return hints;
}

struct framing_trial {
    fax_options options;
    std::size_t score = 0;
};

/// A wrong framing fails within a few rows. One that fails later has met damage.
inline constexpr std::size_t convincing_rows = 3;

inline framing_trial best_variation(std::span<const std::uint8_t> bytes, extent size,
                                    const fax_options& hints,
                                    std::span<column> workspace) noexcept {
    framing_trial best{hints, try_framing(bytes, size, hints, workspace)};
    const std::size_t margin =
        best.score + convincing_rows < trial_rows ? best.score + convincing_rows : best.score;
    for (unsigned choice = 1; choice < framing_variations && best.score < trial_rows; ++choice) {
        if (const std::optional<fax_options> other = vary_framing(hints, choice)) {
            const std::size_t score = try_framing(bytes, size, *other, workspace);
            best = score > best.score && score > margin ? framing_trial{*other, score} : best;
        }
    }
    return best;
}

inline bool holds_all_rows(std::span<const std::uint8_t> bytes, extent size, fax_options options,
                           std::span<column> workspace) noexcept {
    options.recovery = fax_recovery::white_row;
    fax_decoder decoder{size.width, options, workspace};
    decoder.feed(bytes);
    decoder.finish();
    const result<fax_event> event = decoder.next_rows({nullptr, size, 0});
    return size.height != 0 && event && *event == fax_event::row;
}

/// Whether the data begins with an EOL, give or take one wrong bit. What follows that is a row,
/// however damaged, and no junk.
inline bool begins_like_eol(std::span<const std::uint8_t> bytes, bit_order order) noexcept {
    bit_reader in{bytes, order};
    return std::popcount(in.get(t4::eol.length) ^ t4::eol.bits) <= 1;
}

/// How many ones open T.4 data, if they could pass for a row, and otherwise 0. A modem's idle line
/// sends ones, and six of them are also the code words for 7 white pels and 2 black, so they spell
/// whole rows of any width that 9 divides, such as 1728.
inline std::uint64_t row_of_leading_ones(std::span<const std::uint8_t> bytes, std::size_t width,
                                         const fax_options& options) noexcept {
    constexpr std::uint64_t fewest = 32; // Tiny rows are all ones by chance.
    if (options.format.k < 0 || options.start_at_eol != 0) {
        return 0;
    }
    bit_reader in{bytes, options.format.order};
    std::uint64_t ones = 0;
    while (in.remaining() > 0 && in.get(1) != 0) {
        ++ones;
    }
    return ones >= fewest && ones >= std::uint64_t{width} * 6 / 9 ? ones : 0;
}

} // namespace detail

/// Corrects the framing in `hints` (EOLs, alignment and its layout, tag bits, junk before the first
/// EOL) by trial on the first rows of `bytes`, which may be just the start of a stream. The hints
/// stand unless they fail and another framing does clearly better. `size.height` is 0 if unknown.
inline fax_options detect_fax_framing(std::span<const std::uint8_t> bytes, extent size,
                                      const fax_options& hints,
                                      std::span<column> workspace) noexcept {
    const detail::framing_trial from_start = detail::best_variation(bytes, size, hints, workspace);
    // Two bits can make a two-dimensional row, so junk easily passes for a few of those.
    const std::size_t no_junk = hints.format.k > 0 ? 8 : 2;
    const std::uint64_t ones = detail::row_of_leading_ones(bytes, size.width, hints);
    if (hints.format.k < 0 || (from_start.score >= no_junk && ones == 0)) {
        return from_start.options;
    }
    // Junk can hold what looks like an EOL, so the page starts at the first that rows follow.
    constexpr unsigned most_false_eols = 64;
    const std::size_t reach = static_cast<std::size_t>(ones / 8) + detail::junk_trial_bytes;
    const auto start = bytes.first(bytes.size() < reach ? bytes.size() : reach);
    fax_options skipping = hints;
    skipping.format.end_of_line = hints.format.end_of_line || ones != 0;
    for (skipping.start_at_eol = 1; skipping.start_at_eol <= most_false_eols;
         ++skipping.start_at_eol) {
        const detail::framing_trial past = detail::best_variation(start, size, skipping, workspace);
        if (past.score >= no_junk && (ones == 0 || past.options.format.end_of_line)) {
            // What follows an opening EOL is a damaged row, and one row of ones may be a true one,
            // where EOLs follow their rows. Either is junk if the page is whole without it.
            const bool may_be_row = ones != 0 ? size.height != 0 && ones < size.width &&
                                                    from_start.score == detail::trial_rows
                                              : detail::begins_like_eol(bytes, hints.format.order);
            const bool junk =
                !may_be_row || detail::holds_all_rows(bytes, size, past.options, workspace);
            return junk ? past.options : from_start.options;
        }
    }
    return from_start.options;
}

/// The same, with a workspace of its own.
inline fax_options detect_fax_framing(std::span<const std::uint8_t> bytes, extent size,
                                      const fax_options& hints) {
    if (!hints.limits.check({size.width, 1}, 1)) {
        return hints;
    }
    std::vector<column> workspace(fax_workspace_size(size.width));
    return detect_fax_framing(bytes, size, hints, {workspace.data(), workspace.size()});
}

} // namespace pelpipe
