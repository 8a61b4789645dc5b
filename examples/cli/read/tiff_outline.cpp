#include "tiff_outline.hpp"

#include "base/tiff_directory.hpp"

#include <tiffio.h>

#include <algorithm>
#include <array>
#include <set>
#include <tuple>
#include <utility>

namespace pelpipe::cli {
namespace {

/// What a directory says that it holds.
struct subfile {
    std::uint64_t offset;
    std::uint64_t width;
    bool reduced;
    bool mask;

    subfile(std::uint64_t at, const tiff_directory& directory)
        : offset(at), width(directory[TIFFTAG_IMAGEWIDTH].whole()),
          reduced((directory[TIFFTAG_SUBFILETYPE].whole() & FILETYPE_REDUCEDIMAGE) != 0 ||
                  directory[TIFFTAG_OSUBFILETYPE].whole() == OFILETYPE_REDUCEDIMAGE),
          mask((directory[TIFFTAG_SUBFILETYPE].whole() & FILETYPE_MASK) != 0 ||
               directory[TIFFTAG_PHOTOMETRIC].whole() == PHOTOMETRIC_MASK) {}

    [[nodiscard]] bool is_page() const { return !reduced && !mask; }

    /// Of two, the greater is the better picture of a page.
    [[nodiscard]] std::tuple<bool, bool, std::uint64_t> rank() const {
        return {!mask, !reduced, width};
    }
};

/// A directory of the main chain, and then all the SubIFDs below it.
using subfile_family = std::vector<subfile>;

class tiff_surveyor {
public:
    explicit tiff_surveyor(byte_span file) : file_(file), entries_left_(file.size()) {}

    tiff_outline survey() {
        std::vector<subfile_family> families;
        std::uint64_t offset = first_tiff_directory(file_);
        while (const std::optional<tiff_directory> directory = visit(offset)) {
            families.push_back(family_of(offset, *directory));
            offset = directory->next;
        }
        outline_.directories = families.size();
        outline_.chain_breaks = offset != 0;
        outline_.open_ended = open_end_ >= outline_.end;
        make_sure_of_a_page(families);
        for (const subfile_family& family : families) {
            for (const subfile& member : family) {
                place(member, &member == family.data());
            }
        }
        if (waiting_mask_ != 0) {
            leave_out("a transparency mask of no page is left out");
        }
        return std::move(outline_);
    }

private:
    /// Reads a directory that has not been read before, and notes the bytes that it refers to.
    std::optional<tiff_directory> visit(std::uint64_t offset) {
        std::optional<tiff_directory> directory =
            visited_.insert(offset).second ? read_tiff_directory(file_, offset) : std::nullopt;
        // Only directories that overlap can have more entries than the file has bytes.
        if (!directory || directory->entries.size() > entries_left_) {
            return std::nullopt;
        }
        entries_left_ -= directory->entries.size();
        reach(directory->end);
        constexpr std::array<std::pair<std::uint16_t, std::uint16_t>, 4> starts_and_lengths{
            {{TIFFTAG_STRIPOFFSETS, TIFFTAG_STRIPBYTECOUNTS},
             {TIFFTAG_TILEOFFSETS, TIFFTAG_TILEBYTECOUNTS},
             {TIFFTAG_FREEOFFSETS, TIFFTAG_FREEBYTECOUNTS},
             {TIFFTAG_JPEGIFOFFSET, TIFFTAG_JPEGIFBYTECOUNT}}};
        for (const auto& [starts, lengths] : starts_and_lengths) {
            reach((*directory)[starts], (*directory)[lengths]);
        }
        return directory;
    }

    void reach(std::uint64_t end) {
        outline_.end = std::max(outline_.end, static_cast<std::size_t>(end));
    }

    void reach(const tiff_entry& starts, const tiff_entry& lengths) {
        for (std::size_t i = 0; i < starts.size(); ++i) {
            const std::uint64_t start = std::min<std::uint64_t>(starts.whole(i), file_.size());
            const std::uint64_t length = lengths.whole(i);
            const bool valid = length != 0 && length <= file_.size() - start;
            reach(valid ? start + length : start);
            open_end_ = valid ? open_end_ : std::max(open_end_, start);
        }
    }

