// Defines a code for run lengths, and tries it on bits that are no picture.
#include <pelpipe/coders/huffman.hpp>
#include <pelpipe/coders/run_lengths.hpp>
#include <pelpipe/pipeline/bare_bits.hpp>

#include <cstdio>

using namespace pelpipe;

// Four bits at a time, the lowest first, each group with a flag that says whether more follow.
struct nibbles {
    static void put(bit_writer& out, std::uint32_t value) {
        for (; value >= 16; value /= 16) {
            out.put(16 + (value % 16), 5);
        }
        out.put(value, 5);
    }
    static std::uint32_t get(bit_reader& in) {
        std::uint32_t value = 0;
        for (unsigned shift = 0; shift < 32; shift += 4) {
            const std::uint32_t group = in.get(5);
            value |= (group % 16) << shift;
            if (group < 16) {
                return value;
            }
        }
        return no_value;
    }
};

template <run_code Code>
bool report(const char* name, const std::vector<bool>& bits) {
    const auto coded = encode_bits<run_lengths<Code>>(bits);
    if (!coded) {
        return false;
    }
    std::printf("%-8s %zu bytes\n", name, coded->size());
    const auto back = decode_bits<run_lengths<Code>>(*coded);
    return back && *back == bits;
}

int main() {
    std::vector<bool> squares(100'000);
    for (std::size_t i = 0; i * i < squares.size(); ++i) {
        squares[i * i] = true;
    }
    return report<nibbles>("nibbles", squares) && report<huffman>("huffman", squares) ? 0 : 1;
}
