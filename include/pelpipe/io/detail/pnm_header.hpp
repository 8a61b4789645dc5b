#pragma once

#include <pelpipe/core/extent.hpp>
#include <pelpipe/core/result.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace pelpipe::detail {

/// Reads the text of a PNM file: numbers and words among white space and comments.
class pnm_scanner {
public:
    explicit pnm_scanner(std::span<const std::uint8_t> bytes) noexcept : bytes_(bytes) {}

    [[nodiscard]] std::size_t position() const noexcept { return at_; }
    [[nodiscard]] bool saw_comment() const noexcept { return saw_comment_; }
    [[nodiscard]] std::span<const std::uint8_t> rest() const noexcept {
        return bytes_.subspan(at_);
    }
    [[nodiscard]] error fault(errc code, const char* message, std::size_t row = 0) const noexcept {
        return {code, message, row, 8 * std::uint64_t{at_}};
    }

    /// Moves past the next `count` bytes, which are there, and returns them.
    std::span<const std::uint8_t> take(std::size_t count) noexcept {
        at_ += count;
        return bytes_.subspan(at_ - count, count);
    }

    /// Moves past `text` if that comes next.
    bool accept(std::string_view text) noexcept {
        for (std::size_t i = 0; i < text.size(); ++i) {
            if (peek(i) != static_cast<std::uint8_t>(text[i])) {
                return false;
            }
        }
        at_ += text.size();
        return true;
    }

    /// Windows editors begin a text file with one.
    void skip_byte_order_mark() noexcept { accept("\xEF\xBB\xBF"); }

    /// Moves to the end of the line, and returns the first word on the way.
    std::string_view skip_line() noexcept {
        while (peek() == ' ' || peek() == '\t') {
            ++at_;
        }
        std::size_t length = 0;
        while (peek(length) != end && !is_space(peek(length))) {
            ++length;
        }
        const std::string_view word{reinterpret_cast<const char*>(take(length).data()), length};
        while (peek() != end && peek() != '\n' && peek() != '\r') {
            ++at_;
        }
        return word;
    }

    void skip_blanks() noexcept {
        for (skip_comment(); is_space(peek()); skip_comment()) {
            saw_crlf_ = saw_crlf_ || at_crlf();
            ++at_;
        }
    }

    /// The next number. One beyond 32 bits reads as the largest that fits.
    std::optional<std::uint32_t> number() noexcept {
        constexpr std::uint64_t most = 0xFFFFFFFF;
        skip_blanks();
        const std::size_t first = at_;
        std::uint64_t value = 0;
        for (; peek() >= '0' && peek() <= '9'; ++at_) {
            value = (10 * value) + static_cast<unsigned>(peek() - '0');
            value = value < most ? value : most;
        }
        if (at_ == first || peek() == '.' || peek() == ',') {
            return std::nullopt;
        }
        return static_cast<std::uint32_t>(value);
    }

    /// Moves past the one white-space character between a header and `raster_bytes` of raw data.
    /// CR LF counts as one where the header's other lines end so, and there is a byte to spare.
    bool end_header(std::uint64_t raster_bytes) noexcept {
        skip_comment();
        if (!is_space(peek())) {
            return peek() == end;
        }
        at_ += saw_crlf_ && at_crlf() && rest().size() - 2 >= raster_bytes ? 2U : 1U;
        return true;
    }

private:
    static constexpr int end = -1;

    static constexpr bool is_space(int c) noexcept { return c == ' ' || (c >= '\t' && c <= '\r'); }
    [[nodiscard]] int peek(std::size_t ahead = 0) const noexcept {
        return ahead < bytes_.size() - at_ ? bytes_[at_ + ahead] : end;
    }
    [[nodiscard]] bool at_crlf() const noexcept { return peek() == '\r' && peek(1) == '\n'; }
    void skip_comment() noexcept {
        if (peek() == '#') {
            saw_comment_ = true;
            skip_line();
        }
    }

