#pragma once

#include <pelpipe/core/extent.hpp>
#include <pelpipe/pipeline/any_picture.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

namespace pelpipe {

/// How one pipeline did, summed over the pages that it took.
struct pipeline_score {
    std::string name{};
    std::string family{}; ///< Plots give each family a colour.
    std::string source{};
    picture_type input = picture_type::bilevel;
    std::size_t pages = 0;
    std::uint64_t pels = 0;
    std::uint64_t bytes = 0;
    double entropy_bits = 0;
    double error_energy = 0; ///< The sum of the squared errors, with the peak as 1.
    double encode_seconds = 0;
    double decode_seconds = 0;
    std::vector<std::uint8_t> png{}; ///< The first page as decoded, unless that is exact.

    [[nodiscard]] bool exact() const noexcept { return error_energy == 0; }
    [[nodiscard]] double bits_per_pel() const noexcept {
        return 8 * static_cast<double>(bytes) / area();
    }
    [[nodiscard]] double entropy_bits_per_pel() const noexcept { return entropy_bits / area(); }
    [[nodiscard]] double psnr_db() const noexcept {
        return exact() ? std::numeric_limits<double>::infinity()
                       : 10 * std::log10(area() / error_energy);
    }
    [[nodiscard]] double encode_mpel_s() const noexcept { return area() / encode_seconds / 1e6; }
    [[nodiscard]] double decode_mpel_s() const noexcept { return area() / decode_seconds / 1e6; }

    /// Adds the figures of further pages.
    pipeline_score& operator+=(const pipeline_score& more) noexcept {
        pages += more.pages;
        pels += more.pels;
        bytes += more.bytes;
        entropy_bits += more.entropy_bits;
        error_energy += more.error_energy;
        encode_seconds += more.encode_seconds;
        decode_seconds += more.decode_seconds;
        return *this;
    }

private:
    [[nodiscard]] double area() const noexcept { return static_cast<double>(pels); }
};

/// How pipelines did on one picture, or on the pages of one file or corpus.
struct comparison {
    std::string name{};
    std::size_t pages = 0;
    extent size{};                   ///< Of the first page.
    std::vector<std::uint8_t> png{}; ///< The first page.
    std::vector<pipeline_score> scores{};
    std::vector<std::string> failures{}; ///< A sentence for each pipeline or page that failed.
};

} // namespace pelpipe
