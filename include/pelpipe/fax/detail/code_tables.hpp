#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace pelpipe::detail {

/// A code word: the low `length` bits of `bits`, the most significant sent first.
struct code_word {
    std::uint32_t bits = 0;
    std::uint32_t length = 0;

    /// This word followed by `next`.
    [[nodiscard]] constexpr code_word then(code_word next) const noexcept {
        return {(bits << next.length) | next.bits, length + next.length};
    }
};

} // namespace pelpipe::detail

/// The code words of ITU-T T.4, which T.6 shares.
namespace pelpipe::detail::t4 {

/// Reads a table as the standard prints it: words of 0 and 1 with spaces between.
template <std::size_t Count>
constexpr std::array<code_word, Count> parse_codes(const char* text) noexcept {
    std::array<code_word, Count> codes{};
    for (code_word& code : codes) {
        for (; *text != ' '; ++text, ++code.length) {
            code.bits = (2 * code.bits) + (*text == '1' ? 1U : 0U);
        }
        ++text;
    }
    return codes;
}

inline constexpr std::size_t makeup_step = 64;
inline constexpr std::size_t longest_makeup = 2560;
/// The longest run that takes at most one make-up code word.
inline constexpr std::size_t longest_simple_run = longest_makeup + makeup_step - 1;
/// In bits: the longest word of Tables 2 and 3, and the longest of Table 2 alone.
inline constexpr unsigned longest_code = 13;
inline constexpr unsigned longest_terminating_code = 12;

/// Table 2: runs of 0 to 63, white then black.
inline constexpr std::array<std::array<code_word, 64>, 2> terminating{
    parse_codes<64>("00110101 000111 0111 1000 1011 1100 1110 1111 "
                    "10011 10100 00111 01000 001000 000011 110100 110101 "
                    "101010 101011 0100111 0001100 0001000 0010111 0000011 0000100 "
                    "0101000 0101011 0010011 0100100 0011000 00000010 00000011 00011010 "
                    "00011011 00010010 00010011 00010100 00010101 00010110 00010111 00101000 "
                    "00101001 00101010 00101011 00101100 00101101 00000100 00000101 00001010 "
                    "00001011 01010010 01010011 01010100 01010101 00100100 00100101 01011000 "
                    "01011001 01011010 01011011 01001010 01001011 00110010 00110011 00110100 "),
    parse_codes<64>("0000110111 010 11 10 011 0011 0010 00011 "
                    "000101 000100 0000100 0000101 0000111 00000100 00000111 000011000 "
                    "0000010111 0000011000 0000001000 00001100111 "
                    "00001101000 00001101100 00000110111 00000101000 "
                    "00000010111 00000011000 000011001010 000011001011 "
                    "000011001100 000011001101 000001101000 000001101001 "
                    "000001101010 000001101011 000011010010 000011010011 "
                    "000011010100 000011010101 000011010110 000011010111 "
                    "000001101100 000001101101 000011011010 000011011011 "
                    "000001010100 000001010101 000001010110 000001010111 "
                    "000001100100 000001100101 000001010010 000001010011 "
                    "000000100100 000000110111 000000111000 000000100111 "
                    "000000101000 000001011000 000001011001 000000101011 "
                    "000000101100 000001011010 000001100110 000001100111 ")};

/// Tables 3a and 3b, indexed by run / 64: no word for 0, then 64 to 1728 for each colour, then
/// 1792 to 2560, which the colours share.
inline constexpr std::array<std::array<code_word, 41>, 2> makeup = [] {
    std::array<std::array<code_word, 41>, 2> table{};
    const std::array own{
        parse_codes<27>("11011 10010 010111 0110111 00110110 00110111 01100100 01100101 "
                        "01101000 01100111 011001100 011001101 011010010 011010011 011010100 "
                        "011010101 011010110 011010111 011011000 011011001 011011010 011011011 "
                        "010011000 010011001 010011010 011000 010011011 "),
        parse_codes<27>("0000001111 000011001000 000011001001 000001011011 000000110011 "
                        "000000110100 000000110101 0000001101100 0000001101101 0000001001010 "
                        "0000001001011 0000001001100 0000001001101 0000001110010 0000001110011 "
                        "0000001110100 0000001110101 0000001110110 0000001110111 0000001010010 "
                        "0000001010011 0000001010100 0000001010101 0000001011010 0000001011011 "
                        "0000001100100 0000001100101 ")};
    const auto shared = parse_codes<13>("00000001000 00000001100 00000001101 000000010010 "
                                        "000000010011 000000010100 000000010101 000000010110 "
                                        "000000010111 000000011100 000000011101 000000011110 "
                                        "000000011111 ");
    for (std::size_t colour = 0; colour < 2; ++colour) {
        for (std::size_t i = 0; i < 40; ++i) {
            table[colour][i + 1] = i < 27 ? own[colour][i] : shared[i - 27];
        }
    }
    return table;
}();

/// Table 4: the two-dimensional modes. The vertical ones run from VL(3) to VR(3), at a1 - b1 + 3.
inline constexpr code_word pass_code{0b0001, 4};
inline constexpr code_word horizontal_code{0b001, 3};
inline constexpr std::array<code_word, 7> vertical_codes =
    parse_codes<7>("0000010 000010 010 1 011 000011 0000011 ");
inline constexpr int vertical_reach = 3;

/// Table 5: the entrances to uncompressed mode.
inline constexpr code_word uncompressed_1d{0b000000001111, 12};
inline constexpr code_word uncompressed_2d{0b0000001111, 10};

/// The most zeros that a code word other than EOL begins with (`uncompressed_1d`), and ends with.
inline constexpr unsigned most_leading_zeros = 8;
inline constexpr unsigned most_trailing_zeros = 3;

/// Sections 4.1.2 and 4.1.4, and for EOFB, T.6.
inline constexpr code_word eol{1, 12};
inline constexpr unsigned eol_zeros = 11;
inline constexpr unsigned eols_in_rtc = 6;
inline constexpr unsigned eols_in_eofb = 2;

} // namespace pelpipe::detail::t4
