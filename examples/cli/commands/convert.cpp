#include "commands.hpp"

#include "read/document.hpp"
#include "write/output_format.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace pelpipe::cli {
namespace {

adjustments adjustments_for(const settings& wanted) {
    adjustments all = wanted.adjust;
    if (wanted.action == verb::dither) {
        all.dither = all.dither.value_or("4");
    }
    return all;
}

void fit_to(const output_format& format, page& picture, const limits& allowed) {
    if (format.holds_tones == output_format::tones::bilevel) {
        require_bilevel(picture, "a " + std::string{format.extension} + " file");
    } else if (format.holds_tones == output_format::tones::gray) {
        require_gray(picture, allowed);
    }
}

/// The word "lossless" is kept for a run that has lost nothing, even as part of a pipeline's name.
std::string choice_in_words(const any_pipeline* chain, bool lossless) {
    const std::string chose = lossless ? "chose the lossless " : "chose the ";
    if (chain == nullptr) {
        return chose + "Deflate coding for gray; for a fax page, give --threshold or --dither";
    }
    if (!lossless && chain->name().find("lossless") != std::string_view::npos) {
        return "chose the usual pipeline for 8-bit gray";
    }
    return chose + "pipeline " + std::string{chain->name()};
}

} // namespace

void run_convert(const invocation& run) {
    const settings& wanted = run.wanted;
    const bool encoding = wanted.action == verb::encode;
    const output_format& format = choose_format(wanted.write, encoding);
    const any_pipeline* const requested = requested_pipeline(format, wanted);
    const adjustments changes = adjustments_for(wanted);
    const adjuster adjust{changes, wanted.read.limits};
    const bool reduces_tones =
        changes.threshold || changes.dither || wanted.action == verb::segment;

    document input{
        wanted.inputs.front(), wanted.read, run.pool, run.user, {wanted.write.path, reduces_tones}};
    output_file output{wanted.write.path};
    const std::unique_ptr<page_writer> writer =
        format.make_writer({output, wanted.write, run.pool});
    // Whoever decodes to PNM wants the pels alone, and need not hear of the resolution each time.
    const bool minds_resolution = encoding || input.report().replaces_input();
    std::size_t written = 0;
    std::vector<const any_pipeline*> used;
    input.for_each_page(adjust, [&](page picture) -> ordered_step {
        if (wanted.action == verb::segment) {
            require_gray(picture, wanted.read.limits);
            picture.image = segment_picture(std::get<gray_image>(picture.image), wanted.vote);
        }
        fit_to(format, picture, wanted.read.limits);
        const any_pipeline* const chain =
            requested != nullptr ? requested : default_pipeline(format, picture);
        if (chain != nullptr) {
            fit_to(*chain, picture, wanted.read.limits);
        }
        std::vector<finding> losses =
            drop_what_has_no_place(format, picture, chain, minds_resolution);
        return [&, chain, losses = std::move(losses),
                write = writer->prepare(std::move(picture), chain)] {
            if (++written > 1 && !format.many_pages) {
                throw failure("there are several pages, and a " + std::string{format.extension} +
                              " file holds one; choose it with --page");
            }
            for (const finding& lost : losses) {
                input.report()(lost);
            }
            if (std::ranges::count(used, chain) == 0) {
                used.push_back(chain);
            }
            write();
        };
    });
    writer->finish();
    output.commit();
    if (encoding && wanted.pipelines.empty()) {
        for (const any_pipeline* const chain : used) {
            run.user.note(choice_in_words(chain, input.report().lossless()));
        }
    }
}

} // namespace pelpipe::cli
