#pragma once

#include <pelpipe/presets/archive.hpp>
#include <pelpipe/presets/ccitt.hpp>
#include <pelpipe/presets/gharavi.hpp>
#include <pelpipe/presets/jbig2.hpp>
#include <pelpipe/presets/johnsen.hpp>
#include <pelpipe/presets/lossless.hpp>
#include <pelpipe/presets/mixed_raster.hpp>
#include <pelpipe/presets/mounts.hpp>
#include <pelpipe/presets/scan.hpp>
#include <pelpipe/presets/survey.hpp>

namespace pelpipe {

/// Every named pipeline whose `view_for` is `bilevel_view` or `gray_view`.
using all_presets =
    detail::joined_lists<ccitt_presets, mounts_presets, johnsen_presets, gharavi_presets,
                         survey_presets, jbig2_presets, archive_presets, scan_presets>::type;

/// The others, which take a `multichannel_view`. `+` joins the two lists.
using multichannel_presets = detail::joined_lists<lossless_presets, mixed_raster_presets>::type;

} // namespace pelpipe
