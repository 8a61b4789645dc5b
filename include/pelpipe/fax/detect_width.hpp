#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/fax/detail/framing.hpp>
#include <pelpipe/fax/detect_framing.hpp>
#include <pelpipe/fax/options.hpp>
#include <pelpipe/fax/run_code.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace pelpipe {

namespace detail {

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

struct width_vote {
    std::size_t width = 0;
    std::size_t votes = 0;
};

inline width_vote vote_on_width(std::span<const std::uint8_t> bytes,
                                const fax_options& options) noexcept {
    std::array<std::size_t, 32> lengths{};
    width_vote best;
    bit_reader in{bytes, options.format.order};
    row_framing framing{options.format};
    for (std::size_t rows = 0; rows < lengths.size();) {
        framing.seek_eol(0);
        static_cast<void>(framing.advance(in, true));
        const frame found = framing.advance(in, true);
        if (found == frame::end_of_page) {
            break;
        }
        if (found == frame::row_1d) {
            const std::size_t length = sum_runs_to_eol(in, options.limits.max_width);
            lengths[rows++] = length;
            std::size_t same = 0;
            for (const std::size_t other : lengths) {
                same += other == length && length != 0 ? 1 : 0;
            }
            best = same > best.votes ? width_vote{length, same} : best;
        }
    }
    return best;
}

} // namespace detail

/// The width of a T.4 page with EOLs: the length that most of its first one-dimensional rows have.
inline result<std::size_t> detect_fax_width(std::span<const std::uint8_t> bytes,
                                            const fax_options& options) noexcept {
    const auto start =
        bytes.first(bytes.size() < detail::trial_bytes ? bytes.size() : detail::trial_bytes);
    detail::width_vote best;
    const unsigned choices = options.detect_framing ? detail::framing_variations : 1;
    for (unsigned choice = 0; choice < choices && options.format.k >= 0; ++choice) {
        if (const std::optional<fax_options> other = detail::vary_framing(options, choice)) {
            const detail::width_vote vote = detail::vote_on_width(start, *other);
            best = vote.votes > best.votes ? vote : best;
        }
    }
    if (best.votes == 0) {
        return error{errc::invalid_argument,
                     "the width is not given, and only T.4 data with EOLs shows it"};
    }
    return best.width;
}

} // namespace pelpipe