    /// Exif and its like are directories too, and may be the last thing in the file.
    void visit_metadata(const tiff_directory& directory) {
        for (const std::uint16_t tag : std::array<std::uint16_t, 3>{TIFFTAG_EXIFIFD, TIFFTAG_GPSIFD,
                                                                    TIFFTAG_GLOBALPARAMETERSIFD}) {
            if (const std::optional<tiff_directory> other = visit(directory[tag].whole())) {
                visit((*other)[TIFFTAG_INTEROPERABILITYIFD].whole());
            }
        }
    }

    subfile_family family_of(std::uint64_t offset, const tiff_directory& parent) {
        subfile_family family;
        std::vector<std::uint64_t> below;
        const auto add = [&](std::uint64_t at, const tiff_directory& directory) {
            family.emplace_back(at, directory);
            visit_metadata(directory);
            const tiff_entry children = directory[TIFFTAG_SUBIFD];
            // Directories that share one list could otherwise make this far longer than the file.
            for (std::size_t i = 0; i < children.size() && entries_left_ != 0; ++i) {
                below.push_back(children.whole(i));
                --entries_left_;
            }
        };
        add(offset, parent);
        bool broken = parent[TIFFTAG_SUBIFD].count != parent[TIFFTAG_SUBIFD].size();
        while (!below.empty()) {
            const std::uint64_t at = below.back();
            below.pop_back();
            // Some programs both list their SubIFDs and chain them, even back to the main chain.
            if (at == 0 || at == parent.next || visited_.contains(at)) {
                continue;
            }
            if (const std::optional<tiff_directory> child = visit(at)) {
                add(at, *child);
                below.push_back(child->next);
            } else {
                broken = true;
            }
        }
        if (!family.front().is_page()) {
            // TIFF/EP puts the thumbnail in the main chain, and the picture in a SubIFD.
            std::swap(family.front(), *std::ranges::max_element(family, {}, &subfile::rank));
        }
        if (broken) {
            outline_.findings.push_back({family.front().is_page() ? finding::loss : finding::damage,
                                         "a SubIFD cannot be read, and its picture is left out"});
        }
        return family;
    }

    /// If no picture claims to be a page, the best are pages. A level of a pyramid is half as wide.
    static void make_sure_of_a_page(std::vector<subfile_family>& families) {
        const auto rank = [](const subfile_family& family) { return family.front().rank(); };
        if (families.empty()) {
            return;
        }
        const subfile best = std::ranges::max_element(families, {}, rank)->front();
        for (subfile_family& family : families) {
            subfile& head = family.front();
            if (!best.is_page() && head.mask == best.mask &&
                (head.width == best.width || head.width > (best.width + 1) / 2)) {
                head.reduced = false;
                head.mask = false;
            }
        }
    }

    void place(const subfile& found, bool heads_family) {
        std::vector<tiff_page_place>& pages = outline_.pages;
        if (found.reduced) {
            leave_out("a thumbnail or other reduced copy is left out");
        } else if (found.mask) {
            std::uint64_t& mask =
                !pages.empty() && pages.back().mask == 0 ? pages.back().mask : waiting_mask_;
            if (std::exchange(mask, found.offset) != 0) {
                leave_out("a transparency mask of no page is left out");
            }
        } else if (heads_family) {
            pages.push_back({found.offset, std::exchange(waiting_mask_, 0)});
        } else {
            leave_out("a further picture in a SubIFD is left out");
        }
    }

    void leave_out(const char* text) { outline_.findings.push_back({finding::loss, text}); }

    byte_span file_;
    tiff_outline outline_;
    std::set<std::uint64_t> visited_;
    std::size_t entries_left_;
    std::uint64_t open_end_ = 0;     ///< The last start of a strip or tile with no valid length.
    std::uint64_t waiting_mask_ = 0; ///< One that has come before its page.
};

} // namespace

tiff_outline outline_tiff(byte_span file) { return tiff_surveyor{file}.survey(); }

} // namespace pelpipe::cli
