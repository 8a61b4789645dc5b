#include "tiff_outline.hpp"
#include "tiff_page.hpp"
#include "trailing_bytes.hpp"

#include "base/failure.hpp"
#include "base/tiff_directory.hpp"
#include "base/tiff_tags.hpp"

namespace pelpipe::cli {
namespace {

/// Where another TIFF file begins in the bytes after the end of one, or else their size.
std::size_t start_of_next_tiff(byte_span rest) {
    std::size_t start = 0;
    while (start < rest.size() && !has_tiff_signature(rest.subspan(start))) {
        ++start;
    }
    if (is_padding(rest.first(start))) {
        return start;
    }
    // Among other bytes it may be chance, or the Exif data of some other file.
    const byte_span next = rest.subspan(start);
    const std::optional<tiff_directory> first =
        read_tiff_directory(next, first_tiff_directory(next));
    const bool has_pels =
        first && (*first)[TIFFTAG_STRIPOFFSETS].size() + (*first)[TIFFTAG_TILEOFFSETS].size() != 0;
    return has_pels ? start : rest.size();
}

/// Reads the TIFF files that an input holds one after another, as `cat` leaves them.
class tiff_sequence {
public:
    explicit tiff_sequence(const read_context& file) : file_(&file) {}

    void read() {
        for (byte_span rest = file_->bytes; !rest.empty();) {
            const tiff_outline outline = outline_tiff(rest);
            if (outline.pages.empty()) {
                lose_page("the file does not hold it", true);
                return;
            }
            const byte_span after = rest.subspan(outline.end);
            const byte_span between = after.first(start_of_next_tiff(after));
            const std::size_t size = outline.end + between.size();
            if (!read_pages(rest.first(size), outline)) {
                return;
            }
            const std::optional<finding> found = trailing_bytes(between);
            if (outline.chain_breaks) {
                file_->report(finding::damage,
                              "the TIFF file's chain of directories breaks or loops after number " +
                                  std::to_string(outline.directories) +
                                  ", so later pages may be lost");
            } else if (found && !outline.open_ended) {
                file_->report(found->what, found->text);
            }
            rest = rest.subspan(size);
        }
    }

private:
    /// Returns whether to go on.
    bool read_pages(byte_span bytes, const tiff_outline& outline) {
        for (const finding& found : outline.findings) {
            file_->report(found.what, found.text);
        }
        const std::size_t count = outline.pages.size();
        const auto start = static_cast<double>(bytes.data() - file_->bytes.data());
        for (std::size_t i = 0; i < count; ++i) {
            const tiff_page_place& place = outline.pages[i];
            std::shared_ptr<const memory_tiff> tiff;
            try {
                tiff = std::make_shared<memory_tiff>(bytes, place.directory);
            } catch (const failure& problem) {
                lose_page(problem.what(), i + 1 == count);
                continue;
            }
            const tiff_directory directory = read_tiff_directory(bytes, place.directory).value();
            stored_page stored = stored_tiff_page(tiff, read_tags(tiff->get(), directory, i, count),
                                                  place.mask, *file_);
            const double part = static_cast<double>(i + 1) / static_cast<double>(count);
            stored.progress = (start + (part * static_cast<double>(bytes.size()))) /
                              static_cast<double>(file_->bytes.size());
            ++pages_;
            if (!file_->found(std::move(stored))) {
                return false;
            }
        }
        return true;
    }

    void lose_page(const std::string& cause, bool last) const {
        if (pages_ == 0 && last) {
            throw failure(
                "the TIFF file is cut short or damaged, and its directory cannot be read: " +
                cause);
        }
        file_->report(finding::damage, "after " + counted(pages_, "page") +
                                           ", a directory of the TIFF file cannot be read, and "
                                           "its page is left out: " +
                                           cause);
    }

    const read_context* file_;
    std::size_t pages_ = 0;
};

} // namespace

void read_tiff_file(const read_context& file) { tiff_sequence{file}.read(); }

} // namespace pelpipe::cli
