#include "tiff_tags.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>
#include <limits>
#include <optional>
#include <span>
#include <sstream>
#include <utility>

namespace pelpipe::cli {
namespace {

/// How libtiff takes a tag's value.
enum class tag_form : std::uint8_t {
    text,
    bytes,
    short_number,
    long_number,
    two_shorts,
    real,
    reals
};

struct known_tag {
    std::uint16_t number;
    const char* name;
    tag_form form = tag_form::text;
    std::size_t count = 1; ///< Of numbers.
};

/// The tags that stay true when the pels are coded anew. TIFF 6.0, section 7, forbids copying any
/// that a program does not know, since it may point into the file.
constexpr std::array known_tags{
    known_tag{TIFFTAG_THRESHHOLDING, "Threshholding", tag_form::short_number},
    known_tag{TIFFTAG_DOCUMENTNAME, "DocumentName"},
    known_tag{TIFFTAG_IMAGEDESCRIPTION, "ImageDescription"},
    known_tag{TIFFTAG_MAKE, "Make"},
    known_tag{TIFFTAG_MODEL, "Model"},
    known_tag{TIFFTAG_PAGENAME, "PageName"},
    known_tag{TIFFTAG_XPOSITION, "XPosition", tag_form::real},
    known_tag{TIFFTAG_YPOSITION, "YPosition", tag_form::real},
    known_tag{TIFFTAG_PAGENUMBER, "PageNumber", tag_form::two_shorts, 2},
    known_tag{TIFFTAG_SOFTWARE, "Software"},
    known_tag{TIFFTAG_DATETIME, "DateTime"},
    known_tag{TIFFTAG_ARTIST, "Artist"},
    known_tag{TIFFTAG_HOSTCOMPUTER, "HostComputer"},
    known_tag{TIFFTAG_WHITEPOINT, "WhitePoint", tag_form::reals, 2},
    known_tag{TIFFTAG_PRIMARYCHROMATICITIES, "PrimaryChromaticities", tag_form::reals, 6},
    known_tag{TIFFTAG_HALFTONEHINTS, "HalftoneHints", tag_form::two_shorts, 2},
    known_tag{TIFFTAG_BADFAXLINES, "BadFaxLines", tag_form::long_number},
    known_tag{TIFFTAG_CLEANFAXDATA, "CleanFaxData", tag_form::short_number},
    known_tag{TIFFTAG_CONSECUTIVEBADFAXLINES, "ConsecutiveBadFaxLines", tag_form::long_number},
    known_tag{TIFFTAG_TARGETPRINTER, "TargetPrinter"},
    known_tag{TIFFTAG_XMLPACKET, "XMP", tag_form::bytes},
    known_tag{TIFFTAG_COPYRIGHT, "Copyright"},
    known_tag{TIFFTAG_RICHTIFFIPTC, "IPTC", tag_form::bytes},
    known_tag{TIFFTAG_PHOTOSHOP, "Photoshop", tag_form::bytes},
    known_tag{TIFFTAG_ICCPROFILE, "ICCProfile", tag_form::bytes},
    known_tag{TIFFTAG_FAXRECVPARAMS, "FaxRecvParams", tag_form::long_number},
    known_tag{TIFFTAG_FAXSUBADDRESS, "FaxSubAddress"},
    known_tag{TIFFTAG_FAXRECVTIME, "FaxRecvTime", tag_form::long_number},
    known_tag{TIFFTAG_FAXDCS, "FaxDcs"},
};

/// Tags that only say how pels are stored, or where.
constexpr auto storage_tags = std::to_array<std::uint16_t>(
    {TIFFTAG_SUBFILETYPE,      TIFFTAG_OSUBFILETYPE,    TIFFTAG_IMAGEWIDTH,
     TIFFTAG_IMAGELENGTH,      TIFFTAG_BITSPERSAMPLE,   TIFFTAG_COMPRESSION,
     TIFFTAG_STRIPOFFSETS,     TIFFTAG_SAMPLESPERPIXEL, TIFFTAG_ROWSPERSTRIP,
     TIFFTAG_STRIPBYTECOUNTS,  TIFFTAG_MINSAMPLEVALUE,  TIFFTAG_MAXSAMPLEVALUE,
     TIFFTAG_PLANARCONFIG,     TIFFTAG_FREEOFFSETS,     TIFFTAG_FREEBYTECOUNTS,
     TIFFTAG_GRAYRESPONSEUNIT, TIFFTAG_GROUP3OPTIONS,   TIFFTAG_GROUP4OPTIONS,
     TIFFTAG_PREDICTOR,        TIFFTAG_COLORMAP,        TIFFTAG_TILEWIDTH,
     TIFFTAG_TILELENGTH,       TIFFTAG_TILEOFFSETS,     TIFFTAG_TILEBYTECOUNTS,
     TIFFTAG_SUBIFD,           TIFFTAG_INKSET,          TIFFTAG_NUMBEROFINKS,
     TIFFTAG_EXTRASAMPLES,     TIFFTAG_SAMPLEFORMAT,    TIFFTAG_SMINSAMPLEVALUE,
     TIFFTAG_SMAXSAMPLEVALUE,  TIFFTAG_JPEGTABLES,      TIFFTAG_MATTEING,
     TIFFTAG_DATATYPE});

/// Tags that say how pels are shown, which a page has in other ways. Each holds one number.
constexpr auto display_tags = std::to_array<std::uint16_t>(
    {TIFFTAG_PHOTOMETRIC, TIFFTAG_FILLORDER, TIFFTAG_ORIENTATION, TIFFTAG_XRESOLUTION,
     TIFFTAG_YRESOLUTION, TIFFTAG_RESOLUTIONUNIT});

bool describes_pels(std::uint16_t number) {
    // These are the tags of old-style JPEG, and then of YCbCr.
    return (number >= TIFFTAG_JPEGPROC && number <= TIFFTAG_REFERENCEBLACKWHITE) ||
           std::ranges::count(storage_tags, number) + std::ranges::count(display_tags, number) != 0;
}

const known_tag* find_known(std::uint32_t number) {
    const auto* const found = std::ranges::find(known_tags, number, &known_tag::number);
    return found != known_tags.end() ? found : nullptr;
}

std::string in_decimal(std::span<const double> numbers) {
    std::ostringstream text;
    text << std::setprecision(std::numeric_limits<std::uint32_t>::digits10 + 1);
    for (const double& number : numbers) {
        text << (&number == numbers.data() ? "" : " ") << number;
    }
    return text.str();
}

/// Empty unless the text has as many numbers as the tag, and each is in the tag's range.
std::vector<double> numbers_in(const std::string& value, const known_tag& known) {
    const bool whole = known.form != tag_form::real && known.form != tag_form::reals;
    const double most = whole && known.form != tag_form::long_number ? 0xFFFF : 0xFFFF'FFFF;
    std::istringstream text{value};
    std::vector<double> numbers(known.count);
    for (double& number : numbers) {
        if (!(text >> number) || number < 0 || number > most ||
            (whole && number != std::floor(number))) {
            return {};
        }
    }
    return text.eof() ? numbers : std::vector<double>{};
}

/// libtiff counts IPTC data in words of four bytes before version 4.3.
std::size_t unit_bytes(TIFF* tiff, std::uint16_t number) {
    return TIFFFieldDataType(TIFFFieldWithTag(tiff, number)) == TIFF_LONG ? 4 : 1;
}

/// Nothing unless the entry has the form that the tag needs.
std::optional<std::string> read_value(const tiff_entry& entry, const known_tag& known) {
    const std::string_view bytes = as_text(entry.value);
    if (entry.size() == 0 || (known.form == tag_form::text && bytes.size() != entry.size())) {
        return std::nullopt;
    }
    if (known.form == tag_form::text || known.form == tag_form::bytes) {
        return std::string{known.form == tag_form::text ? bytes.substr(0, bytes.find('\0'))
                                                        : bytes};
    }
    if (entry.size() != known.count || entry.type == TIFF_ASCII) {
        return std::nullopt;
    }
    std::vector<double> numbers;
    while (numbers.size() < known.count) {
        numbers.push_back(entry.real(numbers.size()));
    }
    return in_decimal(numbers);
}

/// The tags that say how to show the pels, and that libtiff has dropped as malformed.
void add_dropped_display_tags(TIFF* tiff, const tiff_directory& directory,
                              std::vector<std::uint16_t>& left_out) {
    for (const std::uint16_t number : display_tags) {
        const tiff_entry entry = directory[number];
        // Some programs write a 0 for what they do not know.
        const bool says_nothing = entry.count == 0 || (entry.size() == 1 && entry.real() == 0);
        std::uint64_t room_for_any = 0;
        if (!says_nothing && TIFFGetField(tiff, number, &room_for_any) == 0) {
            left_out.push_back(number);
        }
    }
}

/// libtiff has names for more tags than we keep, and makes up one such as "Tag 50000" for others.
std::string name_in(TIFF* tiff, std::uint16_t number) {
    const TIFFField* const field = TIFFFindField(tiff, number, TIFF_ANY);
    const std::string_view name = field != nullptr ? TIFFFieldName(field) : "Tag ";
    return find_known(number) != nullptr || name.starts_with("Tag ") ? tag_name(number)
                                                                     : std::string{name};
}

/// Whether a writer would count the same. TIFF counts from 0, and a total of 0 is "not known".
bool only_counts(const std::string& page_number, std::size_t index, std::size_t pages) {
    std::size_t number = 0;
    std::size_t total = 0;
    std::istringstream{page_number} >> number >> total;
    return number == index && (total == 0 || total == pages);
}

/// A position is in the resolution's unit, and we write that in inches.
void convert_positions_to_inches(metadata& kept) {
    for (auto& [number, value] : kept) {
        if (number == TIFFTAG_XPOSITION || number == TIFFTAG_YPOSITION) {
            value = in_decimal(std::array{std::stod(value) / 2.54});
        }
    }
}

} // namespace

sorted_tags sort_tags(const tiff_directory& directory) {
    sorted_tags sorted;
    for (const tiff_entry& entry : directory.entries) {
        if (entry.count == 0 || describes_pels(entry.tag)) {
            continue;
        }
        const known_tag* const known = find_known(entry.tag);
        const std::optional<std::string> value =
            known != nullptr ? read_value(entry, *known) : std::nullopt;
        // A tag may come twice, with two values.
        if (!value || !is_writable_tag(entry.tag, *value) ||
            sorted.kept.try_emplace(entry.tag, *value).first->second != *value) {
            sorted.left_out.push_back(entry.tag);
        } else if (known->form == tag_form::text &&
                   as_text(entry.value).find_first_not_of({"\0 ", 2}, value->size()) !=
                       std::string_view::npos) {
            sorted.cut.push_back(entry.tag);
        }
    }
    if (directory[TIFFTAG_RESOLUTIONUNIT].whole() == RESUNIT_CENTIMETER) {
        convert_positions_to_inches(sorted.kept);
    }
    return sorted;
}

found_tags read_tags(TIFF* tiff, const tiff_directory& directory, std::size_t index,
                     std::size_t pages) {
    sorted_tags sorted = sort_tags(directory);
    add_dropped_display_tags(tiff, directory, sorted.left_out);
    found_tags found{std::move(sorted.kept), {}};
    std::vector<std::string> names;
    names.reserve(sorted.left_out.size());
    for (const std::uint16_t number : sorted.left_out) {
        names.push_back(name_in(tiff, number));
    }
    if (!names.empty()) {
        found.findings.push_back({finding::loss, tags_left_out(names)});
    }
    for (const std::uint16_t number : sorted.cut) {
        found.findings.push_back({finding::loss, "all but the first string of the tag " +
                                                     tag_name(number) + " is left out"});
    }
    std::erase_if(found.kept, [&](const auto& field) {
        return field.first == tag::page_number && only_counts(field.second, index, pages);
    });
    return found;
}

bool is_writable_tag(std::uint16_t number, const std::string& value) {
    const known_tag* const known = find_known(number);
    if (known == nullptr || value.size() > std::numeric_limits<std::int32_t>::max()) {
        return false;
    }
    if (known->form == tag_form::text) {
        return value.find('\0') == std::string::npos;
    }
    return known->form == tag_form::bytes ? !value.empty() : !numbers_in(value, *known).empty();
}

bool is_fax_codec_tag(std::uint16_t number) {
    return number >= TIFFTAG_BADFAXLINES && number <= TIFFTAG_CONSECUTIVEBADFAXLINES;
}

bool write_tag(TIFF* tiff, std::uint16_t number, const std::string& value) {
    const known_tag& known = *find_known(number);
    if (known.form == tag_form::text) {
        return TIFFSetField(tiff, number, value.c_str()) != 0;
    }
    if (known.form == tag_form::bytes) {
        const auto count = static_cast<std::uint32_t>(value.size() / unit_bytes(tiff, number));
        return TIFFSetField(tiff, number, count, value.data()) != 0;
    }
    const std::vector<double> numbers = numbers_in(value, known);
    if (known.form == tag_form::real) {
        return TIFFSetField(tiff, number, numbers.front()) != 0;
    }
    if (known.form == tag_form::reals) {
        std::vector<float> reals(numbers.size());
        std::ranges::transform(numbers, reals.begin(),
                               [](double real) { return static_cast<float>(real); });
        return TIFFSetField(tiff, number, reals.data()) != 0;
    }
    return TIFFSetField(tiff, number, static_cast<std::uint32_t>(numbers.front()),
                        static_cast<std::uint32_t>(numbers.back())) != 0;
}

std::string tag_name(std::uint16_t number) {
    const known_tag* const known = find_known(number);
    return known != nullptr ? known->name : "number " + std::to_string(number);
}

std::string tags_left_out(const std::vector<std::string>& names) {
    std::string list;
    for (const std::string& name : names) {
        list += (list.empty() ? "" : ", ") + name;
    }
    return names.size() == 1 ? "the tag " + list + " is left out"
                             : "the tags " + list + " are left out";
}

} // namespace pelpipe::cli
