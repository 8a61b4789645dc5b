#include "base/failure.hpp"
#include "write/writer.hpp"

#include <qpdf/Pipeline.hh>
#include <qpdf/QPDF.hh>
#include <qpdf/QPDFWriter.hh>

#include <algorithm>
#include <cmath>
#include <utility>

namespace pelpipe::cli {
namespace {

/// A page's picture as PDF holds it.
struct pdf_image {
    extent size;
    int bits = 1;
    std::string filter = "null"; ///< With none, qpdf deflates the data.
    std::string parameters = "null";
    std::vector<std::uint8_t> data;
};

std::string fax_parameters(extent size, const fax_format& format) {
    return "<< /K " + std::to_string(format.k) + " /Columns " + std::to_string(size.width) +
           " /Rows " + std::to_string(size.height) +
           (format.end_of_line ? " /EndOfLine true" : "") +
           (format.end_of_block ? "" : " /EndOfBlock false") +
           (format.alignment == fax_alignment::byte ? " /EncodedByteAlign true" : "") + " >>";
}

/// A side in points. Unless it is whole it falls a hair short, since a renderer at the page's own
/// resolution rounds its product up, and would add a pel.
double points(std::size_t pels, double dpi) {
    const double exact = static_cast<double>(pels) * 72 / dpi;
    return exact == std::floor(exact) ? exact
                                      : std::max(std::floor((exact * 1e4) - 0.01), 10.0) / 1e4;
}

/// With no resolution, a pel is a point wide.
resolution physical(resolution density) {
    if (!density.known()) {
        return {72, 72};
    }
    return density.per_inch ? density : resolution{72, 72 * density.y / density.x};
}

class pdf_page_writer : public page_writer {
public:
    explicit pdf_page_writer(const write_context& to) : to_(to) { pdf_.emptyPDF(); }

    ordered_step prepare(page picture, const any_pipeline* chain) override {
        pdf_image image;
        image.size = picture.size();
        if (chain == nullptr) {
            const auto pels = std::get<gray_image>(picture.image).pels();
            image.bits = 8;
            image.data.assign(pels.begin(), pels.end());
        } else if (chain->format) {
            const fax_format format = with_flags(*chain->format, to_.wanted.stream);
            image.filter = "/CCITTFaxDecode";
            image.parameters = fax_parameters(image.size, format);
            image.data = fax_bytes(std::get<bilevel_image>(picture.image), format);
        }
        return [this, image = std::move(image), density = physical(picture.resolution)] {
            add_page(image, density);
        };
    }

    void finish() override {
        QPDFWriter writer{pdf_, to_.wanted.path.c_str(), to_.file.stream(), false};
        writer.setMinimumPDFVersion("1.4");
        writer.setDecodeLevel(qpdf_dl_none);
        writer.setDeterministicID(true);
        writer.write();
    }

private:
    /// The data waits on disk, since qpdf writes nothing until it has every page.
    QPDFObjectHandle image_object(const pdf_image& image) {
        const off_t start = ftello(spool_.get());
        const std::size_t size = image.data.size();
        if (std::fwrite(image.data.data(), 1, size, spool_.get()) != size) {
            throw_system_failure("cannot write a temporary file");
        }
        const auto provide = [this, start, size](Pipeline* out) {
            std::vector<unsigned char> data(size);
            if (fseeko(spool_.get(), start, SEEK_SET) != 0 ||
                std::fread(data.data(), 1, size, spool_.get()) != size) {
                throw_system_failure("cannot read a temporary file");
            }
            out->write(data.data(), size);
            out->finish();
        };
        QPDFObjectHandle object = QPDFObjectHandle::newStream(&pdf_);
        object.replaceDict(QPDFObjectHandle::parse(
            "<< /Type /XObject /Subtype /Image /ColorSpace /DeviceGray /BitsPerComponent " +
            std::to_string(image.bits) + " /Width " + std::to_string(image.size.width) +
            " /Height " + std::to_string(image.size.height) + " >>"));
        object.replaceStreamData(std::function<void(Pipeline*)>{provide},
                                 QPDFObjectHandle::parse(image.filter),
                                 QPDFObjectHandle::parse(image.parameters));
        return object;
    }

    void add_page(const pdf_image& image, const resolution& density) {
        const double width = points(image.size.width, density.x);
        const double height = points(image.size.height, density.y);
        // Poppler spreads a picture over every pel that it touches, even at an edge, and blurs it.
        constexpr double inset = 1e-4;
        const std::string drawing = "q " + fixed(width - (2 * inset), 4) + " 0 0 " +
                                    fixed(height - (2 * inset), 4) + " " + fixed(inset, 4) + " " +
                                    fixed(inset, 4) + " cm /Im0 Do Q\n";
        QPDFObjectHandle sheet =
            QPDFObjectHandle::parse("<< /Type /Page /MediaBox [0 0 " + fixed(width, 4) + " " +
                                    fixed(height, 4) + "] /Resources << /XObject << >> >> >>");
        sheet.getKey("/Resources").getKey("/XObject").replaceKey("/Im0", image_object(image));
        sheet.replaceKey("/Contents", QPDFObjectHandle::newStream(&pdf_, drawing));
        pdf_.addPage(pdf_.makeIndirectObject(sheet), false);
    }

    write_context to_;
    file_handle spool_ = spool_file();
    QPDF pdf_;
};

} // namespace

std::unique_ptr<page_writer> make_pdf_writer(const write_context& to) {
    return std::make_unique<pdf_page_writer>(to);
}

} // namespace pelpipe::cli
