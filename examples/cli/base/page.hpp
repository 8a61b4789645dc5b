#pragma once

#include "finding.hpp"
#include "metadata.hpp"

#include <pelpipe/io/gray_converter.hpp>
#include <pelpipe/io/orientation.hpp>
#include <pelpipe/io/resolution.hpp>
#include <pelpipe/pipeline/any_pipeline.hpp>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace pelpipe::cli {

/// A decoded page, upright, with what the user must be told about it.
struct page {
    any_image image;
    pelpipe::resolution resolution;
    std::size_t number = 1; ///< In its file.
    metadata tags;
    std::vector<finding> findings;
    bool rounded = false; ///< Its black and white may have been only nearly so in the file.

    explicit page(any_image pels, pelpipe::resolution density = {})
        : image(std::move(pels)), resolution(density) {}

    void report(finding::kind what, std::string text) {
        findings.push_back({what, std::move(text)});
    }

    [[nodiscard]] bool bilevel() const { return std::holds_alternative<bilevel_image>(image); }
    [[nodiscard]] picture_type type() const {
        return bilevel() ? picture_type::bilevel : picture_type::gray;
    }
    [[nodiscard]] extent size() const { return size_of(view_of(image)); }
};

/// A page from a file's samples. It is two-level if they are all exactly black or white, after
/// any that were `transparent` have been laid over white.
page page_from(any_image image, dropped_detail dropped = {}, bool transparent = false);

/// Gives the page these tags. An ICC profile for colour no longer fits it, and is a reported loss.
/// So is a tag for which the page has another value already.
void attach_tags(page& picture, metadata tags);

void turn_upright(page& stored, orientation direction, const limits& allowed);

/// Makes the page two-level, if that loses nothing. Otherwise the failure names `taker`.
void require_bilevel(page& picture, std::string_view taker);

/// Makes the page gray, if it is not.
void require_gray(page& picture, const limits& allowed);

/// Makes the page what the pipeline takes.
void fit_to(const any_pipeline& chain, page& picture, const limits& allowed);

/// The pipeline that the user has named. Throws `usage_error` if there is none.
const any_pipeline& named_pipeline(std::string_view name);

/// Whether the pipeline is T.4 or T.6 with no stage before it.
bool is_plain_fax(const any_pipeline& chain);

} // namespace pelpipe::cli
