#pragma once

#include <pelpipe/core/limits.hpp>
#include <pelpipe/io/resolution.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace pelpipe::cli {

enum class verb : std::uint8_t { list, encode, decode, dither, segment, compare, info, shrink };

/// What describes a bare stream, which cannot describe itself.
struct stream_flags {
    std::optional<int> k;
    std::optional<std::size_t> columns;
    std::optional<std::size_t> rows;
    bool byte_align = false;
    bool lsb_first = false;
    bool no_eol = false;
    bool no_end_of_block = false;

    friend bool operator==(const stream_flags&, const stream_flags&) = default;
    [[nodiscard]] bool given() const { return *this != stream_flags{}; }
};

/// Pages `first` to `last`, counted from 1.
struct page_range {
    static constexpr std::size_t to_the_end = SIZE_MAX;

    std::size_t first = 1;
    std::size_t last = to_the_end;
};

struct read_settings {
    stream_flags stream;
    std::string stream_pipeline; ///< Of a bare stream that is not CCITT data.
    pelpipe::limits limits;
    std::vector<page_range> pages; ///< Of each input, in this order. None means all.
    bool strict = false;
    bool white_rows = false;
    bool carried = false;
    bool exact = false;      ///< Keep colour, alpha and depth, and do not reduce them to gray.
    bool keeps_jpeg = false; ///< The pages go into a PDF unchanged, so JPEG data may.
    /// The pages end as gray, so one that is beyond the limits only when `exact` is read as gray.
    bool gray_will_do = false;

    /// For print that is sought in the colours of a page which then loses them.
    void prefer_colour() {
        gray_will_do = !exact;
        exact = true;
    }
    [[nodiscard]] bool falls_back_on_gray(extent size, unsigned bits_per_pel) const {
        return gray_will_do && !limits.check(size, bits_per_pel);
    }
};

enum class fax_mode : std::uint8_t { standard, fine };

struct threshold_setting {
    std::uint8_t level = 0;
    bool automatic = false; ///< The local binarizer decides, and not the level.
};

/// What is done to each page between reading and writing.
struct adjustments {
    std::optional<std::string> dither; ///< A Bayer matrix's side, or a file.
    std::optional<threshold_setting> threshold;
    std::optional<resolution> dpi;
    bool square_pels = false;
    std::optional<fax_mode> fax;
    bool for_scan = false; ///< The pages go to the segmenter of the pipeline `scan`.

    /// Whether print is sought in the page's colours, which the readers must then keep.
    [[nodiscard]] bool needs_colour() const {
        return threshold ? threshold->automatic : !dither && (fax || for_scan);
    }
};

/// Any of these has `segment` use Gharavi and Netravali's segmenter.
struct vote_settings {
    std::optional<std::size_t> window;
    std::optional<std::uint8_t> dark;
    std::optional<std::uint8_t> light;

    [[nodiscard]] bool given() const { return window || dark || light; }
};

/// The layers of `mixed-raster`.
enum class layer_kind : std::uint8_t { mask, ink, background };

inline constexpr int usual_quality = 50;

struct write_settings {
    std::string path;
    std::string format; ///< In place of the path's extension.
    stream_flags stream;
    std::size_t rows_per_strip = 0;
    std::optional<int> quality; ///< Of `mixed-raster`, from 1 to 100.
    bool force = false;
};

/// The command line.
struct settings {
    verb action = verb::list;
    std::vector<std::string> inputs;
    std::vector<std::string> pipelines;
    read_settings read;
    adjustments adjust;
    vote_settings vote;
    std::optional<layer_kind> layer; ///< `segment` shows this, and not the classes of pels.
    write_settings write;
    std::string password_file;
    std::string html;
    bool csv = false;

    bool quiet = false;
    unsigned jobs = 0; ///< 0 for all cores.
};

/// Nothing if help or the version was asked for, and has been printed. Throws `usage_error`.
std::optional<settings> parse_arguments(std::vector<std::string> arguments);

} // namespace pelpipe::cli
