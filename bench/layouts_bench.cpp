// G4 on the layouts that other programs hold pictures in, against G4 on packed rows.
#include "workloads.hpp"

#include <pelpipe/bits/picture_bits.hpp>
#include <pelpipe/pipeline/decode_range.hpp>
#include <pelpipe/pipeline/strided.hpp>
#include <pelpipe/presets/ccitt.hpp>

#include <algorithm>
#include <string>

namespace pelpipe::bench {
namespace {

/// No layout is to take more than twice the time of packed rows.
constexpr double half_the_speed = 0.5;

struct foreign_layout {
    const char* name;
    pel_layout layout;
    bool bottom_up = false;
};

/// A page in memory of its own, with padding after each row, and its G4 stream.
class foreign_page {
public:
    foreign_page(const bilevel_image& page, const foreign_layout& kind)
        : size_(page.size()), kind_(kind), coded_(encode<g4>(page)),
          stride_(detail::row_size(kind.layout.packing, size_.width) + padding),
          bytes_(stride_ * size_.height) {
        expect(decode_into<g4>(coded_, view()) &&
                   std::ranges::equal(bits_of(view()), bits_of(page)),
               "decode");
        expect(*encode<g4>(view()) == coded_, "encode");
    }

    [[nodiscard]] const std::vector<std::uint8_t>& coded() const { return coded_; }
    [[nodiscard]] strided_view<std::uint8_t> view() {
        const auto stride = static_cast<std::ptrdiff_t>(stride_);
        if (kind_.bottom_up) {
            return {&bytes_[bytes_.size() - stride_], size_, -stride, kind_.layout};
        }
        return {bytes_.data(), size_, stride, kind_.layout};
    }

private:
    /// So few bytes leave most rows off the boundaries of vectors and cache lines.
    static constexpr std::size_t padding = 4;

    extent size_;
    foreign_layout kind_;
    std::vector<std::uint8_t> coded_;
    std::size_t stride_;
    std::vector<std::uint8_t> bytes_;
};

/// Calls `code(page, buffer)` on each CCITT page.
template <class Code>
prepare on_each_page(const foreign_layout& kind, Code code) {
    return [=]() -> workload {
        const auto originals = ccitt_corpus();
        std::vector<foreign_page> pages;
        pages.reserve(originals.size());
        for (const bilevel_image& page : originals) {
            pages.emplace_back(page, kind);
        }
        std::vector<std::uint8_t> buffer(max_fax_size(originals.front().size()));
        return {total_pels(originals), [=]() mutable {
                    for (foreign_page& page : pages) {
                        expect(code(page, buffer).has_value(), kind.name);
                    }
                }};
    };
}

workload decode_vectors_of_bool() {
    const auto pages = ccitt_corpus();
    const extent size = pages.front().size();
    std::vector<std::vector<std::uint8_t>> streams;
    std::vector<std::vector<bool>> flags;
    for (const bilevel_image& page : pages) {
        streams.push_back(encode<g4>(page));
        expect(decode_into<g4>(streams.back(), flags.emplace_back(size.area()), size) &&
                   std::ranges::equal(flags.back(), bits_of(page)),
               "decode");
    }
    return {total_pels(pages), [=]() mutable {
                for (std::size_t i = 0; i < streams.size(); ++i) {
                    expect(decode_into<g4>(streams[i], flags[i], size).has_value(), "decode");
                }
            }};
}

const races against_packed_rows{[] {
    add_peer("g4-layouts/encode", "packed", encoding<g4>(ccitt_corpus));
    add_peer("g4-layouts/decode", "packed", decoding<g4>(ccitt_corpus));
    for (const foreign_layout& kind : {
             foreign_layout{"white-is-1", {pel_packing::msb_first, false}},
             foreign_layout{"white-is-1-bottom-up", {pel_packing::msb_first, false}, true},
             foreign_layout{"lsb-first", {pel_packing::lsb_first}},
             foreign_layout{"words-32", {pel_packing::words_32}},
             foreign_layout{"bytes-0-1", {pel_packing::bytes_0_1}},
             foreign_layout{"bytes-0-255", {pel_packing::bytes_0_255, false}},
             foreign_layout{"bytes-0-255-bottom-up", {pel_packing::bytes_0_255, false}, true},
         }) {
        add_entrant("g4-layouts/encode", kind.name, half_the_speed,
                    on_each_page(kind, [](foreign_page& page, std::span<std::uint8_t> buffer) {
                        return encode_into<g4>(page.view(), buffer);
                    }));
        add_entrant("g4-layouts/decode", kind.name, half_the_speed,
                    on_each_page(kind, [](foreign_page& page, std::span<std::uint8_t> /*buffer*/) {
                        return decode_into<g4>(page.coded(), page.view());
                    }));
    }
    add_entrant("g4-layouts/decode", "vector<bool>", 0, decode_vectors_of_bool);
}};

} // namespace
} // namespace pelpipe::bench
