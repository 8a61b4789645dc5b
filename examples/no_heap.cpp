// Sends and receives a fax page a row at a time, as a device with no heap would.
#include <pelpipe/presets/ccitt.hpp>

#include <array>
#include <cstdio>
#include <cstdlib>

using namespace pelpipe;

// Only to prove the point: any allocation ends the program.
void* operator new(std::size_t /*size*/) { std::abort(); }
void operator delete(void* /*memory*/) noexcept {}
void operator delete(void* /*memory*/, std::size_t /*size*/) noexcept {}

namespace {

constexpr std::size_t width = 1728;
constexpr fax_options options{.format = {.k = 4, .end_of_line = true}};
using row_bytes = std::array<std::uint8_t, packed_size(width)>;
using workspace = std::array<column, fax_workspace_size(width)>;

row_bytes scan_row(std::size_t y) {
    row_bytes row{};
    fill_bits(row, y % 1000, 300, true);
    return row;
}

// The far end of the line: it takes bytes as they come, and checks each row as it finishes.
struct receiver {
    workspace memory{};
    fax_decoder decoder{width, options, memory};
    std::size_t good_rows = 0;

    void operator()(std::span<const std::uint8_t> bytes) {
        decoder.feed(bytes);
        row_bytes row{};
        for (auto event = decoder.next_row(row); event && *event == fax_event::row;
             event = decoder.next_row(row)) {
            good_rows += row == scan_row(good_rows) ? 1U : 0U;
        }
    }
};

} // namespace

int main() {
    constexpr std::size_t height = 2376;
    static receiver line;
    static workspace memory;
    bit_writer out{line};
    fax_encoder encoder{width, options, out, memory};
    for (std::size_t y = 0; y < height; ++y) {
        encoder.put_row(scan_row(y));
    }
    encoder.finish();
    const bool sent = out.finish().has_value();
    std::printf("%zu good rows, with %zu bytes of workspace at each end\n", line.good_rows,
                sizeof memory);
    return sent && line.good_rows == height ? 0 : 1;
}
