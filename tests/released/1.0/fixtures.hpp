#pragma once

#include "check.hpp"

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/error.hpp>
#include <pelpipe/core/extent.hpp>
#include <pelpipe/core/plane.hpp>
#include <pelpipe/core/plane_kinds.hpp>
#include <pelpipe/core/result.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/pipeline/pipeline.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string_view>
#include <vector>

namespace released {

// The names of this namespace hide any that a later release adds to the library's.
using namespace pelpipe;

using octets = std::vector<std::uint8_t>;

/// Ones and zeros as bytes, padded with zeros. Spaces are for the reader.
inline octets spelt(std::string_view digits) {
    octets packed;
    unsigned count = 0;
    for (const char digit : digits) {
        if (digit != ' ') {
            packed.resize((count / 8) + 1);
            packed.back() |= static_cast<std::uint8_t>(digit == '1' ? 0x80U >> (count % 8) : 0U);
            ++count;
        }
    }
    return packed;
}

template <class Write>
octets written_by(Write write) {
    vector_sink sink;
    bit_writer out{sink};
    write(out);
    CHECK(out.finish());
    return sink.bytes;
}

template <class Result>
bool fails_with(const Result& outcome, errc code) {
    return !outcome && outcome.error().code == code;
}

inline bool about(double a, double b) { return std::abs(a - b) < 1e-3; }

inline bilevel_image page_from(extent size, const octets& rows) {
    return bilevel_image{bilevel_view{rows.data(), size}};
}

inline gray_image photo_from(extent size, const octets& samples) {
    return gray_image{gray_view{samples.data(), size}};
}

/// Two rows of 2 white, 3 black and 3 white pels.
inline bilevel_image bar_page() { return page_from({8, 2}, {0x38, 0x38}); }

/// That page in T.6: a horizontal mode, four of V(0), and EOFB.
inline octets bar_in_t6() { return spelt("001 0111 10 1  1 1 1  000000000001 000000000001"); }

inline gray_image ramp_photo() { return photo_from({4, 2}, {0, 40, 80, 120, 130, 170, 210, 255}); }

/// A user's coder: a bit a pel.
struct bit_a_pel {
    using input = bit_plane;

    static void encode(bilevel_view page, bit_writer& out) {
        for (std::size_t y = 0; y < page.height(); ++y) {
            for (std::size_t x = 0; x < page.width(); ++x) {
                out.put(page(x, y) ? 1 : 0, 1);
            }
        }
    }

    static status decode(bit_reader& in, mutable_bilevel_view page) {
        fill_pels(page, false);
        for (std::size_t y = 0; y < page.height(); ++y) {
            for (std::size_t x = 0; x < page.width(); ++x) {
                page.set(x, y, in.get(1) != 0);
            }
        }
        return in.overrun() ? in.truncation() : status{};
    }
};

/// A user's coder of samples.
struct byte_a_sample {
    using input = sample_plane;

    static void encode(gray_view photo, bit_writer& out) {
        for (std::size_t y = 0; y < photo.height(); ++y) {
            out.put_bytes(photo.row(y));
        }
    }

    static status decode(bit_reader& in, mutable_gray_view photo) {
        for (std::size_t y = 0; y < photo.height(); ++y) {
            for (std::uint8_t& sample : photo.row(y)) {
                sample = static_cast<std::uint8_t>(in.get(8));
            }
        }
        return in.overrun() ? in.truncation() : status{};
    }
};

/// A user's coder of symbols.
struct byte_a_symbol {
    using input = symbol_plane;

    static void encode(symbol_view levels, bit_writer& out) {
        byte_a_sample::encode(levels.symbols, out);
    }

    static status decode(bit_reader& in, mutable_symbol_view levels) {
        return byte_a_sample::decode(in, levels.symbols);
    }
};

template <class Pipeline>
bool comes_back_as(const image_for<Pipeline>& picture, const image_for<Pipeline>& expected,
                   const Pipeline& chain = {}) {
    const auto back = decode(encode(picture, chain), picture.size(), chain);
    return back && *back == expected;
}

template <class Pipeline>
bool comes_back(const image_for<Pipeline>& picture, const Pipeline& chain = {}) {
    return comes_back_as(picture, picture, chain);
}

} // namespace released
