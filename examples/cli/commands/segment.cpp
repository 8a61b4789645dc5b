#include "commands.hpp"

#include <pelpipe/segmenters/picture_regions.hpp>
#include <pelpipe/segmenters/window_vote.hpp>

namespace pelpipe::cli {

gray_image segment_picture(gray_view picture, const vote_settings& vote) {
    if (!vote.window && !vote.dark && !vote.light) {
        return picture_regions::classify(picture).picture();
    }
    window_vote<9> segmenter;
    segmenter.window = vote.window ? extent{*vote.window, *vote.window} : segmenter.window;
    segmenter.dark = vote.dark.value_or(segmenter.dark);
    segmenter.light = vote.light.value_or(segmenter.light);
    return segmenter.classify(picture).picture();
}

} // namespace pelpipe::cli
