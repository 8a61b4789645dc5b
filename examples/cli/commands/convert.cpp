#include "commands.hpp"

#include "read/document.hpp"
#include "write/output_format.hpp"

#include <filesystem>
#include <utility>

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

std::string choice_in_words(const any_pipeline* chain) {
    return chain != nullptr
               ? "chose the lossless pipeline " + std::string{chain->name()}
               : "chose lossless Deflate for gray; for a fax page, give --threshold or --dither";
}

} // namespace

void run_convert(const invocation& run) {
    const settings& wanted = run.wanted;
    const bool encoding = wanted.action == verb::encode;
    const output_format& format = choose_format(wanted.write, encoding);
    const any_pipeline* const requested = requested_pipeline(format, wanted);
    const adjuster adjust{adjustments_for(wanted), wanted.read.limits};

    document input{wanted.inputs.front(), wanted.read, run.pool, run.user};
    output_file output{wanted.write.path};
    const std::unique_ptr<page_writer> writer =
        format.make_writer({output, wanted.write, run.pool});
    std::size_t written = 0;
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
        return [&, chain, write = writer->prepare(std::move(picture), chain)] {
            if (++written > 1 && !format.many_pages) {
                throw failure("there are several pages, and a " + std::string{format.extension} +
                              " file holds one; choose it with --page");
            }
            if (encoding && wanted.pipelines.empty()) {
                run.user.note(choice_in_words(chain));
            }
            write();
        };
    });
    std::error_code absent;
    if (run.user.outcome() == exit_status::damaged &&
        std::filesystem::equivalent(wanted.inputs.front(), wanted.write.path, absent)) {
        throw failure(input.name() + " is damaged, and what can be read of it would replace it; "
                                     "name another output file");
    }
    writer->finish();
    output.commit();
}

} // namespace pelpipe::cli
