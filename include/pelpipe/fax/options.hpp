#pragma once

#include <pelpipe/bits/cpu.hpp>
#include <pelpipe/core/error.hpp>
#include <pelpipe/core/limits.hpp>
#include <pelpipe/fax/format.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe {

/// What a decoder does with damaged data.
enum class fax_recovery : std::uint8_t {
    strict,     ///< Stop with an error.
    repeat_row, ///< Go on, and replace a row that cannot be read by the one before.
    white_row,  ///< Go on, and replace it by white.
};

/// Run-time choices for coding and decoding CCITT streams.
struct fax_options {
    fax_format format{};
    fax_recovery recovery = fax_recovery::strict;
    /// What the data does not give is filled with the code's black, not its white. On a
    /// min-is-black TIFF page, that is the colour of the paper.
    bool fill_with_black = false;
    /// `decode_fax` takes the framing in `format`, and the next two, as hints. If they fail,
    /// it tries others.
    bool detect_framing = true;
    /// The page starts at the EOL of this number, from 1, and what comes before is junk. With 0, it
    /// starts where the data does.
    unsigned start_at_eol = 0;
    /// T.4 finds changing elements among a reference line's pels. Some encoders, and libtiff, use
    /// its runs as coded, so that an empty run counts as two. `decode_fax` tries this if the
    /// standard's reading meets damage after an empty run.
    bool keep_empty_runs = false;
    pelpipe::limits limits{};
    /// The most that may be used; what the CPU lacks is never run.
    pelpipe::kernels kernels = pelpipe::kernels::any;
};

/// What a decoder met. Only a recovering one gets past damage.
struct fax_report {
    std::size_t rows = 0;          ///< Rows taken from the data, damaged or not.
    std::size_t long_rows = 0;     ///< Clipped to the width.
    std::size_t short_rows = 0;    ///< Ended early, by an EOL or the data; white from there on.
    std::size_t replaced_rows = 0; ///< Unreadable, or coded against a damaged row.
    std::size_t missing_rows = 0;  ///< Asked for beyond the end of the page; left white.
    std::size_t broken_eols = 0;   ///< EOLs with one wrong bit, between rows that are whole.
    error first_damage{};          ///< Its cause, row and bit, if `damaged()`.
    std::uint64_t junk_bits = 0;   ///< Passed over before the first EOL. They are no damage.
    std::uint64_t bits_read = 0;   ///< With RTC or EOFB, if that was reached.

    [[nodiscard]] constexpr std::size_t bad_rows() const noexcept {
        return long_rows + short_rows + replaced_rows + missing_rows;
    }
    [[nodiscard]] constexpr bool damaged() const noexcept { return bad_rows() + broken_eols != 0; }
};

} // namespace pelpipe
