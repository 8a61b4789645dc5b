#pragma once

#include <pelpipe/lab/comparison.hpp>
#include <pelpipe/lab/detail/report/text.hpp>

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

// What the text table, the CSV and the HTML table have in common.
namespace pelpipe::detail::report {

inline constexpr std::size_t figure_count = 6;
using figures = std::array<std::string, figure_count>;

inline figures figure_headings() {
    return {"bytes", "bits/pel", "entropy", "PSNR dB", "encode Mpel/s", "decode Mpel/s"};
}

inline constexpr std::string_view csv_heading = "file,pipeline,bytes,bits_per_pel,"
                                                "entropy_bits_per_pel,psnr_db,encode_mpel_s,"
                                                "decode_mpel_s\n";

/// With `more` digits than people need.
inline figures figures_of(const pipeline_score& score, int more = 0) {
    return {std::to_string(score.bytes),
            decimal(score.bits_per_pel(), 4 + more),
            decimal(score.entropy_bits_per_pel(), 4 + more),
            decimal(score.psnr_db(), 2 + more),
            decimal(score.encode_mpel_s(), 1 + more),
            decimal(score.decode_mpel_s(), 1 + more)};
}

/// Such as "3 pages, the first 1728x2376".
inline std::string pages_in_words(const comparison& of) {
    return (of.pages > 1 ? std::to_string(of.pages) + " pages, the first " : "") +
           std::to_string(of.size.width) + "x" + std::to_string(of.size.height);
}

} // namespace pelpipe::detail::report
