#include "short_profile.hpp"
#include "text.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <utility>

namespace pelpipe::cli {
namespace {

// The layout is that of ICC.1, clause 7.
constexpr std::size_t profile_header_bytes = 128;
constexpr std::size_t profile_field_bytes = 4;
constexpr std::size_t profile_entry_bytes = 3 * profile_field_bytes; // Name, offset and size.
constexpr std::size_t profile_entries_at = profile_header_bytes + profile_field_bytes;

using profile_tags = std::map<std::string_view, std::string_view>;

std::size_t profile_number(std::string_view profile, std::size_t at) {
    std::size_t number = 0;
    for (const std::uint8_t byte : as_bytes(profile.substr(at, profile_field_bytes))) {
        number = (number << 8) | byte;
    }
    return number;
}

std::string profile_field(std::size_t number) {
    return {static_cast<char>(number >> 24), static_cast<char>(number >> 16),
            static_cast<char>(number >> 8), static_cast<char>(number)};
}

/// Those of the tags in `names` that the profile has whole. It has a header and a count of tags.
profile_tags tags_among(std::string_view profile, std::string_view names) {
    profile_tags tags;
    std::size_t left = profile_number(profile, profile_header_bytes);
    for (std::size_t at = profile_entries_at;
         left-- != 0 && at + profile_entry_bytes <= profile.size(); at += profile_entry_bytes) {
        const std::string_view name = profile.substr(at, profile_field_bytes);
        const std::size_t start = profile_number(profile, at + profile_field_bytes);
        const std::size_t size = profile_number(profile, at + (2 * profile_field_bytes));
        if (std::ranges::count(comma_separated(names), name) != 0 && start <= profile.size() &&
            size <= profile.size() - start) {
            tags.emplace(name, profile.substr(start, size));
        }
    }
    return tags;
}

/// The profile with only the model of ICC.1, annex F. It is empty if it lacks a part of that.
std::string without_tables(std::string_view profile, bool gray) {
    const std::string_view model = gray ? "kTRC" : "rXYZ,gXYZ,bXYZ,rTRC,gTRC,bTRC";
    profile_tags tags = tags_among(profile, model);
    if (tags.size() != comma_separated(model).size()) {
        return "";
    }
    tags.merge(tags_among(profile, "desc,cprt,wtpt,chad"));
    std::string made =
        std::string{profile.substr(0, profile_header_bytes)} + profile_field(tags.size());
    std::string data;
    for (const auto& [name, value] : tags) {
        const std::size_t start =
            profile_entries_at + (tags.size() * profile_entry_bytes) + data.size();
        made.append(name).append(profile_field(start)).append(profile_field(value.size()));
        data.append(value).append((0 - value.size()) % profile_field_bytes, '\0');
    }
    made += data;
    constexpr std::size_t connection_space_at = 20;
    constexpr std::size_t checksum_at = 84;
    constexpr std::size_t checksum_bytes = 16;
    if (!gray) {
        made.replace(connection_space_at, profile_field_bytes,
                     "XYZ "); // The primaries give no other.
    }
    made.replace(checksum_at, checksum_bytes, checksum_bytes, '\0');
    return made.replace(0, profile_field_bytes, profile_field(made.size()));
}

} // namespace

void shorten_profile(page& picture) {
    constexpr std::size_t most_bytes = 16 << 10; // Five times the usual profile of sRGB.
    const auto profile = picture.tags.find(tag::icc_profile);
    if (profile == picture.tags.end() || profile->second.size() <= most_bytes) {
        return;
    }
    const std::string subject = "the ICC profile of " + counted(profile->second.size(), "byte");
    profile->second = without_tables(profile->second, colours_in(picture.format()) == 1);
    const bool kept = !profile->second.empty() && profile->second.size() <= most_bytes;
    if (!kept) {
        picture.tags.erase(profile);
    }
    picture.report(finding::loss,
                   subject + (kept ? " is cut down to its curves and primaries" : " is left out") +
                       "; --exact keeps it whole");
}

} // namespace pelpipe::cli
