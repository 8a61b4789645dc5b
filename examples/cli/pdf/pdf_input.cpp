#include "pdf_file.hpp"
#include "placement.hpp"

#include <qpdf/Pipeline.hh>
#include <qpdf/QPDF.hh>

#include <stdexcept>
#include <utility>

namespace pelpipe::cli {
namespace {

/// Keeps a stream's data up to a size, so that a small file cannot inflate without end.
class bounded_buffer : public Pipeline {
public:
    explicit bounded_buffer(std::uint64_t most) : Pipeline("image", nullptr), most_(most) {}

    void write(const unsigned char* data, std::size_t size) override {
        if (size > most_ - bytes.size()) {
            throw std::runtime_error("a stream holds more data than its picture can");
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
        throw std::runtime_error(
            "the PDF page's picture is damaged, or is not CCITT, JBIG2 or plain gray data");
    }
    return std::move(buffer.bytes);
}

/// PDF lets an array of one stand for its element.
QPDFObjectHandle only_item(QPDFObjectHandle object) {
    return object.isArray() && object.getArrayNItems() == 1 ? object.getArrayItem(0) : object;
}

bool flag_or(QPDFObjectHandle dictionary, const std::string& key, bool otherwise) {
    QPDFObjectHandle value = dictionary.getKeyIfDict(key);
    return value.isBool() ? value.getBoolValue() : otherwise;
}

int number_or(QPDFObjectHandle dictionary, const std::string& key, int otherwise) {
    QPDFObjectHandle value = dictionary.getKeyIfDict(key);
    return value.isInteger() ? value.getIntValueAsInt() : otherwise;
}

bool is_gray(QPDFObjectHandle entries) {
    QPDFObjectHandle space = only_item(entries.getKey("/ColorSpace"));
    if (!space.isArray()) {
        return space.isNameAndEquals("/DeviceGray") || flag_or(entries, "/ImageMask", false);
    }
    QPDFObjectHandle profile = space.getArrayItem(1);
    return space.getArrayItem(0).isNameAndEquals("/CalGray") ||
           (space.getArrayItem(0).isNameAndEquals("/ICCBased") && profile.isStream() &&
            number_or(profile.getDict(), "/N", 0) == 1);
}

void read_coding(QPDFObjectHandle entries, pdf_picture& picture) {
    if (!is_gray(entries)) {
        throw std::runtime_error(
            "the PDF page's picture is in colour or has a palette; pdfimages can extract it");
    }
    QPDFObjectHandle range = entries.getKey("/Decode");
    picture.inverted = range.isArray() && range.getArrayItem(0).getNumericValue() >
                                              range.getArrayItem(1).getNumericValue();
    QPDFObjectHandle filter = only_item(entries.getKey("/Filter"));
    const QPDFObjectHandle given = only_item(entries.getKey("/DecodeParms"));
    if (filter.isNameAndEquals("/CCITTFaxDecode")) {
        picture.filter = pdf_filter::ccitt;
        pdf_ccitt_entries& ccitt = picture.ccitt;
        ccitt.k = number_or(given, "/K", ccitt.k);
        ccitt.columns =
            static_cast<std::size_t>(number_or(given, "/Columns", static_cast<int>(ccitt.columns)));
        ccitt.end_of_line = flag_or(given, "/EndOfLine", ccitt.end_of_line);
        ccitt.encoded_byte_align = flag_or(given, "/EncodedByteAlign", ccitt.encoded_byte_align);
        ccitt.end_of_block = flag_or(given, "/EndOfBlock", ccitt.end_of_block);
        ccitt.black_is_1 = flag_or(given, "/BlackIs1", ccitt.black_is_1);
    } else if (filter.isNameAndEquals("/JBIG2Decode")) {
        picture.filter = pdf_filter::jbig2;
    } else {
        picture.bits = static_cast<unsigned>(number_or(entries, "/BitsPerComponent", 1));
        if (picture.bits != 1 && picture.bits != 8) {
            throw std::runtime_error("the PDF page's picture has neither 1 nor 8 bits a pel");
        }
    }
}

} // namespace

struct pdf_input::state {
    QPDF pdf;
    std::vector<QPDFObjectHandle> sheets;
    std::string damage;
    std::size_t file_size = 0;
};

pdf_input::pdf_input(const std::uint8_t* bytes, std::size_t size)
    : state_(std::make_shared<state>()) {
    QPDF& pdf = state_->pdf;
    pdf.setSuppressWarnings(true);
    pdf.processMemoryFile("PDF", reinterpret_cast<const char*>(bytes), size);
    state_->sheets = pdf.getAllPages();
    state_->file_size = size;
    if (pdf.anyWarnings()) {
        state_->damage = pdf.getWarnings().front().getMessageDetail();
    }
}

std::size_t pdf_input::page_count() const { return state_->sheets.size(); }

std::string pdf_input::damage() const { return state_->damage; }

pdf_picture pdf_input::picture(std::size_t index,
                               const std::function<void(const pdf_picture&)>& admit) {
    pdf_picture found;
    QPDFObjectHandle stream = find_image(state_->sheets.at(index), found);
    read_coding(stream.getDict(), found);
    admit(found);
    if (found.filter != pdf_filter::none) {
        found.data = stream_data(stream, qpdf_dl_none, state_->file_size);
        return found;
    }
    const std::uint64_t size = (((std::uint64_t{found.width} * found.bits) + 7) / 8) * found.height;
    found.data = stream_data(stream, qpdf_dl_specialized, (2 * size) + 16);
    if (found.data.size() < size) {
        throw std::runtime_error("the PDF page's picture is cut short");
    }
    return found;
}

} // namespace pelpipe::cli
