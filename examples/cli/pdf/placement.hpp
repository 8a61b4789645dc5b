#pragma once

#include <pelpipe/core/extent.hpp>
#include <pelpipe/io/orientation.hpp>
#include <pelpipe/io/resolution.hpp>

#include <qpdf/QPDFObjectHandle.hh>

namespace pelpipe::cli {

/// The one image that a PDF page draws, and how.
struct placed_image {
    QPDFObjectHandle stream;
    extent size;
    pelpipe::resolution resolution; ///< Along and across the stored rows.
    orientation direction = orientation::top_left;
    bool among_other_marks = false; ///< Text or lines are drawn too.
};

/// Throws a `failure` unless the page draws exactly one image.
placed_image find_image(const QPDFObjectHandle& sheet);

} // namespace pelpipe::cli
