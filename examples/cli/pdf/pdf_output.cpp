#include "pdf_file.hpp"

#include <qpdf/Pipeline.hh>
#include <qpdf/QPDF.hh>
#include <qpdf/QPDFWriter.hh>
#include <qpdf/QUtil.hh>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace pelpipe::cli {
namespace {

std::string decimal(double value) { return QUtil::double_to_string(value, 4); }

/// The longest side that viewers take, in the page's units (ISO 32000-1, annex C).
constexpr double longest_side = 14400;

double points(std::size_t pels, double dpi) { return static_cast<double>(pels) * 72 / dpi; }

/// A side as it is written. Unless it is whole it falls a hair short, since a renderer at the
/// page's own resolution rounds its product up, and would add a pel.
double written_side(double exact) {
    return exact == std::floor(exact) ? exact
                                      : std::max(std::floor((exact * 1e4) - 0.01), 10.0) / 1e4;
}

/// With no filter, qpdf deflates the data.
std::string filter_of(const pdf_picture& picture) {
    if (picture.filter == pdf_filter::none) {
        return picture.as_in_png ? "/FlateDecode" : "null";
    }
    if (picture.filter == pdf_filter::jpeg) {
        return picture.deflated ? "[/FlateDecode /DCTDecode]" : "/DCTDecode";
    }
    return picture.filter == pdf_filter::ccitt ? "/CCITTFaxDecode" : "/JBIG2Decode";
}

std::string parameters_of(const pdf_picture& picture, unsigned components) {
    if (picture.as_in_png) {
        return "<< /Predictor 15 /Columns " + std::to_string(picture.width) + " /Colors " +
               std::to_string(components) + " /BitsPerComponent " + std::to_string(picture.bits) +
               " >>";
    }
    if (picture.jpeg_transform) {
        return *picture.jpeg_transform ? "<< /ColorTransform 1 >>" : "<< /ColorTransform 0 >>";
    }
    if (picture.filter != pdf_filter::ccitt) {
        return "null";
    }
    const pdf_ccitt_entries& ccitt = picture.ccitt;
    return "<< /K " + std::to_string(ccitt.k) + " /Columns " + std::to_string(ccitt.columns) +
           " /Rows " + std::to_string(picture.height) +
           (ccitt.end_of_line ? " /EndOfLine true" : "") +
           (ccitt.encoded_byte_align ? " /EncodedByteAlign true" : "") +
           (ccitt.end_of_block ? "" : " /EndOfBlock false") +
           (ccitt.black_is_1 ? " /BlackIs1 true" : "") + " >>";
}

/// Appends the data to the spool, and returns what fetches it again.
std::function<void(Pipeline*)> set_aside(const std::vector<std::uint8_t>& data, std::FILE* spool) {
    const qpdf_offset_t start = QUtil::tell(spool);
    if (std::fwrite(data.data(), 1, data.size(), spool) != data.size()) {
        QUtil::throw_system_error("cannot write a temporary file");
    }
    return [spool, start, size = data.size()](Pipeline* out) {
        std::vector<unsigned char> kept(size);
        if (QUtil::seek(spool, start, SEEK_SET) != 0 ||
            std::fread(kept.data(), 1, size, spool) != size) {
            QUtil::throw_system_error("cannot read a temporary file");
        }
        out->write(kept.data(), size);
        out->finish();
    };
}

std::string device_space_of(unsigned components) {
    if (components == 1) {
        return "/DeviceGray";
    }
    return components == 3 ? "/DeviceRGB" : "/DeviceCMYK";
}

bool is_turned(const pdf_picture& picture) { return picture.orientation > 4; }

/// The matrix that shows the picture upright, just inside a page of this size.
std::string placement(const pdf_picture& picture, double width, double height) {
    // In each four orientations, the first pel goes clockwise round the corners from the top left.
    const unsigned corner = (picture.orientation - 1) % 4;
    // Where a corner of the stored picture goes, in sides of the page. PDF counts upwards.
    const auto place = [&](int right, int up) {
        const int across = is_turned(picture) ? 1 - up : right;
        const int down = is_turned(picture) ? right : 1 - up;
        return std::array{corner == 1 || corner == 2 ? 1 - across : across,
                          corner >= 2 ? down : 1 - down};
    };
    const std::array sides{width - (2 * pdf_output::inset), height - (2 * pdf_output::inset)};
    const std::array origin = place(0, 0);
    std::string matrix;
    for (const std::array<int, 2>& end : {place(1, 0), place(0, 1)}) {
        matrix += decimal((end[0] - origin[0]) * sides[0]) + " " +
                  decimal((end[1] - origin[1]) * sides[1]) + " ";
    }
    return matrix + decimal(pdf_output::inset + (origin[0] * sides[0])) + " " +
           decimal(pdf_output::inset + (origin[1] * sides[1]));
}

/// A page's size as it is written.
struct written_size {
    written_size(double across, double down)
        : unit(std::ceil(std::max(across, down) / longest_side)),
          width(written_side(across / unit)), height(written_side(down / unit)) {}

