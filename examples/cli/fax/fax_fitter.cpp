#include "fax_fitter.hpp"
#include "darkness.hpp"
#include "two_level.hpp"

#include "base/adjuster.hpp"
#include "base/failure.hpp"
#include "base/tiff_tags.hpp"

#include <pelpipe/filters/ordered_dither.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace pelpipe::cli {
namespace {

// T.4, section 2, in the figures of RFC 3949. Every fax machine takes these.
constexpr std::size_t fax_width = 1728;
constexpr double pels_an_inch = 204;
constexpr double standard_rows_an_inch = 98;
constexpr double fine_rows_an_inch = 196;

/// Takes in the other figures that RFC 3949 gives for the same thing, such as 200 and 80 a cm.
bool is_about(double stated, double nominal) { return std::abs(stated / nominal - 1) < 0.025; }

/// The rows an inch of a page that has a fax's width and resolution already.
std::optional<double> fax_rows_an_inch(const page& picture, double wanted) {
    const resolution& density = picture.resolution;
    if (picture.size().width != fax_width) {
        return std::nullopt;
    }
    if (!density.known()) {
        // A bare stream or a PBM file. B4, the longest paper of T.30, has 1404 standard rows.
        constexpr std::size_t most_standard_rows = 1500;
        const bool fine = picture.size().height > most_standard_rows;
        return picture.bilevel() ? std::optional{fine ? fine_rows_an_inch : wanted} : std::nullopt;
    }
    for (const double rows : {standard_rows_an_inch, fine_rows_an_inch, 2 * fine_rows_an_inch}) {
        if (density.per_inch && is_about(density.x, pels_an_inch) && is_about(density.y, rows)) {
            return rows;
        }
    }
    return std::nullopt;
}

struct inches {
    double across;
    double down;
};

/// Where the page states no size, a pel is as wide as a fax's.
inches size_in_inches(const page& picture) {
    const resolution density =
        picture.resolution.known() ? picture.resolution : resolution{1, 1, false};
    const double scale = density.per_inch ? 1 : pels_an_inch / density.x;
    return {static_cast<double>(picture.size().width) / (density.x * scale),
            static_cast<double>(picture.size().height) / (density.y * scale)};
}

bool is_landscape(inches size) {
    constexpr double still_square = 1.01;
    return size.across > still_square * size.down;
}

/// Too many for the limits stay too many.
std::size_t whole_pels(double pels) {
    return static_cast<std::size_t>(std::llround(std::clamp(pels, 1.0, max_side + 1.0)));
}

/// The page fills the width, with two exceptions. A narrow strip is not enlarged to more than a
/// metre. A page of A4's shape would be a little longer than A4, and HylaFAX would scale it again.
extent fitted_size(inches size, double rows_an_inch) {
    constexpr double metre = 1000 / 25.4;
    constexpr double a4_length = 297 / 25.4;
    constexpr double nearly_a4 = 1.05 * a4_length;
    double scale =
        std::min(fax_width / pels_an_inch / size.across, std::max(metre / size.down, 1.0));
    if (size.down * scale <= nearly_a4) {
        scale = std::min(scale, std::floor(a4_length * rows_an_inch) / rows_an_inch / size.down);
    }
    return {whole_pels(size.across * scale * pels_an_inch),
            whole_pels(size.down * scale * rows_an_inch)};
}

bilevel_image centred_in_fax_width(bilevel_image pels) {
    if (pels.width() == fax_width) {
        return pels;
    }
    bilevel_image wide{extent{fax_width, pels.height()}};
    const std::size_t margin_bytes = (fax_width - pels.width()) / 16;
    copy_pels(pels, mutable_bilevel_view{wide.data() + margin_bytes, pels.size(), wide.stride()});
    return wide;
}

/// These describe the pels as they were.
void drop_outdated_tags(page& picture) {
    std::vector<std::string> names;
    std::erase_if(picture.tags, [&](const metadata::value_type& field) {
        const std::uint16_t number = field.first;
        const bool outdated = is_fax_codec_tag(number) || number == tag::icc_profile ||
                              number == TIFFTAG_XPOSITION || number == TIFFTAG_YPOSITION ||
                              number == TIFFTAG_THRESHHOLDING || number == TIFFTAG_FAXRECVPARAMS ||
                              number == TIFFTAG_FAXDCS;
        if (outdated) {
            names.push_back(tag_name(number));
        }
        return outdated;
    });
    if (!names.empty()) {
        picture.report(finding::tones, tags_left_out(names) + " of a page that is redrawn");
    }
}

} // namespace

fax_fitter::fax_fitter(fax_mode mode, const std::optional<std::string>& dither,
                       const limits& allowed)
    : density_{pels_an_inch, mode == fax_mode::fine ? fine_rows_an_inch : standard_rows_an_inch},
      allowed_(allowed) {
    if (dither) {
        matrix_ = load_dither_matrix(*dither);
    }
}

void fax_fitter::operator()(page& picture) const {
    reduce_to_gray(picture);
    // TIFF-F counts a file's pages from 0, as the writer does for a page with no number.
    picture.tags.erase(tag::page_number);
    extent size = picture.size();
    if (const std::optional<double> rows = fax_rows_an_inch(picture, density_.y)) {
        size.height = whole_pels(static_cast<double>(size.height) * density_.y / *rows);
        if (!picture.resolution.known()) {
            picture.report(finding::note,
                           "a page of 1728 pels with no resolution is taken as 204x" +
                               brief(*rows) + "; --dpi gives another");
        }
    } else {
        if (is_landscape(size_in_inches(picture))) {
            turn_upright(picture, orientation::left_bottom, allowed_);
            picture.report(finding::note, "a landscape page is turned, with its top to the left");
        }
        size = fitted_size(size_in_inches(picture), density_.y);
    }
    if (size != picture.size() || !picture.bilevel()) {
        check(allowed_.check({fax_width, size.height}, 8 * sizeof(float)));
        picture.image = scaled(picture, size);
        drop_outdated_tags(picture);
    }
    picture.image = centred_in_fax_width(std::get<bilevel_image>(std::move(picture.image)));
    picture.resolution = density_;
}

bilevel_image fax_fitter::scaled(const page& picture, extent size) const {
    if (picture.bilevel()) {
        return scaled_two_level(std::get<bilevel_image>(picture.image), size);
    }
    const gray_view gray = std::get<gray_image>(picture.image);
    return matrix_ ? ordered_dither(as_gray(scaled_darkness(gray, size)), *matrix_)
                   : scaled_two_level(gray, size);
}

} // namespace pelpipe::cli