    std::span<const std::uint8_t> bytes_;
    std::size_t at_ = 0;
    bool saw_crlf_ = false;
    bool saw_comment_ = false;
};

struct pnm_header {
    extent size;
    std::uint32_t depth = 1;    ///< Samples in a pel.
    std::uint32_t channels = 1; ///< The first so many are gray or RGB, and then any alpha.
    std::uint32_t maxval = 1;
    bool bitmap = false; ///< PBM: a bit a pel, and 1 is black.
    bool plain = false;  ///< The samples are decimal text.
};

/// The digit after the P, or 0 if there is no such magic number.
inline int read_pnm_magic(pnm_scanner& in) noexcept {
    in.skip_byte_order_mark();
    in.skip_blanks();
    if (!in.accept("P") || in.rest().empty()) {
        return 0;
    }
    const int kind = in.take(1)[0] - '0';
    const std::size_t after = in.position();
    in.skip_blanks();
    return kind >= 1 && kind <= 7 && (in.position() != after || in.rest().empty()) ? kind : 0;
}

/// The planes that make a PAM's picture, or 0 if that is not gray or RGB. As in Netpbm, only the
/// tuple type makes a plane alpha, and without a known type the depth tells gray from RGB.
constexpr std::uint32_t pam_channels(std::string_view tuple_type, std::uint32_t depth) noexcept {
    if (depth == 0 || tuple_type.starts_with("CMYK")) {
        return 0;
    }
    const bool gray =
        tuple_type.starts_with("GRAYSCALE") || tuple_type.starts_with("BLACKANDWHITE");
    if (!gray && !tuple_type.starts_with("RGB") && depth > 4) {
        return 0;
    }
    const std::uint32_t colours = gray || depth < 3 ? 1 : 3;
    return colours + (tuple_type.ends_with("_ALPHA") && depth > colours ? 1 : 0);
}

/// A field that is missing or malformed comes out as 0.
inline pnm_header read_pam_fields(pnm_scanner& in) noexcept {
    pnm_header header{.size = {}, .depth = 0, .maxval = 0};
    std::string_view tuple_type;
    for (; !in.accept("ENDHDR"); in.skip_blanks()) {
        if (in.accept("WIDTH")) {
            header.size.width = in.number().value_or(0);
        } else if (in.accept("HEIGHT")) {
            header.size.height = in.number().value_or(0);
        } else if (in.accept("DEPTH")) {
            header.depth = in.number().value_or(0);
        } else if (in.accept("MAXVAL")) {
            header.maxval = in.number().value_or(0);
        } else if (in.accept("TUPLTYPE")) {
            // Further lines of this kind only add words to the first.
            const std::string_view word = in.skip_line();
            tuple_type = tuple_type.empty() ? word : tuple_type;
        } else {
            return {};
        }
    }
    header.channels = pam_channels(tuple_type, header.depth);
    return header;
}

inline result<pnm_header> read_pnm_header(pnm_scanner& in) noexcept {
    const int kind = read_pnm_magic(in);
    if (kind == 0) {
        return in.fault(errc::bad_header, "a PNM picture begins with P1 to P7");
    }
    pnm_header header;
    if (kind == 7) {
        header = read_pam_fields(in);
    } else {
        header.bitmap = kind % 3 == 1;
        header.plain = kind <= 3;
        header.depth = kind % 3 == 0 ? 3 : 1;
        header.channels = header.depth;
        header.size.width = in.number().value_or(0);
        header.size.height = in.number().value_or(0);
        header.maxval = header.bitmap ? 1 : in.number().value_or(0);
    }
    if (header.channels == 0) {
        return in.fault(errc::unsupported, "the PAM picture is not gray or RGB");
    }
    if (header.size.empty()) {
        return in.fault(errc::bad_header, "the PNM width or height is not a number above 0");
    }
    if (header.maxval < 1 || header.maxval > 0xFFFF) {
        return in.fault(errc::bad_header, "the PNM maxval is not a number from 1 to 65535");
    }
    return header;
}

} // namespace pelpipe::detail
