#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

/// What passes between the harness and the two sides of a race of commits. Each side has a pelpipe
/// of its own, so no type of the library appears here.
namespace commit_race {

enum class side : std::uint8_t { this_tree, other_commit };
enum class picture_kind : std::uint8_t { bilevel, gray, multichannel };

struct picture {
    std::size_t width = 0;
    std::size_t height = 0;
    unsigned channels = 0; ///< Of a multichannel picture.
    unsigned maxval = 0;   ///< Likewise.
    std::vector<std::byte> memory{};

    friend bool operator==(const picture&, const picture&) = default;
};

/// A coder that has coded a corpus once, and is ready to do so again.
struct trial {
    std::vector<std::vector<std::uint8_t>> streams;
    std::vector<picture> decoded;
    std::function<void()> encode;
    std::function<void()> decode;
};

struct coder {
    std::string name;
    picture_kind input;
    std::function<trial(const std::vector<picture>&)> start; ///< It throws if coding fails.
};

/// Each side fills its list before `main` begins.
std::vector<coder>& coders_of(side which);

template <class Image>
inline constexpr picture_kind kind_of = picture_kind::bilevel;
template <class Image>
    requires requires(Image image) { image.pels(); }
inline constexpr picture_kind kind_of<Image> = picture_kind::gray;
template <class Image>
    requires requires(Image image) { image.samples16(); }
inline constexpr picture_kind kind_of<Image> = picture_kind::multichannel;

template <std::copyable Image>
std::span<std::byte> memory_of(Image& image) {
    if constexpr (kind_of<Image> == picture_kind::multichannel) {
        return image.samples16().empty() ? std::as_writable_bytes(image.samples8())
                                         : std::as_writable_bytes(image.samples16());
    } else if constexpr (kind_of<Image> == picture_kind::gray) {
        return std::as_writable_bytes(image.pels());
    } else {
        return std::as_writable_bytes(std::span{image.data(), image.bytes().size()});
    }
}

template <std::copyable Image>
picture picture_of(Image image) {
    const std::span<std::byte> memory = memory_of(image);
    picture made{.width = image.width(), .height = image.height()};
    made.memory.assign(memory.begin(), memory.end());
    if constexpr (kind_of<Image> == picture_kind::multichannel) {
        made.channels = image.format().channels;
        made.maxval = image.format().maxval;
    }
    return made;
}

template <std::copyable Image>
Image blank_like(const picture& model) {
    if constexpr (kind_of<Image> == picture_kind::multichannel) {
        return Image{{model.width, model.height}, {model.channels, model.maxval}};
    } else {
        return Image{{model.width, model.height}};
    }
}

template <std::copyable Image>
Image image_of(const picture& source) {
    auto image = blank_like<Image>(source);
    std::ranges::copy(source.memory, memory_of(image).begin());
    return image;
}

} // namespace commit_race
