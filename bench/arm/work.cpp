// The work whose instructions bench/arm/run traces. For each PBM file it does each kind of work
// once, between calls of `trace_begins` and `trace_ends`, and prints its name.
#include <pelpipe/fax/decoder.hpp>
#include <pelpipe/fax/encoder.hpp>
#include <pelpipe/io/pnm.hpp>

#include <cstdio>
#include <filesystem>
#include <fstream>

extern "C" [[gnu::noinline]] void trace_begins() { asm volatile("nop" ::: "memory"); }
extern "C" [[gnu::noinline]] void trace_ends() { asm volatile("yield" ::: "memory"); }

namespace {

using namespace pelpipe;

result<pnm_picture> load(const std::filesystem::path& path) {
    std::vector<std::uint8_t> bytes(static_cast<std::size_t>(std::filesystem::file_size(path)));
    std::ifstream{path, std::ios::binary}.read(reinterpret_cast<char*>(bytes.data()),
                                               static_cast<std::streamsize>(bytes.size()));
    return read_pnm(bytes);
}

/// Returns whether every result was right.
bool trace_all_work(const bilevel_image& page, const std::string& name) {
    const auto trace = [&](const char* kind, auto work) {
        std::printf("%s %s\n", name.c_str(), kind);
        trace_begins();
        work();
        trace_ends();
    };
    std::vector<fax_line> lines;
    lines.reserve(page.height());
    for (std::size_t y = 0; y < page.height(); ++y) {
        lines.emplace_back(page.width());
    }
    trace("finding", [&] {
        for (std::size_t y = 0; y < page.height(); ++y) {
            lines[y].assign(page.view().row(y), page.width());
        }
    });
    bilevel_image painted{page.size()};
    trace("painting", [&] {
        for (std::size_t y = 0; y < page.height(); ++y) {
            lines[y].paint(painted.mutable_view().row(y));
        }
    });

    const fax_options g4{.format = {.k = -1}};
    vector_sink coded;
    bit_writer out{coded};
    fax_encoder encoder{page.width(), g4, out};
    trace("G4-encoding", [&] { encoder.put_rows(page.view()); });
    encoder.finish();
    bool right = out.finish().has_value();

    const auto decode = [&](const char* kind, const mutable_bilevel_view& rows) {
        fax_decoder decoder{page.width(), g4};
        decoder.feed(coded.bytes);
        decoder.finish();
        trace(kind, [&] { right = decoder.next_rows(rows).has_value() && right; });
    };
    bilevel_image decoded{page.size()};
    decode("stepping", {nullptr, page.size(), 0});
    decode("G4-decoding", decoded.mutable_view());
    return right && painted == page && decoded == page;
}

} // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): a failure of the file system may end it.
int main(int argc, char** argv) {
    for (const std::filesystem::path path : std::span{argv + 1, argv + argc}) {
        const result<pnm_picture> picture = load(path);
        const auto* const page = picture ? std::get_if<bilevel_image>(&picture->image) : nullptr;
        if (page == nullptr || !trace_all_work(*page, path.stem())) {
            std::fprintf(stderr, "%s is no PBM file, or was coded wrongly\n", path.c_str());
            return 1;
        }
    }
}
