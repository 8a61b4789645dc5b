#pragma once

#include <pelpipe/fax/decoder.hpp>

namespace pelpipe::detail {

/// What the whole-page calls need of a `fax_decoder` beyond its public members.
struct decoder_access {
    /// Instead of `feed` and `finish`: gives it all the data in a reader.
    static void read_from(fax_decoder& decoder, const bit_reader& in) noexcept {
        decoder.in_ = in;
        decoder.last_ = true;
    }

    /// After the last row that is wanted: reads RTC or EOFB if that comes next.
    static void end_page(fax_decoder& decoder) noexcept {
        bit_reader ahead{decoder.in_};
        if (decoder.state_ &&
            decoder.framing_.advance(ahead, decoder.last_) == frame::end_of_page) {
            decoder.in_ = ahead;
        }
    }

    static const bit_reader& reader(const fax_decoder& decoder) noexcept { return decoder.in_; }

    /// Whether the bits skipped as padding were not all zeros.
    static bool saw_dirty_padding(const fax_decoder& decoder) noexcept {
        return decoder.framing_.saw_dirty_padding();
    }

    /// Whether `keep_empty_runs` could have made a difference.
    static bool saw_empty_run(const fax_decoder& decoder) noexcept {
        return decoder.slow_.saw_empty_run();
    }
};

} // namespace pelpipe::detail
