#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/detail/run_exchange.hpp>
#include <pelpipe/fax/entropy.hpp>
#include <pelpipe/fax/line.hpp>

#include <cstddef>

namespace pelpipe {

/// `mh` fitted to the picture: its commonest runs trade code words with those that T.4 favours.
/// The pairs go first in the stream. A stock decoder would see rows of the wrong length.
struct exchanged_mh {
    using input = bit_plane;

    static void encode(bilevel_view page, bit_writer& out) {
        if (out.metering()) {
            out.add_entropy(fax_entropy(page, {.k = 0}));
        }
        fax_line line{page.width()};
        detail::terminating_counts seen;
        for (std::size_t y = 0; y < page.height(); ++y) {
            line.assign(page.row(y), page.width());
            seen.add(line);
        }
        const auto code = detail::run_exchange::train(seen, out);
        for (std::size_t y = 0; y < page.height(); ++y) {
            line.assign(page.row(y), page.width());
            code.encode(line, out);
        }
    }

    static status decode(bit_reader& in, mutable_bilevel_view page) {
        detail::run_exchange code;
        if (const status done = code.read(in); !done) {
            return done;
        }
        fax_line line{page.width()};
        for (std::size_t y = 0; y < page.height(); ++y) {
            if (const status done = code.decode(in, page.width(), line); !done) {
                error failure = done.error();
                failure.row = y;
                return failure;
            }
            line.paint(page.row(y));
        }
        return {};
    }
};

} // namespace pelpipe
