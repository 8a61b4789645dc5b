#include "exif.hpp"

#include "base/tiff_directory.hpp"
#include "base/tiff_tags.hpp"

#include <utility>

namespace pelpipe::cli {
namespace {

resolution exif_resolution(const tiff_directory& exif) {
    const std::uint64_t unit = exif[TIFFTAG_RESOLUTIONUNIT].whole();
    const double scale = unit == RESUNIT_CENTIMETER ? 2.54 : 1;
    const double x = exif[TIFFTAG_XRESOLUTION].real();
    const double y = exif[TIFFTAG_YRESOLUTION].size() != 0 ? exif[TIFFTAG_YRESOLUTION].real() : x;
    const resolution stated{scale * x, scale * y, unit != RESUNIT_NONE};
    return stated.known() && (stated.per_inch || x != y) ? stated : resolution{};
}

} // namespace

void apply_exif(page& stored, byte_span exif, const limits& allowed) {
    const std::optional<tiff_directory> first =
        read_tiff_directory(exif, first_tiff_directory(exif));
    if (!first) {
        stored.report(finding::loss, "the Exif data cannot be read, and is left out");
        return;
    }
    const resolution density = exif_resolution(*first);
    if (!stored.resolution.known() || (density.known() && !stored.resolution.per_inch)) {
        stored.resolution = density;
    }
    sorted_tags tags = sort_tags(*first);
    // The second directory holds a thumbnail.
    if (!tags.left_out.empty() || !tags.cut.empty() || first->next != 0) {
        stored.report(finding::loss, "Exif data is left out");
    }
    attach_tags(stored, std::move(tags.kept));
    const auto direction = static_cast<std::uint16_t>((*first)[TIFFTAG_ORIENTATION].whole());
    turn_upright(stored, to_orientation(direction), allowed);
}

} // namespace pelpipe::cli
