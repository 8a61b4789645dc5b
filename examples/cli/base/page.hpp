#pragma once

#include "channels.hpp"
#include "finding.hpp"
#include "jpeg_data.hpp"
#include "metadata.hpp"

#include <pelpipe/io/gray_converter.hpp>
#include <pelpipe/io/orientation.hpp>
#include <pelpipe/io/resolution.hpp>
#include <pelpipe/pipeline/any_pipeline.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace pelpipe::cli {

/// The third kind comes only from a `.pel` file or a bare stream, or with `read_settings::exact`.
using page_image = std::variant<bilevel_image, gray_image, multichannel_image>;

page_image page_image_of(any_image image);

/// Of a two-level or gray picture.
any_view view_of(const page_image& image);

/// A decoded page, upright, with what the user must be told about it.
struct page {
    page_image image;
    pelpipe::resolution resolution;
    std::size_t number = 1; ///< In its file.
    metadata tags;
    std::vector<finding> findings;
    bool rounded = false; ///< Its black and white may have been only nearly so in the file.

    /// What the file holds, such as "CMYK", if even an exact reading has had to convert it.
    std::string approximated;
    /// The coded picture, if `read_settings::keeps_jpeg` is set and a PDF can hold it as it is.
    std::optional<jpeg_data> jpeg;
    bool depth_from_tiff = false; ///< A TIFF held samples of this depth, however unusual it is.
    unsigned scaled_from = 0;     ///< The maxval before `fill_usual_depth` changed it.

    explicit page(any_image pels, pelpipe::resolution density = {})
        : image(page_image_of(std::move(pels))), resolution(density) {}

    void report(finding::kind what, std::string text) {
        findings.push_back({what, std::move(text)});
    }

    [[nodiscard]] bool bilevel() const { return std::holds_alternative<bilevel_image>(image); }
    [[nodiscard]] bool multichannel() const {
        return std::holds_alternative<multichannel_image>(image);
    }
    [[nodiscard]] picture_type type() const {
        return bilevel() ? picture_type::bilevel : picture_type::gray;
    }
    [[nodiscard]] extent size() const {
        return std::visit([](const auto& pels) { return pels.size(); }, image);
    }
    [[nodiscard]] multichannel_format format() const {
        return bilevel() ? bilevel_format : channels().format();
    }
    [[nodiscard]] unsigned bits_per_pel() const { return bilevel() ? 1 : format().bits_per_pel(); }

    /// The pels of a page that is not two-level.
    [[nodiscard]] multichannel_view channels() const;
};

/// The text of that finding.
inline constexpr std::string_view colour_reduced = "colour is reduced to gray";

/// A page from a file's samples. It is two-level if they are all exactly black or white, after
/// any that were `transparent` have been laid over white.
page page_from(any_image image, dropped_detail dropped = {}, bool transparent = false);

/// A page that keeps every sample. One channel is two-level or gray if its maxval is 1 or 255.
page exact_page(multichannel_image image);

/// If the page is `approximated`, says so, and what it is now. Readers leave that to their caller.
void report_approximation(page& picture);

/// Gives the page these tags. An ICC profile for other colours than the page's is a reported loss.
/// So is a tag for which the page has another value already.
void attach_tags(page& picture, metadata tags);

void turn_upright(page& stored, orientation direction, const limits& allowed);

/// Makes a page that has colour, alpha or another depth 8-bit gray, or two-level if it then is so,
/// and reports what that loses.
void reduce_to_gray(page& picture);

/// Makes a page of up to 8 bits two-level if it has only opaque black and white, and a page of
/// 8-bit RGB gray if it has neither colour nor a profile.
void simplify(page& picture);

/// Makes the page two-level, if that loses nothing. Otherwise the failure names `taker`.
void require_bilevel(page& picture, std::string_view taker);

/// Makes the page 8-bit gray, if it is not.
void require_gray(page& picture, const limits& allowed);

/// Makes the page what the pipeline takes.
void fit_to(const any_pipeline& chain, page& picture, const limits& allowed);

/// The stream of a page that fits the pipeline.
std::vector<std::uint8_t> encode_page(const any_pipeline& chain, const page& picture);

/// All that a pipeline's stream holds.
page decode_page(const any_pipeline& chain, std::span<const std::uint8_t> stream, extent size,
                 const limits& allowed);

/// The pipeline that the user has named. Throws `usage_error` if there is none.
const any_pipeline& named_pipeline(std::string_view name);

/// Whether the pipeline is T.4 or T.6 with no stage before it.
bool is_plain_fax(const any_pipeline& chain);

} // namespace pelpipe::cli
