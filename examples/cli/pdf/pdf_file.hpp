#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <memory>
#include <string>
#include <vector>

/// PDF files of one picture a page, through qpdf. This folder is C++17 and includes none of the
/// library, because Clang cannot compile the headers of qpdf 11 as C++20. Failures are thrown as
/// `std::runtime_error`.
namespace pelpipe::cli {

enum class pdf_filter : std::uint8_t { none, ccitt, jbig2 };

/// The DecodeParms of CCITT data, with PDF's defaults.
struct pdf_ccitt_entries {
    int k = 0;
    std::size_t columns = 1728;
    bool end_of_line = false;
    bool encoded_byte_align = false;
    bool end_of_block = true;
    bool black_is_1 = false;
};

/// A gray or two-level picture that is all of a page.
struct pdf_picture {
    std::size_t width = 0;
    std::size_t height = 0;
    unsigned bits = 1;
    double x_dpi = 72; ///< Along the stored rows.
    double y_dpi = 72;
    pdf_filter filter = pdf_filter::none; ///< With none, the data is the samples.
    pdf_ccitt_entries ccitt;
    std::vector<std::uint8_t> data;

    // Only reading sets these.
    bool inverted = false;          ///< A sample of 0 is white.
    unsigned orientation = 1;       ///< As in TIFF.
    bool among_other_marks = false; ///< The page also draws text or lines.
};

class pdf_input {
public:
    /// The bytes must outlive it.
    pdf_input(const std::uint8_t* bytes, std::size_t size);

    [[nodiscard]] std::size_t page_count() const;
    /// What qpdf had to repair to find the pages, if anything.
    [[nodiscard]] std::string damage() const;
    /// `admit` sees the picture before its data is read, and throws to refuse it.
    pdf_picture picture(std::size_t index, const std::function<void(const pdf_picture&)>& admit);

private:
    struct state;
    std::shared_ptr<state> state_;
};

class pdf_output {
public:
    /// The pictures' data waits in `spool`, since qpdf writes nothing until it has every page.
    explicit pdf_output(std::FILE* spool);

    void add_page(const pdf_picture& picture);
    void write(std::FILE* file, const std::string& name);

private:
    struct state;
    std::shared_ptr<state> state_;
};

} // namespace pelpipe::cli
