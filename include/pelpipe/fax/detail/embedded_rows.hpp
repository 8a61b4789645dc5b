#pragma once

#include <pelpipe/fax/detail/embedded_decoder.hpp>

#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe::detail {

/// Reads what `read_fax_page` does, with the same pels and errors, but a row at a time.
class embedded_rows {
public:
    embedded_rows(std::size_t width, const fax_options& options, bit_reader& in)
        : decoder_(width, options), options_(options), width_(width), in_(&in) {
        lend_reader(in, decoder_, options.format);
    }

    status get_row(std::span<std::uint8_t> row) noexcept {
        const result<fax_event> event = decoder_.next_row(row);
        if (!event) {
            return event.error();
        }
        if (*event != fax_event::row) {
            if (options_.recovery == fax_recovery::strict) {
                const fax_report report = decoder_.report();
                return error{errc::truncated, "the page ends before its last row", report.rows,
                             report.bits_read};
            }
            fill_pels({row.data(), {width_, 1}},
                      options_.fill_with_black == options_.format.black_is_1);
        }
        return {};
    }

    /// Leaves the reader just after the page.
    status finish() noexcept {
        if (options_.format.end_of_block) {
            decoder_access::end_page(decoder_);
        }
        take_reader_back(*in_, decoder_, options_.format);
        return {};
    }

private:
    fax_decoder decoder_;
    fax_options options_;
    std::size_t width_;
    bit_reader* in_;
};

} // namespace pelpipe::detail
