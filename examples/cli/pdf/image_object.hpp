#pragma once

#include "object.hpp"
#include "pdf_image.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace pelpipe::cli::pdf {

/// An image XObject, or an inline image.
struct image_object {
    object entries;   ///< The stream, or an inline image's dictionary with its keys in full.
    object resources; ///< Where the name of its colour space is looked up.
    std::vector<std::uint8_t> inline_data;

    /// Whether it is an image mask, which has no colours of its own.
    [[nodiscard]] bool is_stencil() const { return entries["/ImageMask"].flag(); }
};

/// The colours where an image mask paints, and where it does not.
struct stencil_colours {
    pdf_rgb ink = pdf_black;
    pdf_rgb paper = pdf_white;
};

/// All but the data. It throws, with the reason, if the image is of a kind that is not read.
pdf_image describe_image(const image_object& source, const stencil_colours& colours = {});

/// The same with the data, once `allowed` has passed its size. Any SMask or Mask is not applied.
pdf_image read_image(const image_object& source, const pdf_limits& allowed,
                     const stencil_colours& colours = {});

/// Counts the memory of a page's images, since clips can make a small page of many large ones.
class image_budget {
public:
    explicit image_budget(const pdf_limits& allowed) : left_(allowed.max_page_bytes) {}

    /// Throws once they are together larger than a page may be.
    void spend(const pdf_image& image);

private:
    std::uint64_t left_;
};

/// The size and the data of a picture of one component, with no regard to its colours.
pdf_image read_bare_samples(const object& stream, const pdf_limits& allowed);

/// The ICC profile of an image that `has_profile`. It is empty if it cannot be read.
std::string read_profile(const image_object& source);

} // namespace pelpipe::cli::pdf
