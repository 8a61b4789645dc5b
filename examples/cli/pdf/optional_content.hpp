#pragma once

#include "object.hpp"

#include <cstdint>
#include <map>

namespace pelpipe::cli::pdf {

/// In order, so that the greater of two is the visibility of what both govern.
enum class visibility : std::uint8_t { shown, up_to_the_viewer, hidden };

/// Which of a document's layers show when it is opened (ISO 32000-1, 8.11).
class optional_content {
public:
    optional_content() = default;
    explicit optional_content(const object& catalog);

    /// `governor` is a group, a membership dictionary, or absent.
    [[nodiscard]] visibility of(const object& governor) const;

private:
    [[nodiscard]] visibility of_group(const object& group) const;

    std::map<QPDFObjGen, bool> is_on_;
};

} // namespace pelpipe::cli::pdf
