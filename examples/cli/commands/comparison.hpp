#pragma once

#include <pelpipe/pipeline/any_pipeline.hpp>

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace pelpipe::cli {

/// How one pipeline did, summed over the pages of one file.
struct score {
    const any_pipeline* chain = nullptr;
    double pels = 0;
    std::uint64_t bytes = 0;
    double entropy_bits = 0;
    double error_energy = 0; ///< Squared errors, with the peak as 1.
    double encode_seconds = 0;
    double decode_seconds = 0;
    std::vector<std::uint8_t> png; ///< The first page as decoded, for HTML, unless it is exact.

    [[nodiscard]] double bits_per_pel() const { return 8 * static_cast<double>(bytes) / pels; }
    [[nodiscard]] double psnr_db() const;

    /// The pipeline's name, then the figures, in the order of the CSV columns.
    [[nodiscard]] std::vector<std::string> cells(bool all_digits) const;
};

struct file_scores {
    std::string name;
    std::size_t pages = 0;
    extent size;                   ///< Of the first page.
    std::vector<std::uint8_t> png; ///< The first page, for HTML.
    std::vector<score> scores;

    /// Such as "3 pages, the first 1728x2376".
    [[nodiscard]] std::string summary() const;
};

/// The headings over `score::cells`, for people.
std::vector<std::string> score_headings();

std::string csv_heading();
std::string csv_rows(const file_scores& file);
std::string text_table(const file_scores& file);

/// Bits a pel against PSNR, as an SVG element.
std::string rate_distortion_plot(std::span<const score> scores);

std::string html_report(std::span<const file_scores> files);

} // namespace pelpipe::cli
