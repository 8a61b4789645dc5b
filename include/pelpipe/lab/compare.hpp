#pragma once

#include <pelpipe/core/psnr.hpp>
#include <pelpipe/lab/comparison.hpp>
#include <pelpipe/lab/detail/pictures.hpp>
#include <pelpipe/lab/detail/report/png.hpp>
#include <pelpipe/lab/detail/timing.hpp>
#include <pelpipe/pipeline/any_pipeline.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace pelpipe {

/// Makes the PNG files that a report shows. An empty one keeps no pictures.
using png_maker = std::function<std::vector<std::uint8_t>(const any_view&)>;

namespace detail {

/// A name up to its first slash, or with none, up to its first hyphen.
inline std::string_view family_of(std::string_view name) noexcept {
    const std::size_t slash = name.find('/');
    return name.substr(0, slash != std::string_view::npos ? slash : name.find('-'));
}

/// The two are of one kind.
inline double psnr_of(const any_view& picture, const any_image& decoded) noexcept {
    const auto* const gray = std::get_if<gray_view>(&picture);
    return gray != nullptr
               ? psnr(*gray, *std::get_if<gray_image>(&decoded))
               : psnr(*std::get_if<bilevel_view>(&picture), *std::get_if<bilevel_image>(&decoded));
}

} // namespace detail

/// Measures and times one pipeline on one picture. It fails where `measure` does, and if a later
/// round trip is not as good as the first. Several threads may call it at once.
inline result<pipeline_score> score_pipeline(const any_pipeline& chain, const any_view& picture,
                                             const png_maker& make_png = detail::png::file_of) {
    const extent size = size_of(picture);
    if (size.empty()) {
        return error{errc::invalid_argument, "the picture has no pels"};
    }
    const result<measurement> measured = chain.measure(picture);
    if (!measured) {
        return measured.error();
    }
    const auto pels = static_cast<double>(size.area());
    pipeline_score score{.name = std::string{chain.name()},
                         .family = std::string{detail::family_of(chain.name())},
                         .source = std::string{chain.source()},
                         .input = chain.input(),
                         .pages = 1,
                         .pels = size.area(),
                         .bytes = measured->bytes,
                         .entropy_bits = measured->entropy_bits_per_pel * pels,
                         .error_energy = pels * std::pow(10, -measured->psnr_db / 10)};
    const auto stream = detail::timed(score.encode_seconds, [&] { return chain.encode(picture); });
    if (!stream) {
        return stream.error();
    }
    const result<any_image> decoded = detail::timed(
        score.decode_seconds, [&] { return chain.decode(*stream, size, limits::none()); });
    if (!decoded) {
        return decoded.error();
    }
    constexpr double rounding_db = 1e-9;
    if (std::abs(detail::psnr_of(picture, *decoded) - measured->psnr_db) > rounding_db) {
        return error{errc::invalid_argument, score.exact()
                                                 ? "the picture does not come back as it was"
                                                 : "the picture comes back differently each time"};
    }
    if (make_png && !score.exact()) {
        score.png = make_png(view_of(*decoded));
    }
    return score;
}

namespace detail {

/// Adds one score for all the pages that `chain` takes, or one failure, or with no such page
/// nothing.
inline void add_score(comparison& to, const any_pipeline& chain, std::span<const any_view> pages,
                      const png_maker& make_png) {
    const png_maker no_png;
    pipeline_score sum;
    for (std::size_t i = 0; i < pages.size(); ++i) {
        if (type_of(pages[i]) != chain.input()) {
            continue;
        }
        result<pipeline_score> part = score_pipeline(chain, pages[i], i == 0 ? make_png : no_png);
        if (!part) {
            const std::string page = pages.size() > 1 ? ", page " + std::to_string(i + 1) : "";
            to.failures.push_back(std::string{chain.name()} + page + ": " + part.error().message);
            return;
        }
        if (sum.pages == 0) {
            sum = *std::move(part);
        } else {
            sum += *part;
        }
    }
    if (sum.pages != 0) {
        to.scores.push_back(std::move(sum));
    }
}

/// Fails if there is nothing to measure, or if a page would go unmeasured.
inline status check_comparable(std::span<const any_pipeline> pipelines,
                               std::span<const any_view> pages) noexcept {
    if (pipelines.empty() || pages.empty()) {
        return error{errc::invalid_argument,
                     pages.empty() ? "there are no pictures" : "there are no pipelines"};
    }
    for (const any_view& page : pages) {
        bool taken = false;
        for (const any_pipeline& chain : pipelines) {
            taken = taken || chain.input() == type_of(page);
        }
        if (!taken) {
            return error{errc::invalid_argument,
                         type_of(page) == picture_type::gray
                             ? "a picture is gray, and the pipelines take only two-level ones"
                             : "a picture is two-level, and the pipelines take only gray ones"};
        }
        if (size_of(page).empty()) {
            return error{errc::invalid_argument, "a picture has no pels"};
        }
    }
    return {};
}

} // namespace detail

/// Scores each pipeline on all the pictures of its kind, in this thread. `pictures` is an image or
/// a view, or a container of them. A pipeline that fails has a line in `failures` and no score.
template <detail::some_pictures Pictures>
comparison compare_pipelines(std::span<const any_pipeline> pipelines, const Pictures& pictures,
                             std::string_view name = "pictures",
                             const png_maker& make_png = detail::png::file_of) {
    const std::vector<any_view> pages = detail::views_of(pictures);
    comparison made{.name = std::string{name},
                    .pages = pages.size(),
                    .size = pages.empty() ? extent{} : size_of(pages.front())};
    if (const status ready = detail::check_comparable(pipelines, pages); !ready) {
        made.failures.emplace_back(ready.error().message);
        return made;
    }
    if (make_png) {
        made.png = make_png(pages.front());
    }
    for (const any_pipeline& chain : pipelines) {
        detail::add_score(made, chain, pages, make_png);
    }
    return made;
}

} // namespace pelpipe
