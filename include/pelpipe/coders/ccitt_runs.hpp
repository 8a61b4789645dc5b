#pragma once

#include <pelpipe/coders/run_code.hpp>
#include <pelpipe/fax/run_code.hpp>

#include <cstddef>
#include <cstdint>

namespace pelpipe {

namespace detail {

template <bool Black>
struct t4_run_code {
    static constexpr bool codes_empty_run = true;

    static void put(bit_writer& out, std::uint32_t value) { put_fax_run(out, Black, value); }
    static std::uint32_t get(bit_reader& in) noexcept {
        const result<std::size_t> run = get_fax_run(in, Black, max_code_value);
        if (!run && run.error().code == errc::truncated) {
            in.skip(t4::longest_code); // Past the end, so that the caller names the true cause.
        }
        return run ? static_cast<std::uint32_t>(*run) : no_value;
    }
};

} // namespace detail

/// T.4's tables of white and of black runs, each as an integer code.
using ccitt_white = detail::t4_run_code<false>;
using ccitt_black = detail::t4_run_code<true>;

/// Both: `run_lengths<ccitt_runs>` writes the same bits as `mh`.
using ccitt_runs = by_colour<ccitt_white, ccitt_black>;

} // namespace pelpipe
