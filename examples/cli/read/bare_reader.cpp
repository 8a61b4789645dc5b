#include "reader.hpp"

#include "base/failure.hpp"

#include <pelpipe/coders/fax/container_parameters.hpp>

namespace pelpipe::cli {
namespace {

/// One way to read the stream.
struct bare_reading {
    fax_options options;
    extent size;
};

/// PDF's defaults stand for the flags that are absent, but EOLs can show the width.
bare_reading reading_for(byte_span bytes, const stream_flags& flags, const read_settings& wanted) {
    const pdf_fax_parameters defaults;
    const fax_format format{.k = flags.k.value_or(defaults.k),
                            .end_of_block = !flags.no_end_of_block,
                            .alignment =
                                flags.byte_align ? fax_alignment::byte : fax_alignment::none,
                            .order = flags.lsb_first ? bit_order::lsb_first : bit_order::msb_first};
    bare_reading reading{fax_options_for(format, wanted),
                         {flags.columns.value_or(0), flags.rows.value_or(0)}};
    constexpr unsigned zeros_in_eol = 11;
    reading.options.format.end_of_line =
        !flags.no_eol && format.k >= 0 && bit_reader{bytes, format.order}.get(zeros_in_eol) == 0;
    if (reading.size.width == 0) {
        const result<std::size_t> width = detect_fax_width(bytes, reading.options);
        reading.size.width = width && !flags.no_eol ? *width : defaults.columns;
    }
    return reading;
}

/// How many of the first rows are whole. It stores none.
std::size_t whole_rows(byte_span bytes, bare_reading reading, std::size_t most) {
    reading.options.recovery = fax_recovery::repeat_row;
    fax_decoder decoder{reading.size.width,
                        detect_fax_framing(bytes, reading.size, reading.options)};
    decoder.feed(bytes);
    decoder.finish();
    for (std::size_t row = 0; row < most; ++row) {
        const result<fax_event> event = decoder.skip_row();
        if (!event || *event != fax_event::row) {
            break;
        }
    }
    const fax_report report = decoder.report();
    return report.rows - std::min(report.rows, report.bad_rows());
}

/// With no flags, only T.4 data can be told from a file of some other kind: most of its first
/// rows have one length.
stream_flags guess_flags(const read_context& file) {
    constexpr std::size_t trial_rows = 64;
    stream_flags best;
    std::size_t most_whole = 0;
    for (const bool lsb_first : {false, true}) {
        for (const int k : {0, 4}) {
            stream_flags flags;
            flags.k = k;
            flags.lsb_first = lsb_first;
            const bare_reading reading = reading_for(file.bytes, flags, file.wanted);
            const std::size_t whole = whole_rows(file.bytes, reading, trial_rows);
            fax_options strict = reading.options;
            strict.recovery = fax_recovery::strict;
            if (whole > most_whole &&
                (whole > trial_rows / 2 || decode_fax(file.bytes, reading.size, strict))) {
                best = flags;
                most_whole = whole;
            }
        }
    }
    if (most_whole == 0) {
        throw failure("the file is not PNM, PNG, JPEG, TIFF, PDF, JBIG2, .pel or a G3 stream; "
                      "`pelpipe decode` reads any bare fax stream, given --k and --columns");
    }
    return best;
}

stored_page bare_fax_page(const read_context& file, const stream_flags& flags) {
    const bare_reading reading = reading_for(file.bytes, flags, file.wanted);
    const std::string coding = fax_coding(reading.options.format);
    if (flags.columns.value_or(0) == 0) {
        file.note("taken as " + coding + ", with " + counted(reading.size.width, "column"));
    }
    const auto decode = [bytes = file.bytes, reading] {
        decoded_fax decoded = checked(decode_fax(bytes, reading.size, reading.options));
        const fax_report& report = decoded.report;
        if (report.rows <= report.bad_rows() - report.missing_rows) {
            throw failure("no row can be read as " + fax_coding(reading.options.format) +
                          ", with " + counted(reading.size.width, "column") +
                          "; check --k, --columns, --byte-align and --lsb-first");
        }
        return page_from(std::move(decoded));
    };
    return {.coding = coding, .size = reading.size, .bits_per_pel = 1, .decode = decode};
}

stored_page bare_pipeline_page(const read_context& file, const any_pipeline& chain) {
    stream_flags others = file.wanted.stream;
    const extent size{std::exchange(others.columns, {}).value_or(0),
                      std::exchange(others.rows, {}).value_or(0)};
    if (size.empty() || others.given()) {
        throw usage_error("a bare stream of " + std::string{chain.name} +
                          " needs --columns and --rows, and takes none of the fax flags");
    }
    return {.coding = "pipeline " + std::string{chain.name},
            .size = size,
            .decode = [&chain, size, bytes = file.bytes, allowed = file.wanted.limits] {
                return page{checked(chain.decode(bytes, size, allowed))};
            }};
}

} // namespace

void read_bare_stream(const read_context& file) {
    stream_flags flags = file.wanted.stream;
    if (!file.wanted.stream_pipeline.empty()) {
        const any_pipeline& chain = named_pipeline(file.wanted.stream_pipeline);
        if (!is_plain_fax(chain) || !chain.format) {
            file.found(bare_pipeline_page(file, chain));
            return;
        }
        flags.k = flags.k.value_or(chain.format->k);
    }
    file.found(bare_fax_page(file, flags.given() ? flags : guess_flags(file)));
}

} // namespace pelpipe::cli
