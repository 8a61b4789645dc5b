#pragma once

#include "pdf_image.hpp"

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

/// PDF files of scanned pages, through qpdf. This folder is C++17 and includes none of the
/// library, because Clang cannot compile the headers of qpdf 11 as C++20. Failures are thrown as
/// `std::runtime_error`.
namespace pelpipe::cli {

/// A rectangle of pels, from the top left.
struct pdf_window {
    std::size_t x = 0;
    std::size_t y = 0;
    std::size_t width = 0;
    std::size_t height = 0;
};

/// An image's part in a page's picture.
struct pdf_tile {
    pdf_image image;
    unsigned orientation = 1; ///< As in TIFF.
    pdf_window shown;         ///< Of the image, once it is upright.
    std::size_t x = 0;        ///< Where that goes in the page's picture.
    std::size_t y = 0;
};

/// Where a layer's pels lie along the page's rows or columns, in the page's pels.
struct pdf_span {
    double start = 0; ///< It and the length are whole, and may reach far beyond the page.
    double length = 0;
};

/// Paint that lies over all earlier layers of its page.
struct pdf_layer {
    std::optional<pdf_image> image; ///< Without it, the paint is `colour`.
    pdf_rgb colour = pdf_black;
    std::optional<pdf_image> mask; ///< Black where the paint shows. It may have any size.
    bool interpolated = false;     ///< The image asks to be smoothed as it is enlarged.
    unsigned orientation = 1;      ///< As in TIFF.
    pdf_span across;
    pdf_span down;
    pdf_window shown; ///< Of the page.
};

/// What a page shows, as one picture.
struct pdf_page {
    std::size_t width = 0;
    std::size_t height = 0;
    double x_dpi = 0;
    double y_dpi = 0;
    std::vector<pdf_tile> tiles; ///< They fill the picture. Most pages have one, a blank one none.
    std::vector<pdf_layer> layers; ///< In place of tiles: they are laid on white, in order.
    std::vector<finding> findings;
};

struct wrong_pdf_password : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Where the PDF header is, if the bytes are a PDF file with something before it.
std::optional<std::size_t> find_pdf_header(std::string_view bytes);

class pdf_input {
public:
    /// The bytes must outlive it.
    explicit pdf_input(std::string_view bytes);

    [[nodiscard]] std::size_t page_count() const;
    /// What concerns the whole file.
    [[nodiscard]] const std::vector<finding>& findings() const;
    /// Throws if the page is no scan. Each page is to be read once: the last to be read also
    /// names the pictures that none has drawn.
    pdf_page page(std::size_t index, const pdf_limits& allowed);

private:
    struct state;
    std::shared_ptr<state> state_;
};

/// A picture, to be written as all of a page.
struct pdf_picture {
    std::size_t width = 0;
    std::size_t height = 0;
    unsigned bits = 1;
    unsigned components = 1;  ///< Gray, RGB or CMYK.
    unsigned orientation = 1; ///< As in TIFF. The resolution is that of the upright picture.
    double x_dpi = 72;
    double y_dpi = 72;
    pdf_filter filter = pdf_filter::none; ///< With none, the data is the samples.
    pdf_ccitt_entries ccitt;
    std::optional<bool> jpeg_transform;
    bool as_in_png = false; ///< With no filter: the samples are predicted and deflated already.
    bool deflated = false;  ///< With JPEG: the data has been deflated as well.
    std::vector<std::uint8_t> data;
    std::vector<std::uint8_t> alpha; ///< Coded as `data` is. It may be empty, as may the next two.
    std::vector<double> decode;
    std::string profile;
    unsigned scaled_from = 0;
    /// If any. Pictures that follow each other with the same ones share a stream.
    std::shared_ptr<const std::vector<std::uint8_t>> jbig2_globals;
};

/// What a page of mixed raster content has besides its mask. All layers start at the top left, and
/// those whose size is rounded up overhang the page.
struct pdf_colour_layers {
    std::size_t width = 0; ///< Of the page.
    std::size_t height = 0;
    pdf_picture background;
    std::size_t background_columns = 0; ///< How many of the page's pels it covers.
    std::size_t background_rows = 0;
    /// It covers what the mask does. With neither it nor a colour, the mask is left out.
    std::optional<pdf_picture> ink;
    std::optional<pdf_rgb> ink_colour;
};

class pdf_output {
public:
    /// The last decimal place of the sizes that are written. A picture lies this far inside its
    /// page, since Poppler spreads it over every pel that it touches, even at an edge, and blurs
    /// it.
    static constexpr double inset = 1e-4;

    /// The pictures' data waits in `spool`, since qpdf writes nothing until it has every page.
    explicit pdf_output(std::FILE* spool);

    void add_page(const pdf_picture& picture);
    /// The ink shows where `mask` is black. The page has the resolution of `mask`.
    void add_page(const pdf_picture& mask, const pdf_colour_layers& layers);
    void write(std::FILE* file, const std::string& name);

private:
    struct state;
    std::shared_ptr<state> state_;
};

} // namespace pelpipe::cli
