#pragma once

#include "base/console.hpp"
#include "base/page.hpp"
#include "base/thread_pool.hpp"
#include "settings.hpp"

#include <pelpipe/core/plane.hpp>

namespace pelpipe::cli {

/// What every command is run with.
struct invocation {
    const settings& wanted;
    console& user;
    thread_pool& pool;
};

void run_list(const invocation& run);

/// `encode`, `decode`, `dither` and `segment`: each turns the pages of IN into those of OUT.
void run_convert(const invocation& run);

void run_compare(const invocation& run);
void run_info(const invocation& run);
void run_shrink(const invocation& run);

/// The class of each pel as a picture: black 0, gray 128 and white 255.
gray_image segment_picture(gray_view picture, const vote_settings& vote);

/// Makes the page one of its layers, at that layer's own resolution.
void show_layer(page& picture, layer_kind kind, int quality, const limits& allowed);

} // namespace pelpipe::cli
