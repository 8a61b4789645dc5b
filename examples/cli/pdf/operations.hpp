#pragma once

#include "image_object.hpp"

#include <qpdf/Buffer.hh>
#include <qpdf/InputSource.hh>
#include <qpdf/QPDFTokenizer.hh>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace pelpipe::cli::pdf {

struct operation {
    std::string name;
    std::vector<object> operands;
};

/// Groups the tokens of a content stream into operations. qpdf's own parser of content sets no
/// bound on the operands, and ends an inline image at the first bytes that look like EI.
class operation_reader {
public:
    explicit operation_reader(std::vector<std::uint8_t> content);

    /// Nothing at the end. What is not PDF's syntax comes as an operation with no name.
    std::optional<operation> next();

    /// Reads on to EI, after the operation ID with these operands.
    image_object inline_image(const std::vector<object>& operands, const object& resources);

private:
    std::vector<std::uint8_t> content_;
    Buffer buffer_;
    std::shared_ptr<InputSource> input_;
    QPDFTokenizer tokenizer_;
};

} // namespace pelpipe::cli::pdf
