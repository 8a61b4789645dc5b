#include "page_fitter.hpp"

#include "base/failure.hpp"
#include "base/layering.hpp"
#include "base/scaled_samples.hpp"
#include "base/short_profile.hpp"

namespace pelpipe::cli {

page_fitter::page_fitter(const settings& wanted, const output_format& format,
                         const any_pipeline* requested, bool reduces_tones, bool needs_colour)
    : format_(&format), requested_(requested), reading_(wanted.read),
      encoding_(wanted.action == verb::encode), exact_flag_(wanted.read.exact) {
    if (exact_flag_ && reduces_tones) {
        throw usage_error("--exact keeps all tones, so it goes with no flag that reduces them");
    }
    const bool by_format = format.reads_exactly && (encoding_ || format.holds == nullptr);
    const bool by_output = requested != nullptr ? requested->multichannel() : by_format;
    reading_.exact = exact_flag_ || wanted.layer || (by_output && !reduces_tones);
    reading_.keeps_jpeg = reading_.exact && requested == nullptr && format.extension == ".pdf" &&
                          !wanted.adjust.square_pels;
    if (needs_colour) {
        reading_.prefer_colour();
    }
}

const any_pipeline* page_fitter::operator()(page& picture) const {
    if (picture.jpeg) {
        return nullptr;
    }
    const bool lossless = requested_ != nullptr && !requested_->lossy();
    if (!picture.approximated.empty() && (exact_flag_ || lossless)) {
        throw failure("the picture is " + picture.approximated +
                      ", which cannot be kept exactly; without --exact, decode converts it to a "
                      ".ppm file");
    }
    if (encoding_ && requested_ == nullptr && reading_.exact && !exact_flag_) {
        if (!picture.approximated.empty()) {
            reduce_to_gray(picture);
        }
        simplify(picture);
    } else if (is_layered(requested_) && !exact_flag_) {
        simplify(picture);
        shorten_profile(picture);
    }
    report_approximation(picture);
    const bool needs_alpha =
        exact_flag_ && has_alpha(picture.format()) && tones_in(picture.channels()).transparency;
    fit_tones(picture);
    if (is_layered(requested_)) {
        fit_to_layers(picture, reading_.limits);
    }
    const any_pipeline* const chain = pipeline_for(picture);
    if (chain != nullptr) {
        fit_to(*chain, picture, reading_.limits);
    }
    if (exact_flag_ && (picture.rounded || (needs_alpha && !has_alpha(picture.format())))) {
        throw failure("--exact is given, but " +
                      (requested_ != nullptr ? std::string{requested_->name()}
                                             : "a " + std::string{format_->extension} + " file") +
                      " cannot hold the picture's " +
                      (picture.rounded ? "colour or depth" : "transparency"));
    }
    const bool held = format_->holds_depths == output_format::depths::any ||
                      (format_->holds_depths == output_format::depths::whole_bits &&
                       picture.depth_from_tiff && fills_its_bits(picture.format()));
    if (!held) {
        fill_usual_depth(picture, reading_.limits);
    }
    return chain;
}

const any_pipeline* page_fitter::pipeline_for(const page& picture) const {
    if (is_layered(requested_) && picture.bilevel() && format_->extension == ".pdf") {
        return &named_pipeline("jbig2-symbols"); // The page is its own mask.
    }
    return requested_ != nullptr ? requested_ : default_pipeline(*format_, picture);
}

void page_fitter::fit_tones(page& picture) const {
    switch (format_->holds_tones) {
    case output_format::tones::bilevel:
        require_bilevel(picture, "a " + std::string{format_->extension} + " file");
        break;
    case output_format::tones::gray:
        fit_pnm_channels(picture, 1);
        break;
    case output_format::tones::rgb:
        fit_pnm_channels(picture, 3);
        break;
    case output_format::tones::any:
        if (picture.bilevel() && format_->extension == ".pam") { // It has a byte for each pel.
            picture.image =
                samples_of_bits(std::get<bilevel_image>(picture.image), reading_.limits);
        }
        break;
    }
}

/// The depth is kept.
void page_fitter::fit_pnm_channels(page& picture, unsigned channels) const {
    if (picture.bilevel()) {
        require_gray(picture, reading_.limits);
    }
    const multichannel_view pels = picture.channels();
    if (pels.format().channels == channels) {
        return;
    }
    const used_tones used = tones_in(pels);
    const std::string since = ", since a " + std::string{format_->extension} + " file has no ";
    if (used.transparency) {
        picture.report(finding::loss, "what is transparent is laid over white" + since + "alpha");
    }
    if (used.colour && channels == 1) {
        picture.report(finding::loss, "colour is reduced to gray" + since + "colour");
        picture.rounded = true;
    }
    picture.image = converted(pels, {channels, pels.format().maxval}, reading_.limits);
}

} // namespace pelpipe::cli
