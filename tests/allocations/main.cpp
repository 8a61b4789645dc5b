// Counts the bytes that the fax coders allocate for a picture that is not held as packed rows. They
// must be those of one row and a workspace, however tall the picture and however long its stream.
#include <pelpipe/pipeline/decode_range.hpp>
#include <pelpipe/pipeline/strided.hpp>
#include <pelpipe/presets/ccitt.hpp>

#include <cstdio>
#include <cstdlib>
#include <new>
#include <string>
#include <vector>

namespace {

using namespace pelpipe;

std::size_t allocated = 0;

constexpr extent size{203, 500};
constexpr std::size_t one_row =
    packed_size(size.width) + (sizeof(column) * fax_workspace_size(size.width));

template <class Work>
bool holds_one_row(const char* name, Work work) {
    allocated = 0;
    const bool done = work().has_value();
    const std::size_t bytes = allocated;
    std::printf("%-24s %s, with %zu bytes of %zu\n", name, done ? "done" : "FAILED", bytes,
                one_row);
    return done && bytes != 0 && bytes <= one_row;
}

template <class Pipeline>
bool check(const Pipeline& chain) {
    std::vector<bool> bits(size.width * size.height);
    for (std::size_t i = 0; i < bits.size(); ++i) {
        bits[i] = i * i % 11 < 4;
    }
    const std::vector<std::uint8_t> stream = *encode(bits, size, chain);
    const std::string coded(stream.begin(), stream.end());
    std::vector<char> bytes(bits.size());
    const strided_view mat{bytes.data(), size, size.width, {pel_packing::bytes_0_1}};
    counting_sink sink;
    return holds_one_row("decode_into a range",
                         [&] { return decode_into(coded, bits, size, chain); }) &&
           holds_one_row("decode_to",
                         [&] { return decode_to(coded, size, bytes.begin(), chain); }) &&
           holds_one_row("decode_into a view", [&] { return decode_into(coded, mat, chain); }) &&
           holds_one_row("encode_to from a range",
                         [&] { return encode_to(bits, size, sink, chain); }) &&
           holds_one_row("encode_to from a view", [&] { return encode_to(mat, sink, chain); });
}

} // namespace

void* operator new(std::size_t bytes) {
    allocated += bytes;
    void* const memory = std::malloc(bytes == 0 ? 1 : bytes);
    if (memory == nullptr) {
        std::abort();
    }
    return memory;
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { std::free(memory); }

int main() {
    const fax recovering{.format = {.k = 2, .end_of_line = true},
                         .recovery = fax_recovery::repeat_row};
    return check(g4{}) && check(g3_1d{}) && check(pipeline<g3_2d>{}) && check(recovering) ? 0 : 1;
}
