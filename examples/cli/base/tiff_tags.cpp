#include "tiff_tags.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>
#include <limits>
#include <optional>
#include <span>
#include <sstream>

namespace pelpipe::cli {
namespace {

/// How libtiff passes a tag's value.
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

/// Tags that libtiff lists beside the descriptive ones, although they only say how pels are stored.
constexpr std::array<std::uint32_t, 6> storage_tags{
    TIFFTAG_OSUBFILETYPE, TIFFTAG_GROUP3OPTIONS, TIFFTAG_GROUP4OPTIONS,
    TIFFTAG_PREDICTOR,    TIFFTAG_INKSET,        TIFFTAG_YCBCRCOEFFICIENTS};

const known_tag* find_known(std::uint32_t number) {
    const auto* const found = std::ranges::find(known_tags, number, &known_tag::number);
    return found != known_tags.end() ? found : nullptr;
}

template <class Number>
std::string in_decimal(std::span<const Number> numbers) {
    std::ostringstream text;
    text << std::setprecision(std::numeric_limits<float>::max_digits10);
    for (const Number& number : numbers) {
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

template <class Number, std::size_t Count = 1>
std::optional<std::string> read_numbers(TIFF* tiff, std::uint16_t number) {
    std::array<Number, Count> values{};
    // libtiff takes as many pointers as the tag has numbers, and ignores a further one.
    return TIFFGetField(tiff, number, &values.front(), &values.back()) != 0
               ? std::optional{in_decimal<Number>(values)}
               : std::nullopt;
}

/// libtiff counts IPTC data in words of four bytes before version 4.3.
std::size_t unit_bytes(TIFF* tiff, std::uint16_t number) {
    return TIFFFieldDataType(TIFFFieldWithTag(tiff, number)) == TIFF_LONG ? 4 : 1;
}

std::optional<std::string> read_value(TIFF* tiff, const known_tag& known) {
    const char* bytes = nullptr;
    const float* reals = nullptr;
    std::uint32_t count = 0;
    switch (known.form) {
    case tag_form::text:
        if (TIFFGetField(tiff, known.number, &bytes) != 0 && bytes != nullptr) {
            return bytes;
        }
        break;
    case tag_form::bytes:
        if (TIFFGetField(tiff, known.number, &count, &bytes) != 0 && bytes != nullptr) {
            return std::string{bytes, count * unit_bytes(tiff, known.number)};
        }
        break;
    case tag_form::reals:
        if (TIFFGetField(tiff, known.number, &reals) != 0 && reals != nullptr) {
            return in_decimal<float>({reals, known.count});
        }
        break;
    case tag_form::real:
        return read_numbers<float>(tiff, known.number);
    case tag_form::short_number:
        return read_numbers<std::uint16_t>(tiff, known.number);
    case tag_form::long_number:
        return read_numbers<std::uint32_t>(tiff, known.number);
    case tag_form::two_shorts:
        return read_numbers<std::uint16_t, 2>(tiff, known.number);
    }
    return std::nullopt;
}

/// The tags that libtiff holds in its list of extra fields.
std::vector<std::uint32_t> listed_tags(TIFF* tiff) {
    std::vector<std::uint32_t> numbers;
    numbers.reserve(static_cast<std::size_t>(TIFFGetTagListCount(tiff)));
    for (int i = 0; i < TIFFGetTagListCount(tiff); ++i) {
        numbers.push_back(TIFFGetTagListEntry(tiff, i));
    }
    return numbers;
}

/// Where the codec does not define a tag, libtiff makes up a field for it, with other arguments.
bool is_made_up(const TIFFField* field) {
    return std::string_view{TIFFFieldName(field)}.starts_with("Tag ");
}

/// Programs count pages from 0 or from 1, and give a total of 0 if they do not know it.
bool only_counts(const std::string& page_number, std::size_t index, std::size_t pages) {
    std::size_t number = 0;
    std::size_t total = 0;
    std::istringstream{page_number} >> number >> total;
    return (number == index || number == index + 1) && (total == 0 || total == pages);
}

/// A position is in the resolution's unit, and we write that in inches.
void convert_positions_to_inches(TIFF* tiff, metadata& kept) {
    std::uint16_t unit = RESUNIT_INCH;
    TIFFGetField(tiff, TIFFTAG_RESOLUTIONUNIT, &unit);
    for (auto& [number, value] : kept) {
        if (unit == RESUNIT_CENTIMETER &&
            (number == TIFFTAG_XPOSITION || number == TIFFTAG_YPOSITION)) {
            value = in_decimal<double>(std::array{std::stod(value) / 2.54});
        }
    }
}

} // namespace

found_tags read_tags(TIFF* tiff, std::size_t index, std::size_t pages) {
    found_tags found;
    std::vector<std::string> others;
    for (const known_tag& known : known_tags) {
        const TIFFField* const field = TIFFFindField(tiff, known.number, TIFF_ANY);
        if (field == nullptr || is_made_up(field)) {
            continue;
        }
        const std::optional<std::string> value = read_value(tiff, known);
        if (value && is_writable_tag(known.number, *value)) {
            found.kept[known.number] = *value;
        } else if (value && !value->empty()) {
            others.emplace_back(known.name);
        }
    }
    for (const std::uint32_t number : listed_tags(tiff)) {
        const TIFFField* const field = TIFFFindField(tiff, number, TIFF_ANY);
        if (field == nullptr || std::ranges::count(storage_tags, number) != 0) {
            continue;
        }
        if (is_made_up(field)) {
            others.push_back(tag_name(static_cast<std::uint16_t>(number)));
        } else if (find_known(number) == nullptr) {
            others.emplace_back(TIFFFieldName(field));
        }
    }
    if (std::array<std::uint16_t*, 3> curves{};
        TIFFGetField(tiff, TIFFTAG_TRANSFERFUNCTION, curves.data(), &curves[1], &curves[2]) != 0) {
        others.emplace_back("TransferFunction");
    }
    if (!others.empty()) {
        found.findings.push_back({finding::loss, tags_left_out(others)});
    }
    std::erase_if(found.kept, [&](const auto& field) {
        return field.first == tag::page_number && only_counts(field.second, index, pages);
    });
    convert_positions_to_inches(tiff, found.kept);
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
