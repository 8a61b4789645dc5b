#pragma once

#include "output_format.hpp"

namespace pelpipe::cli {

/// Decides how much of each page is kept, and makes it what the output's format and pipeline take.
class page_fitter {
public:
    /// The arguments must outlive it. `requested` is the pipeline that the user has named, if any.
    page_fitter(const settings& wanted, const output_format& format, const any_pipeline* requested,
                bool reduces_tones, bool needs_colour);

    /// How the inputs are to be read.
    [[nodiscard]] const read_settings& reading() const { return reading_; }

    /// Returns the page's pipeline, or null for the format's own coding. The page gets findings
    /// for what it loses. It is a `failure` if that breaks a promise to keep it exactly.
    const any_pipeline* operator()(page& picture) const;

private:
    [[nodiscard]] const any_pipeline* pipeline_for(const page& picture) const;
    void fit_tones(page& picture) const;
    void fit_pnm_channels(page& picture, unsigned channels) const;

    const output_format* format_;
    const any_pipeline* requested_;
    read_settings reading_;
    bool encoding_;
    bool exact_flag_;
};

} // namespace pelpipe::cli
