#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/coders/fax/decoder.hpp>
#include <pelpipe/coders/fax/options.hpp>
#include <pelpipe/coders/fax/run_code.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace pelpipe {

namespace detail {

/// Rows that must decode for a framing to be believed, and the most data that a trial reads.
inline constexpr std::size_t trial_rows = 24;
inline constexpr std::size_t trial_bytes = std::size_t{1} << 20;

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
        if (!event || decoder.saw_dirty_padding()) {
            return rows;
        }
        if (*event != fax_event::row) {
            const bool all_read = decoder.reader().remaining() < 64;
            return rows != 0 && size.height == 0 && all_read ? trial_rows : rows;
        }
    }
    return trial_rows;
}

/// The variation of `hints` that the bits of `choice` select. Lower choices are nearer the hints.
constexpr fax_options vary_framing(fax_options hints, unsigned choice) noexcept {
    fax_format& format = hints.format;
    format.end_of_line = format.end_of_line != ((choice & 1U) != 0);
    format.tag_without_eol = format.tag_without_eol != ((choice & 2U) != 0);
    hints.skip_to_first_eol = hints.skip_to_first_eol != ((choice & 32U) != 0);
    if ((choice & 16U) != 0) {
        format.alignment =
            format.alignment == fax_alignment::none ? fax_alignment::byte : fax_alignment::none;
    }
    const unsigned padding = static_cast<unsigned>(format.padding) + ((choice >> 2) & 3U);
    format.padding = static_cast<fax_padding>(padding % 3);
    return hints;
}

/// Whether the data begins with an EOL, give or take one wrong bit. What follows that is a row,
/// however damaged, and no junk.
inline bool begins_like_eol(std::span<const std::uint8_t> bytes, bit_order order) noexcept {
    bit_reader in{bytes, order};
    return std::popcount(in.get(t4::eol.length) ^ t4::eol.bits) <= 1;
}

/// The pels in the one-dimensional runs up to an EOL or the end; 0 if anything else stops them.
inline std::size_t sum_runs_to_eol(bit_reader& in, std::size_t longest) noexcept {
    std::size_t length = 0;
    for (bool black = false;; black = !black) {
        in.refill();
        if (in.peek(t4::eol_zeros) == 0) {
            return length;
        }
        const result<std::size_t> run = get_fax_run(in, black, longest - length);
        if (!run) {
            return 0;
        }
        length += *run;
    }
}

} // namespace detail

/// Corrects the framing in `hints` (EOLs, alignment and its layout, tag bits, junk before the first
/// EOL) by trial on the first rows of `bytes`, which may be just the start of a stream. The hints
/// stand unless they fail and another framing does clearly better. `size.height` is 0 if unknown.
inline fax_options detect_fax_framing(std::span<const std::uint8_t> bytes, extent size,
                                      const fax_options& hints,
                                      std::span<column> workspace) noexcept {
    fax_options best = hints;
    const std::size_t as_hinted = detail::try_framing(bytes, size, hints, workspace);
    // A wrong framing fails within a few rows. One that fails later has met damage.
    std::size_t to_beat = as_hinted + 3 < detail::trial_rows ? as_hinted + 3 : as_hinted;
    for (unsigned choice = 1; choice < 64 && to_beat < detail::trial_rows; ++choice) {
        const fax_options other = detail::vary_framing(hints, choice);
        // Skipping to an EOL after good rows, or in T.6, would pass over picture data in silence.
        if (other.skip_to_first_eol && (as_hinted > 1 || hints.format.k < 0 ||
                                        detail::begins_like_eol(bytes, hints.format.order))) {
            continue;
        }
        const std::size_t score = detail::try_framing(bytes, size, other, workspace);
        if (score > to_beat) {
            best = other;
            to_beat = score;
        }
    }
    return best;
}

/// The same, with a workspace of its own.
inline fax_options detect_fax_framing(std::span<const std::uint8_t> bytes, extent size,
                                      const fax_options& hints) {
    if (!hints.limits.check({size.width, 1}, 1)) {
        return hints;
    }
    std::vector<column> workspace(fax_workspace_size(size.width));
    return detect_fax_framing(bytes, size, hints, workspace);
}

/// The width of a T.4 page with EOLs: the length that most of its first one-dimensional rows have.
inline result<std::size_t> detect_fax_width(std::span<const std::uint8_t> bytes,
                                            const fax_options& options) noexcept {
    std::array<std::size_t, detail::trial_rows> lengths{};
    std::size_t rows = 0;
    std::size_t width = 0;
    std::size_t votes = 0;
    bit_reader in{bytes, options.format.order};
    detail::row_framing framing{options.format};
    framing.seek_eol(0);
    while (options.format.k >= 0 && rows < lengths.size()) {
        const detail::frame found = framing.advance(in, true);
        if (found == detail::frame::end_of_page) {
            break;
        }
        if (found != detail::frame::row_1d && found != detail::frame::row_2d) {
            continue;
        }
        if (found == detail::frame::row_1d) {
            const std::size_t length = detail::sum_runs_to_eol(in, options.limits.max_width);
            lengths[rows++] = length;
            std::size_t same = 0;
            for (const std::size_t other : lengths) {
                same += other == length && length != 0 ? 1 : 0;
            }
            width = same > votes ? length : width;
            votes = same > votes ? same : votes;
        }
        framing.seek_eol(0);
    }
    if (width == 0) {
        return error{errc::invalid_argument,
                     "the width is not given, and only T.4 data with EOLs shows it"};
    }
    return width;
}

} // namespace pelpipe
