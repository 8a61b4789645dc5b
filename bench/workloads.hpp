#pragma once

#include "corpora.hpp"
#include "race.hpp"

#include <pelpipe/fax/container_parameters.hpp>
#include <pelpipe/pipeline/measure.hpp>
#include <support/corpus.hpp>
#include <support/libtiff_peer.hpp>

#include <benchmark/benchmark.h>

#include <deque>
#include <functional>
#include <memory>
#include <stdexcept>
#include <vector>

/// Coding and decoding a corpus, as workloads. Each checks its result once, before it is timed.
namespace pelpipe::bench {

template <std::copyable Image>
using corpus = std::function<std::vector<Image>()>;

inline void expect(bool holds, const char* what) {
    if (!holds) {
        throw std::runtime_error(what);
    }
}

template <std::copyable Image>
std::uint64_t total_pels(const std::vector<Image>& pictures) {
    std::uint64_t pels = 0;
    for (const Image& picture : pictures) {
        pels += picture.size().area();
    }
    return pels;
}

/// `encode_into` a buffer that is there already.
template <picture_coder Pipeline>
prepare encoding(const corpus<image_for<Pipeline>>& load, const Pipeline& chain = {}) {
    return [=]() -> workload {
        const auto pictures = load();
        std::vector<std::uint8_t> buffer;
        std::uint64_t bytes = 0;
        for (const auto& picture : pictures) {
            const auto measured = measure(picture.view(), chain);
            expect(measured.has_value(), measured.error().message);
            buffer.resize(std::max(buffer.size(), measured->bytes));
            bytes += measured->bytes;
        }
        return {total_pels(pictures),
                [=]() mutable {
                    for (const auto& picture : pictures) {
                        expect(encode_into(picture.view(), buffer, chain).has_value(), "encode");
                    }
                },
                bytes};
    };
}

/// `decode_into` pictures that are there already.
template <picture_coder Pipeline>
prepare decoding(const corpus<image_for<Pipeline>>& load, const Pipeline& chain = {}) {
    return [=]() -> workload {
        auto pictures = load();
        std::vector<std::vector<std::uint8_t>> streams;
        for (const auto& picture : pictures) {
            const auto measured = measure(picture.view(), chain);
            expect(measured.has_value(), measured.error().message);
            streams.push_back(encode(picture.view(), chain));
        }
        return {total_pels(pictures), [=]() mutable {
                    for (std::size_t i = 0; i < pictures.size(); ++i) {
                        expect(
                            decode_into(streams[i], pictures[i].mutable_view(), chain).has_value(),
                            "decode");
                    }
                }};
    };
}

/// TIFFWriteEncodedStrip into memory, a strip a page, with the files already open.
inline prepare libtiff_encoding(const corpus<bilevel_image>& load, tiff_fax_fields fields = {}) {
    return [=]() -> workload {
        const auto pages = load();
        const auto strips = std::make_shared<std::deque<support::libtiff_strip>>();
        std::uint64_t bytes = 0;
        for (const bilevel_image& page : pages) {
            bytes += strips->emplace_back(page.size(), fields).encode(page).size();
        }
        return {total_pels(pages),
                [=] {
                    for (std::size_t i = 0; i < pages.size(); ++i) {
                        benchmark::DoNotOptimize((*strips)[i].encode(pages[i]).data());
                    }
                },
                bytes};
    };
}

/// TIFFReadEncodedStrip from mapped memory, likewise.
inline prepare libtiff_decoding(const corpus<bilevel_image>& load, tiff_fax_fields fields = {}) {
    return [=]() -> workload {
        auto pages = load();
        const auto strips = std::make_shared<std::deque<support::libtiff_strip>>();
        for (const bilevel_image& page : pages) {
            strips->emplace_back(page.size(), fields, support::libtiff_encode(page, fields));
        }
        return {total_pels(pages), [=]() mutable {
                    for (std::size_t i = 0; i < pages.size(); ++i) {
                        expect((*strips)[i].decode(pages[i]), "libtiff");
                    }
                }};
    };
}

} // namespace pelpipe::bench