    double unit; ///< In points.
    double width;
    double height;
};

/// The operation that maps an image to so many of the page's pels, from just inside its top left.
std::string from_top_left(std::size_t columns, std::size_t rows, const pdf_picture& mask,
                          const written_size& page) {
    constexpr double inset = pdf_output::inset;
    const double width = written_side(points(columns, mask.x_dpi) / page.unit);
    const double height = written_side(points(rows, mask.y_dpi) / page.unit);
    return decimal(width - (2 * inset)) + " 0 0 " + decimal(height - (2 * inset)) + " " +
           decimal(inset) + " " + decimal(page.height - height + inset) + " cm ";
}

std::string fill_colour_of(pdf_rgb colour) {
    const auto level = [&](std::size_t c) { return decimal(colour[c] / 255.0) + " "; };
    return colour[0] == colour[1] && colour[0] == colour[2]
               ? level(0) + "g "
               : level(0) + level(1) + level(2) + "rg ";
}

} // namespace

struct pdf_output::state {
    QPDF pdf;
    std::FILE* spool = nullptr;
    /// JBIG2 came with 1.4, samples of 16 bits with 1.5, and UserUnit with 1.6.
    std::string version = "1.4";
    std::map<std::string, QPDFObjectHandle> profiles; ///< Each is stored once.
    std::shared_ptr<const std::vector<std::uint8_t>> last_globals;
    QPDFObjectHandle globals_stream; ///< That of `last_globals`.

    QPDFObjectHandle parameters_with_globals(const pdf_picture& picture) {
        if (picture.jbig2_globals != last_globals) {
            last_globals = picture.jbig2_globals;
            globals_stream = QPDFObjectHandle::newStream(&pdf);
            globals_stream.replaceStreamData(set_aside(*last_globals, spool),
                                             QPDFObjectHandle::newNull(),
                                             QPDFObjectHandle::newNull());
            globals_stream.setFilterOnWrite(false); // Deflate would only add to it.
        }
        return QPDFObjectHandle::newDictionary({{"/JBIG2Globals", globals_stream}});
    }

    QPDFObjectHandle image_of(const pdf_picture& picture, const std::vector<std::uint8_t>& data,
                              unsigned components) {
        QPDFObjectHandle image = QPDFObjectHandle::newStream(&pdf);
        image.replaceDict(QPDFObjectHandle::parse(
            "<< /Type /XObject /Subtype /Image /ColorSpace " + device_space_of(components) +
            " /BitsPerComponent " + std::to_string(picture.bits) + " /Width " +
            std::to_string(picture.width) + " /Height " + std::to_string(picture.height) + " >>"));
        image.replaceStreamData(set_aside(data, spool), QPDFObjectHandle::parse(filter_of(picture)),
                                picture.jbig2_globals
                                    ? parameters_with_globals(picture)
                                    : QPDFObjectHandle::parse(parameters_of(picture, components)));
        return image;
    }

    void describe_colours(const pdf_picture& picture, QPDFObjectHandle entries) {
        if (!picture.profile.empty()) {
            const auto [stored, is_new] = profiles.try_emplace(picture.profile);
            if (is_new) {
                stored->second = QPDFObjectHandle::newStream(&pdf, picture.profile);
                stored->second.getDict().replaceKey(
                    "/N", QPDFObjectHandle::newInteger(picture.components));
            }
            QPDFObjectHandle space = QPDFObjectHandle::parse("[/ICCBased]");
            space.appendItem(stored->second);
            entries.replaceKey("/ColorSpace", space);
        }
        if (!picture.decode.empty()) {
            QPDFObjectHandle ranges = QPDFObjectHandle::newArray();
            for (const double end : picture.decode) {
                ranges.appendItem(QPDFObjectHandle::newReal(end));
            }
            entries.replaceKey("/Decode", ranges);
        }
        if (!picture.alpha.empty()) {
            entries.replaceKey("/SMask", image_of(picture, picture.alpha, 1));
        }
        if (picture.scaled_from != 0) {
            entries.replaceKey(pdf_maxval_key, QPDFObjectHandle::newInteger(picture.scaled_from));
        }
        if (picture.bits == 16) {
            version = std::max<std::string>(version, "1.5");
        }
    }

