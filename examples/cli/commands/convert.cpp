#include "commands.hpp"

#include "base/failure.hpp"
#include "base/layering.hpp"
#include "fax/fax_fitter.hpp"
#include "read/document.hpp"
#include "write/page_fitter.hpp"
#include "write/page_output.hpp"

#include <algorithm>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

namespace pelpipe::cli {
namespace {

adjustments adjustments_for(const settings& wanted) {
    adjustments all = wanted.adjust;
    if (wanted.action == verb::dither) {
        all.dither = all.dither.value_or("4");
    }
    if (all.fax) {
        all.dither.reset(); // It has to come after the scaling, so `fax_fitter` does it.
    }
    return all;
}

/// A fax is a TIFF, even on standard output.
write_settings output_for(const settings& wanted) {
    write_settings output = wanted.write;
    if (wanted.adjust.fax && output.format.empty() && output_file::is_stream(output.path)) {
        output.format = "tif";
    }
    return output;
}

std::optional<fax_fitter> fax_fitter_for(const settings& wanted, const output_format& format,
                                         const any_pipeline* requested) {
    if (!wanted.adjust.fax) {
        return std::nullopt;
    }
    if (format.extension != ".tif" || (requested != nullptr && !is_plain_fax(*requested))) {
        throw usage_error("--fax writes a .tif file, with g4, g3-1d or g3-2d");
    }
    return fax_fitter{*wanted.adjust.fax, wanted.adjust.dither, wanted.read.limits};
}

std::optional<any_pipeline> tuned_pipeline(const any_pipeline* named, const settings& wanted) {
    if (!is_layered(named) || !wanted.write.quality) {
        return std::nullopt;
    }
    return with_quality(*named, *wanted.write.quality);
}

/// How a page is coded, where the user has not said.
struct choice {
    const any_pipeline* chain = nullptr; ///< Null for the format's own coding.
    bool multichannel = false;
    bool jpeg = false;

    friend bool operator==(const choice&, const choice&) = default;
};

/// The word "lossless" is kept for a run that has lost nothing, even as part of a pipeline's name.
std::string choice_in_words(const choice& made, bool lossless) {
    const auto [chain, multichannel, jpeg] = made;
    if (jpeg) {
        return "kept the JPEG data as it is";
    }
    const std::string chose = lossless ? "chose the lossless " : "chose the ";
    if (chain == nullptr) {
        return chose + "Deflate coding" + (multichannel ? "" : " for gray") +
               "; for a fax page, give --threshold or --dither";
    }
    if (!lossless && chain->name().find("lossless") != std::string_view::npos) {
        return std::string{"chose the usual pipeline for "} +
               (multichannel ? "colour and other depths" : "8-bit gray");
    }
    return chose + "pipeline " + std::string{chain->name()};
}

/// A page number that only counts the pages of its own file from 1 would be wrong among others. The
/// readers have already dropped those that count from 0.
void drop_count_of_own_file(page& picture) {
    std::erase_if(picture.tags, [&](const metadata::value_type& field) {
        return field.first == tag::page_number &&
               field.second.starts_with(std::to_string(picture.number) + " ");
    });
}

class conversion {
public:
    explicit conversion(const invocation& run) : run_(run) {}

    void run() {
        const std::vector<std::string>& paths = wanted_.inputs;
        // The pages of several inputs are under way at once. Each is closed after its last page.
        std::deque<document> inputs;
        ordered_tasks tasks{run_.pool};
        std::size_t pages = 0;
        for (std::size_t i = 0; i < paths.size(); ++i) {
            document& input = inputs.emplace_back(
                paths[i], fit_.reading(), run_.pool, run_.user,
                destination{wanted_.write.path, reduces_tones_, i, paths.size()});
            if ((is_layered(requested_) || wanted_.layer) && input.report().replaces_input()) {
                throw failure(input.name() + ": mixed-raster is lossy, so it never replaces its "
                                             "input; name another output file");
            }
            if (!output_) {
                output_ = open_output(format_, wanted_, run_.pool);
            }
            pages += input.queue_pages(
                tasks, adjust_, [this, &input, pages](page picture, std::size_t before) {
                    return convert(std::move(picture), pages + before + 1, input.report());
                });
            tasks.then([&] {
                lossless_ = lossless_ && inputs.front().report().lossless();
                inputs.pop_front();
            });
        }
        tasks.finish();
        output_->commit();
        for (const choice& made : used_) {
            if (is_layered(made.chain)) {
                run_.user.note("mixed-raster is lossy: the pages look like the originals, but are "
                               "not exact; a higher --quality keeps more");
            } else if (encoding_ && wanted_.pipelines.empty()) {
                run_.user.note(choice_in_words(made, lossless_));
            }
        }
    }

private:
    /// Runs on any thread. `place` is that of the page among all that are written, from 1.
    ordered_step convert(page picture, std::size_t place, reporter& report) {
        const limits& allowed = wanted_.read.limits;
        const bool joining = wanted_.inputs.size() > 1;
        if (joining) {
            drop_count_of_own_file(picture);
        }
        if (fit_to_fax_) {
            (*fit_to_fax_)(picture);
        }
        if (wanted_.layer) {
            show_layer(picture, *wanted_.layer, wanted_.write.quality.value_or(usual_quality),
                       allowed);
        } else if (wanted_.action == verb::segment) {
            require_gray(picture, allowed);
            picture.image = segment_picture(std::get<gray_image>(picture.image), wanted_.vote);
        }
        const any_pipeline* const chain = fit_(picture);
        const choice made{chain, picture.multichannel() && !picture.jpeg, picture.jpeg.has_value()};
        // Whoever decodes to PNM wants the pels alone, and need not hear of the resolution each
        // time.
        const bool minds_resolution = encoding_ || report.replaces_input();
        std::vector<finding> losses =
            drop_what_has_no_place(format_, picture, chain, minds_resolution);
        losses.insert(losses.begin(), picture.findings.begin(), picture.findings.end());
        const std::size_t number = joining ? place : picture.number;
        return [this, &report, made, losses = std::move(losses),
                write = output_->prepare(std::move(picture), chain, number)] {
            for (const finding& lost : losses) {
                report(lost);
            }
            if (std::ranges::count(used_, made) == 0) {
                used_.push_back(made);
            }
            write();
        };
    }

    invocation run_;
    const settings& wanted_ = run_.wanted;
    bool encoding_ = wanted_.action == verb::encode;
    const output_format& format_ = choose_format(output_for(wanted_), encoding_);
    const any_pipeline* named_ = requested_pipeline(format_, wanted_);
    std::optional<any_pipeline> tuned_ = tuned_pipeline(named_, wanted_);
    const any_pipeline* requested_ = tuned_ ? &*tuned_ : named_;
    adjustments changes_ = adjustments_for(wanted_);
    bool reduces_tones_ =
        changes_.threshold || changes_.dither || changes_.fax || wanted_.action == verb::segment;
    page_fitter fit_{wanted_, format_, requested_, reduces_tones_, changes_.needs_colour()};
    adjuster adjust_{changes_, wanted_.read.limits};
    std::optional<fax_fitter> fit_to_fax_ = fax_fitter_for(wanted_, format_, requested_);
    std::unique_ptr<page_output> output_; ///< Opened once the first input has been.
    std::vector<choice> used_;
    bool lossless_ = true;
};

} // namespace

void run_convert(const invocation& run) { conversion{run}.run(); }

} // namespace pelpipe::cli
