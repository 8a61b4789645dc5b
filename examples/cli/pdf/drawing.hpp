#pragma once

#include "findings.hpp"
#include "image_object.hpp"
#include "leftovers.hpp"
#include "optional_content.hpp"
#include "sheet.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace pelpipe::cli::pdf {

/// Paint that is no picture.
struct mark {
    enum kind : std::uint8_t { text, fill, stroke, shading };

    kind what = fill;
    box bounds;                      ///< After clipping.
    std::optional<pdf_rgb> colour;   ///< If it is one, and known.
    bool solid = false;              ///< It hides all that is within its bounds.
    std::size_t pictures_before = 0; ///< Those that were drawn earlier.
};

struct drawn_picture {
    image_object image;
    placement placed;
    std::optional<pdf_rgb> ink; ///< For an image mask.
    bool plain = true;          ///< No effect or clip lets what is beneath show through it.
};

/// What some content paints within its page, in order.
struct drawing {
    std::vector<drawn_picture> pictures;
    std::vector<mark> marks;
    bool hides_picture = false; ///< There is also a picture of which nothing shows.
    finding_list findings;
};

/// A page that is being read, and the work that it may still take. The bounds are far above what
/// any scan needs. They stop content that inflates, or forms that draw each other many times over.
struct page_context {
    const sheet& page;
    const optional_content& layers;
    used_pictures& pictures;
    std::uint64_t bytes_left = std::uint64_t{1} << 27;
    std::uint64_t operands_left = std::uint64_t{1} << 22;
};

/// Follows a page's content, and the forms in it.
drawing trace_page(const object& page, page_context& context);

/// Follows one form, from the space that `to_points` maps to the page.
drawing trace_form(const object& form, const QPDFMatrix& to_points, page_context& context);

/// The colour that an image mask is taken in. It is reported if that is not the true one.
pdf_rgb stencil_ink(const drawn_picture& stencil, finding_list& findings);

/// For text and other marks that are there, but do not show.
void report_hidden(const mark& hidden, finding_list& findings);

} // namespace pelpipe::cli::pdf