    QPDFObjectHandle stencil_of(const pdf_picture& mask) {
        QPDFObjectHandle stencil = image_of(mask, mask.data, 1);
        stencil.getDict().removeKey("/ColorSpace");
        stencil.getDict().replaceKey("/ImageMask", QPDFObjectHandle::newBool(true));
        return stencil;
    }

    QPDFObjectHandle colour_layer_of(const pdf_picture& layer) {
        QPDFObjectHandle image = image_of(layer, layer.data, layer.components);
        describe_colours(layer, image.getDict());
        image.getDict().replaceKey("/Interpolate", QPDFObjectHandle::newBool(true));
        return image;
    }

    void add_sheet(const written_size& size, const std::string& drawing,
                   const std::map<std::string, QPDFObjectHandle>& images) {
        QPDFObjectHandle sheet =
            QPDFObjectHandle::parse("<< /Type /Page /MediaBox [0 0 " + decimal(size.width) + " " +
                                    decimal(size.height) + "] /Resources << >> >>");
        sheet.getKey("/Resources").replaceKey("/XObject", QPDFObjectHandle::newDictionary(images));
        sheet.replaceKey("/Contents", QPDFObjectHandle::newStream(&pdf, drawing));
        if (size.unit > 1) {
            sheet.replaceKey("/UserUnit", QPDFObjectHandle::newInteger(std::llround(size.unit)));
            version = "1.6";
        }
        pdf.addPage(pdf.makeIndirectObject(sheet), false);
    }
};

pdf_output::pdf_output(std::FILE* spool) : state_(std::make_shared<state>()) {
    state_->pdf.emptyPDF();
    state_->spool = spool;
}

void pdf_output::add_page(const pdf_picture& picture) {
    QPDFObjectHandle image = state_->image_of(picture, picture.data, picture.components);
    state_->describe_colours(picture, image.getDict());
    const written_size size{
        points(is_turned(picture) ? picture.height : picture.width, picture.x_dpi),
        points(is_turned(picture) ? picture.width : picture.height, picture.y_dpi)};
    state_->add_sheet(size, "q " + placement(picture, size.width, size.height) + " cm /Im0 Do Q\n",
                      {{"/Im0", image}});
}

void pdf_output::add_page(const pdf_picture& mask, const pdf_colour_layers& layers) {
    const written_size size{points(layers.width, mask.x_dpi), points(layers.height, mask.y_dpi)};
    const std::size_t columns = layers.background_columns;
    const std::size_t rows = layers.background_rows;
    std::map<std::string, QPDFObjectHandle> images;
    images["/B"] = state_->colour_layer_of(layers.background);
    std::string drawing = "q " + from_top_left(columns, rows, mask, size) + "/B Do Q\n";
    const std::string draw_ink = from_top_left(mask.width, mask.height, mask, size) + "/I Do Q\n";
    if (layers.ink) {
        images["/I"] = state_->colour_layer_of(*layers.ink);
        images["/I"].getDict().replaceKey("/Mask", state_->stencil_of(mask));
        drawing += "q " + draw_ink;
    } else if (layers.ink_colour) {
        images["/I"] = state_->stencil_of(mask);
        drawing += "q " + fill_colour_of(*layers.ink_colour) + draw_ink;
    } else {
        const std::string pels = "[" + std::to_string(columns) + " " + std::to_string(rows) + "]";
        images["/B"].getDict().replaceKey(pdf_pels_key, QPDFObjectHandle::parse(pels));
    }
    state_->add_sheet(size, drawing, images);
}

void pdf_output::write(std::FILE* file, const std::string& name) {
    QPDFWriter writer{state_->pdf, name.c_str(), file, false};
    writer.setMinimumPDFVersion(state_->version);
    writer.setDecodeLevel(qpdf_dl_none);
    if (state_->last_globals) {
        // Pages of symbols are so small that their dictionaries count. This makes the file PDF 1.5.
        writer.setObjectStreamMode(qpdf_o_generate);
    }
    writer.setDeterministicID(true);
    writer.write();
}

} // namespace pelpipe::cli
