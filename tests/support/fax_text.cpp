#include "fax_text.hpp"

#include <pelpipe/bits/packed_bits.hpp>
#include <pelpipe/bits/sinks.hpp>

#include <algorithm>
#include <array>

namespace pelpipe::support {
namespace {

std::string run_of(bool is_black, std::ptrdiff_t run) {
    vector_sink sink;
    bit_writer out{sink};
    put_fax_run(out, is_black, static_cast<std::size_t>(run));
    const std::uint64_t bits = out.position();
    return out.finish() ? to_binary(sink.bytes, bits) + ' ' : "";
}

/// A row with white imagined to its left; row -1 is white.
struct pels {
    const bilevel_image* page;
    std::ptrdiff_t y;

    [[nodiscard]] std::ptrdiff_t width() const {
        return static_cast<std::ptrdiff_t>(page->width());
    }

    bool operator[](std::ptrdiff_t x) const {
        return x >= 0 && y >= 0 &&
               (*page)(static_cast<std::size_t>(x), static_cast<std::size_t>(y));
    }

    /// The first changing element of this colour to the right of `x`.
    [[nodiscard]] std::ptrdiff_t change_to(bool colour, std::ptrdiff_t x) const {
        for (++x; x < width() && ((*this)[x] != colour || (*this)[x - 1] == colour);) {
            ++x;
        }
        return std::min(x, width());
    }
};

} // namespace

std::string to_binary(std::span<const std::uint8_t> bytes, std::uint64_t bits) {
    std::string digits;
    for (const bool bit : bits_of(bytes, 0, static_cast<std::size_t>(bits))) {
        digits += bit ? '1' : '0';
    }
    return digits;
}

std::string white(std::size_t run) { return run_of(false, static_cast<std::ptrdiff_t>(run)); }
std::string black(std::size_t run) { return run_of(true, static_cast<std::ptrdiff_t>(run)); }

std::string plain_1d(const bilevel_image& page, std::size_t y) {
    const pels row{&page, static_cast<std::ptrdiff_t>(y)};
    std::string digits;
    bool colour = false;
    for (std::ptrdiff_t a0 = -1; a0 < row.width(); colour = !colour) {
        const std::ptrdiff_t a1 = row.change_to(!colour, a0);
        digits += run_of(colour, a1 - std::max<std::ptrdiff_t>(a0, 0));
        a0 = a1;
    }
    return digits;
}

std::string plain_2d(const bilevel_image& page, std::size_t y) {
    constexpr std::array vertical{"0000010 ", "000010 ", "010 ",    "1 ",
                                  "011 ",     "000011 ", "0000011 "};
    const pels row{&page, static_cast<std::ptrdiff_t>(y)};
    const pels above{&page, row.y - 1};
    std::string digits;
    for (std::ptrdiff_t a0 = -1; a0 < row.width();) {
        const bool colour = row[a0];
        const std::ptrdiff_t a1 = row.change_to(!colour, a0);
        const std::ptrdiff_t b1 = above.change_to(!colour, a0);
        const std::ptrdiff_t b2 = above.change_to(colour, b1);
        if (b2 < a1) {
            digits += "0001 ";
            a0 = b2;
        } else if (std::abs(a1 - b1) <= 3) {
            digits += vertical.at(static_cast<std::size_t>(a1 - b1 + 3));
            a0 = a1;
        } else {
            const std::ptrdiff_t a2 = row.change_to(colour, a1);
            digits += "001 " + run_of(colour, a1 - std::max<std::ptrdiff_t>(a0, 0)) +
                      run_of(!colour, a2 - a1);
            a0 = a2;
        }
    }
    return digits;
}

void pad(std::string& digits, char digit, std::size_t ahead) {
    std::erase(digits, ' ');
    digits.append((8 - ((digits.size() + ahead) % 8)) % 8, digit);
}

std::vector<fax_format> every_framing() {
    std::vector<fax_format> formats;
    for (const int k : {-1, 0, 1, 3}) {
        for (const bool end_of_block : {false, true}) {
            for (const auto alignment :
                 {fax_alignment::none, fax_alignment::byte, fax_alignment::two_bytes}) {
                const fax_format bare{.k = k, .end_of_block = end_of_block, .alignment = alignment};
                formats.push_back(bare);
                if (k > 0) {
                    formats.emplace_back(bare).tag_without_eol = false;
                }
                for (const auto padding :
                     {fax_padding::before_eol, fax_padding::after_eol, fax_padding::after_tag}) {
                    if (padding == fax_padding::before_eol ||
                        (k >= 0 && alignment != fax_alignment::none)) {
                        formats.emplace_back(bare).end_of_line = true;
                        formats.back().padding = padding;
                    }
                }
            }
        }
    }
    return formats;
}

} // namespace pelpipe::support
