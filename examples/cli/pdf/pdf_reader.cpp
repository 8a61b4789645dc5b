#include "placement.hpp"

#include "base/failure.hpp"
#include "read/reader.hpp"

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/coders/fax/container_parameters.hpp>

#include <qpdf/Pipeline.hh>
#include <qpdf/QPDF.hh>

#include <utility>

namespace pelpipe::cli {
namespace {

/// Keeps a stream's data up to a size, so that a small file cannot inflate without end.
class bounded_buffer : public Pipeline {
public:
    explicit bounded_buffer(std::uint64_t most) : Pipeline("image", nullptr), most_(most) {}

    void write(const unsigned char* data, std::size_t size) override {
        if (size > most_ - bytes.size()) {
            throw failure("a stream holds more data than its picture can");
        }
        bytes.insert(bytes.end(), data, data + size);
    }
    void finish() override {}

    std::vector<std::uint8_t> bytes;

private:
    std::uint64_t most_;
};

std::vector<std::uint8_t> stream_data(QPDFObjectHandle stream, qpdf_stream_decode_level_e level,
                                      std::uint64_t most) {
    bounded_buffer buffer{most};
    bool filtered = false;
    if (!stream.pipeStreamData(&buffer, &filtered, 0, level) ||
        (level != qpdf_dl_none && !filtered)) {
        throw failure(
            "the PDF page's picture is damaged, or is not CCITT, JBIG2 or plain gray data");
    }
    return std::move(buffer.bytes);
}

/// PDF lets an array of one stand for its element.
QPDFObjectHandle only_item(QPDFObjectHandle object) {
    return object.isArray() && object.getArrayNItems() == 1 ? object.getArrayItem(0) : object;
}

bool is_set(QPDFObjectHandle dictionary, const std::string& key, bool otherwise = false) {
    QPDFObjectHandle value = dictionary.getKeyIfDict(key);
    return value.isBool() ? value.getBoolValue() : otherwise;
}

/// Whether a sample of 0 is white. It fails unless the samples are shades of gray.
bool is_inverted(QPDFObjectHandle entries) {
    QPDFObjectHandle space = only_item(entries.getKey("/ColorSpace"));
    const bool gray = space.isArray()
                          ? space.getArrayItem(0).isNameAndEquals("/CalGray") ||
                                (space.getArrayItem(1).isStream() &&
                                 space.getArrayItem(0).isNameAndEquals("/ICCBased") &&
                                 space.getArrayItem(1).getDict().getKey("/N").getIntValue() == 1)
                          : space.isNameAndEquals("/DeviceGray") || is_set(entries, "/ImageMask");
    if (!gray) {
        throw failure(
            "the PDF page's picture is in colour or has a palette; pdfimages can extract it");
    }
    QPDFObjectHandle range = entries.getKey("/Decode");
    return range.isArray() &&
           range.getArrayItem(0).getNumericValue() > range.getArrayItem(1).getNumericValue();
}

stored_page pdf_fax_page(placed_image& placed, bool inverted, const read_context& file) {
    QPDFObjectHandle given = only_item(placed.stream.getDict().getKey("/DecodeParms"));
    pdf_fax_parameters pdf;
    if (QPDFObjectHandle k = given.getKeyIfDict("/K"); k.isInteger()) {
        pdf.k = k.getIntValueAsInt();
    }
    if (QPDFObjectHandle columns = given.getKeyIfDict("/Columns"); columns.isInteger()) {
        pdf.columns = columns.getUIntValueAsUInt();
    }
    pdf.rows = placed.size.height;
    pdf.end_of_line = is_set(given, "/EndOfLine");
    pdf.encoded_byte_align = is_set(given, "/EncodedByteAlign");
    pdf.end_of_block = is_set(given, "/EndOfBlock", true);
    pdf.black_is_1 = is_set(given, "/BlackIs1") == inverted;
    std::vector<std::uint8_t> coded = stream_data(placed.stream, qpdf_dl_none, file.bytes.size());
    return {.coding = fax_coding(pdf.format()) + ", " + counted(coded.size(), "byte"),
            .size = placed.size,
            .bits_per_pel = 1,
            .decode = [pdf, size = placed.size, coded = std::move(coded), &wanted = file.wanted] {
                decoded_fax fax =
                    checked(decode_fax(coded, pdf.size(), fax_options_for(pdf.format(), wanted)));
                if (size.width < fax.image.width()) {
                    fax.image =
                        bilevel_image{bilevel_view{fax.image.data(), size, fax.image.stride()}};
                }
                return page_from(std::move(fax));
            }};
}

stored_page pdf_sample_page(placed_image& placed, bool inverted, const limits& allowed) {
    QPDFObjectHandle depth = placed.stream.getDict().getKey("/BitsPerComponent");
    const unsigned bits = depth.isInteger() ? depth.getUIntValueAsUInt() : 1;
    if (bits != 1 && bits != 8) {
        throw failure("the PDF page's picture has neither 1 nor 8 bits a pel");
    }
    check(allowed.check(placed.size, bits));
    const std::uint64_t size =
        (((std::uint64_t{placed.size.width} * bits) + 7) / 8) * placed.size.height;
    std::vector<std::uint8_t> data = stream_data(placed.stream, qpdf_dl_specialized, 2 * size + 16);
    if (data.size() < size) {
        throw failure("the PDF page's picture is cut short");
    }
    if (inverted == (bits == 8)) {
        std::ranges::for_each(data,
                              [](std::uint8_t& byte) { byte = static_cast<std::uint8_t>(~byte); });
    }
    return already_decoded(std::to_string(bits) + "-bit gray",
                           bits == 8
                               ? page_from(gray_image{gray_view{data.data(), placed.size}})
                               : page_from(bilevel_image{bilevel_view{data.data(), placed.size}}));
}

stored_page stored_pdf_page(const QPDFObjectHandle& sheet, const read_context& file) {
    placed_image placed = find_image(sheet);
    if (placed.size.empty()) {
        throw failure("the PDF page's picture has no pels");
    }
    const bool inverted = is_inverted(placed.stream.getDict());
    QPDFObjectHandle filter = only_item(placed.stream.getDict().getKey("/Filter"));
    stored_page stored = filter.isNameAndEquals("/CCITTFaxDecode")
                             ? pdf_fax_page(placed, inverted, file)
                             : pdf_sample_page(placed, inverted, file.wanted.limits);
    stored.decode = [as_stored = std::move(stored.decode), density = placed.resolution,
                     direction = placed.direction, others = placed.among_other_marks,
                     allowed = file.wanted.limits] {
        page decoded = as_stored();
        decoded.resolution = density.known() ? density : resolution{};
        if (others) {
            decoded.notes.emplace_back(
                "only the picture is taken from a page that also has text or lines");
        }
        turn_upright(decoded, direction, allowed);
        return decoded;
    };
    return stored;
}

} // namespace

void read_pdf_file(const read_context& file) {
    QPDF pdf;
    pdf.setSuppressWarnings(true);
    pdf.processMemoryFile("PDF", reinterpret_cast<const char*>(file.bytes.data()), file.bytes.size());
    const std::vector<QPDFObjectHandle> sheets = pdf.getAllPages();
    if (pdf.anyWarnings()) {
        file.damage("the PDF file is damaged: " + pdf.getWarnings().front().getMessageDetail());
    }
    for (std::size_t i = 0; i < sheets.size(); ++i) {
        stored_page stored;
        try {
            stored = stored_pdf_page(sheets[i], file);
        } catch (const std::runtime_error& problem) {
            stored = unreadable_page(problem.what());
        }
        stored.progress = static_cast<double>(i + 1) / static_cast<double>(sheets.size());
        if (!file.found(std::move(stored))) {
            return;
        }
    }
}

} // namespace pelpipe::cli
