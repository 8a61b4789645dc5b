#include "operations.hpp"
#include "stream_data.hpp"

#include <qpdf/BufferInputSource.hh>

#include <cstdio>
#include <map>
#include <stdexcept>

namespace pelpipe::cli::pdf {
namespace {

using handle_list = std::vector<QPDFObjectHandle>;

QPDFObjectHandle dictionary_of(handle_list pairs) {
    QPDFObjectHandle dictionary = QPDFObjectHandle::newDictionary();
    for (std::size_t i = 0; i + 1 < pairs.size(); i += 2) {
        if (pairs[i].isName()) {
            dictionary.replaceKey(pairs[i].getName(), pairs[i + 1]);
        }
    }
    return dictionary;
}

QPDFObjectHandle operand_of(const QPDFTokenizer::Token& token) {
    switch (token.getType()) {
    case QPDFTokenizer::tt_integer:
    case QPDFTokenizer::tt_real:
        return QPDFObjectHandle::newReal(token.getValue());
    case QPDFTokenizer::tt_name:
        return QPDFObjectHandle::newName(token.getValue());
    case QPDFTokenizer::tt_string:
        return QPDFObjectHandle::newString(token.getValue());
    case QPDFTokenizer::tt_bool:
        return QPDFObjectHandle::newBool(token.getValue() == "true");
    default:
        return QPDFObjectHandle::newNull();
    }
}

object inline_entries(const std::vector<object>& operands) {
    static const std::map<std::string, std::string> full_keys{{"/BPC", "/BitsPerComponent"},
                                                              {"/CS", "/ColorSpace"},
                                                              {"/D", "/Decode"},
                                                              {"/DP", "/DecodeParms"},
                                                              {"/F", "/Filter"},
                                                              {"/H", "/Height"},
                                                              {"/I", "/Interpolate"},
                                                              {"/IM", "/ImageMask"},
                                                              {"/L", "/Length"},
                                                              {"/W", "/Width"}};
    handle_list pairs;
    for (const object& operand : operands) {
        const auto full = full_keys.find(operand.name());
        const bool abbreviated = pairs.size() % 2 == 0 && full != full_keys.end();
        pairs.push_back(abbreviated ? QPDFObjectHandle::newName(full->second) : operand.handle());
    }
    return object{dictionary_of(std::move(pairs))};
}

/// The length of an inline image's data, where its entries tell it, and otherwise 0.
double known_length(const image_object& image) {
    if (!filters_of(image.entries).empty()) {
        return image.entries["/Length"].number();
    }
    const pdf_image described = describe_image(image);
    return static_cast<double>(described.row_bytes()) * static_cast<double>(described.height);
}

} // namespace

operation_reader::operation_reader(std::vector<std::uint8_t> content)
    : content_(std::move(content)), buffer_(content_.data(), content_.size()),
      input_(std::make_shared<BufferInputSource>("content", &buffer_)) {
    tokenizer_.allowEOF();
}

std::optional<operation> operation_reader::next() {
    constexpr int most_tokens = 1 << 16; // A line of text has a few hundred.
    constexpr std::size_t deepest = 32;
    std::vector<handle_list> open(1); // The operands, then each array or dictionary not yet closed.
    for (int count = 0; count < most_tokens && open.size() < deepest; ++count) {
        const QPDFTokenizer::Token token = tokenizer_.readToken(input_, "content", true);
        switch (const auto type = token.getType()) {
        case QPDFTokenizer::tt_eof:
            return std::nullopt;
        case QPDFTokenizer::tt_bad:
            return operation{};
        case QPDFTokenizer::tt_word:
            return open.size() == 1 ? operation{token.getValue(), {open[0].begin(), open[0].end()}}
                                    : operation{};
        case QPDFTokenizer::tt_array_open:
        case QPDFTokenizer::tt_dict_open:
            open.emplace_back();
            break;
        case QPDFTokenizer::tt_array_close:
        case QPDFTokenizer::tt_dict_close: {
            const handle_list items = std::move(open.back());
            open.pop_back();
            if (open.empty()) {
                return operation{};
            }
            open.back().push_back(type == QPDFTokenizer::tt_array_close
                                      ? QPDFObjectHandle::newArray(items)
                                      : dictionary_of(items));
            break;
        }
        default:
            open.back().push_back(operand_of(token));
        }
    }
    throw std::runtime_error("the PDF page's content has operands too many or too deeply nested");
}

image_object operation_reader::inline_image(const std::vector<object>& operands,
                                            const object& resources) {
    image_object image{inline_entries(operands), resources, {}};
    // One space follows ID. Some programs end the line with two characters instead.
    const std::string_view rest =
        std::string_view{reinterpret_cast<const char*>(content_.data()), content_.size()}.substr(
            static_cast<std::size_t>(input_->tell()));
    const std::size_t gap = std::min<std::size_t>(rest.substr(0, 2) == "\r\n" ? 2 : 1, rest.size());
    const qpdf_offset_t start = input_->tell() + static_cast<qpdf_offset_t>(gap);
    // qpdf needs a byte of the data before the EI that it seeks.
    const double passed =
        std::clamp(known_length(image) - 1, 0.0, static_cast<double>(rest.size() - gap));
    input_->seek(start + static_cast<qpdf_offset_t>(passed), SEEK_SET);
    tokenizer_.expectInlineImage(input_);
    if (tokenizer_.readToken(input_, "content", true).getType() != QPDFTokenizer::tt_inline_image) {
        input_->seek(0, SEEK_END);
    }
    image.inline_data.assign(content_.begin() + start, content_.begin() + input_->tell());
    return image;
}

} // namespace pelpipe::cli::pdf
