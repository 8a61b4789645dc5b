#pragma once

#include "workloads.hpp"

#include <pelpipe/core/multichannel_image.hpp>

#include <cmath>
#include <string>

#if __has_include(<charls/charls.h>)
#include <charls/charls.h>
#endif

namespace pelpipe::bench {

#if __has_include(<charls/charls.h>)

/// JPEG-LS with no sample more than `near` from the original. Returns the bytes used.
inline std::size_t charls_encode(const gray_image& picture, int near,
                                 std::vector<std::uint8_t>& buffer) {
    charls::jpegls_encoder encoder;
    encoder
        .frame_info({static_cast<std::uint32_t>(picture.width()),
                     static_cast<std::uint32_t>(picture.height()), 8, 1})
        .near_lossless(near);
    buffer.resize(std::max(buffer.size(), encoder.estimated_destination_size()));
    encoder.destination(buffer);
    return encoder.encode(picture.data(), picture.pels().size());
}

inline void charls_decode(const std::vector<std::uint8_t>& coded, gray_image& picture) {
    const charls::jpegls_decoder decoder{coded, true};
    decoder.decode(picture.data(), picture.pels().size());
}

/// The same for any picture. Its colours are coded a line each, and if exactly, after the transform
/// HP1: of CharLS's ways, that is the smallest and the fastest on photographs.
inline std::size_t charls_encode(const multichannel_image& picture, int near,
                                 std::vector<std::uint8_t>& buffer) {
    const multichannel_format format = picture.format();
    charls::jpegls_encoder encoder;
    encoder
        .frame_info({static_cast<std::uint32_t>(picture.width()),
                     static_cast<std::uint32_t>(picture.height()),
                     static_cast<int>(std::max(format.depth(), 2U)),
                     static_cast<int>(format.channels)})
        .near_lossless(near);
    if (format.channels >= 3) {
        encoder.interleave_mode(charls::interleave_mode::line);
    }
    if (format.channels == 3 && near == 0 && format.depth() % 8 == 0) {
        encoder.color_transformation(charls::color_transformation::hp1);
    }
    buffer.resize(std::max(buffer.size(), encoder.estimated_destination_size()));
    encoder.destination(buffer);
    return format.sample_bytes() == 1 ? encoder.encode(picture.samples8())
                                      : encoder.encode(picture.samples16());
}

inline void charls_decode(const std::vector<std::uint8_t>& coded, multichannel_image& picture) {
    const charls::jpegls_decoder decoder{coded, true};
    const std::span<std::byte> bytes = picture.format().sample_bytes() == 1
                                           ? std::as_writable_bytes(picture.samples8())
                                           : std::as_writable_bytes(picture.samples16());
    decoder.decode(bytes.data(), bytes.size());
}

/// Enters CharLS as the peer of the races `race/encode` and `race/decode`, on a corpus.
/// `find_near` gives its tolerance, and is called only if the race is run.
template <std::copyable Image>
void add_charls_at(const std::string& race, const std::function<int()>& find_near,
                   const corpus<Image>& load) {
    add_peer(race + "/encode", "charls", [=]() -> workload {
        const auto photos = load();
        const int near = find_near();
        std::vector<std::uint8_t> buffer;
        std::uint64_t bytes = 0;
        for (const Image& photo : photos) {
            bytes += charls_encode(photo, near, buffer);
        }
        return {total_pels(photos),
                [=]() mutable {
                    for (const Image& photo : photos) {
                        benchmark::DoNotOptimize(charls_encode(photo, near, buffer));
                    }
                },
                bytes};
    });
    add_peer(race + "/decode", "charls", [=]() -> workload {
        auto photos = load();
        const int near = find_near();
        std::vector<std::vector<std::uint8_t>> streams(photos.size());
        for (std::size_t i = 0; i < photos.size(); ++i) {
            streams[i].resize(charls_encode(photos[i], near, streams[i]));
        }
        return {total_pels(photos), [=]() mutable {
                    for (std::size_t i = 0; i < photos.size(); ++i) {
                        charls_decode(streams[i], photos[i]);
                    }
                }};
    });
}

#else

/// Without CharLS, the races have no peer.
template <std::copyable Image>
void add_charls_at(const std::string& /*race*/, const std::function<int()>& /*find_near*/,
                   const corpus<Image>& /*load*/) {}

#endif

/// `near` is 0 for lossless.
template <std::copyable Image = gray_image>
void add_charls_peers(const std::string& race, int near, const corpus<Image>& load = photo_corpus) {
    add_charls_at(race, [near] { return near; }, load);
}

/// The peer of a lossy coder on the photographs: CharLS with the widest tolerance whose mean
/// squared error is no greater. Errors spread evenly from -n to n have one of n (n + 1) / 3.
inline void
add_charls_of_like_quality(const std::string& race,
                           const std::function<result<measurement>(gray_view)>& measure_photo) {
    const auto find_near = [=] {
        const std::vector<gray_image> photos = photo_corpus();
        double squared_error = 0;
        for (const gray_image& photo : photos) {
            const result<measurement> measured = measure_photo(photo.view());
            expect(measured.has_value(), "the round trip");
            squared_error += 255 * 255 * std::pow(10, -measured->psnr_db / 10);
        }
        const double mean = squared_error / static_cast<double>(photos.size());
        return static_cast<int>((std::sqrt(1 + (12 * mean)) - 1) / 2);
    };
    add_charls_at<gray_image>(race, find_near, photo_corpus);
}

} // namespace pelpipe::bench
