#pragma once

#include <cstdint>
#include <string>

namespace pelpipe::cli {

/// Something about a page or a file that the user must be told. A reader only says what it found:
/// `reporter` decides whether that is a note, a warning or the end of the run.
struct finding {
    enum kind : std::uint8_t {
        note,     ///< Nothing is lost.
        tones,    ///< Colour, depth or transparency is reduced.
        loss,     ///< What is left out does not show on the page: a tag, a thumbnail, hidden text.
        omission, ///< What is left out shows, so a viewer's page is not our picture.
        damage,   ///< The picture may not be what was stored.
    };

    kind what = note;
    std::string text; ///< A sentence such as "the bookmarks are left out".
};

} // namespace pelpipe::cli
