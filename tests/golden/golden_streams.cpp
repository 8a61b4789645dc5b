// Checks that the stored stream of every pipeline still decodes to the same picture, and that the
// encoder still writes it. It needs only the standard library, so that it runs on any platform.
//
//   golden_streams FOLDER          check
//   golden_streams FOLDER --add    first store the streams of pipelines that have none
//   golden_streams FOLDER --some   check a build that leaves families out
#include <catalogue.hpp>
#include <support/colour_pages.hpp>
#include <support/multichannel_pictures.hpp>
#include <support/pictures.hpp>

#include <pelpipe/filters/ordered_dither.hpp>
#include <pelpipe/io/exact_pnm.hpp>
#include <pelpipe/io/pel.hpp>
#include <pelpipe/io/pnm.hpp>

#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <map>

namespace {

using namespace pelpipe;
using bytes = std::vector<std::uint8_t>;

/// Strokes, a dither and letters, or a photograph and a page with one among its print.
std::vector<any_image> sources(const any_pipeline& chain) {
    const gray_image photo = support::scene({45, 34}, 1);
    const bilevel_image print = support::strokes({101, 44}, 2);
    if (chain.name() == "jbig2-symbols") {
        // Only the last two have enough letters to pay for symbols.
        return {print, support::lettering({200, 80}, 3), support::scanned_print({300, 150}, 4)};
    }
    if (chain.input() == picture_type::bilevel) {
        return {print, ordered_dither(photo), support::lettering({74, 46}, 3)};
    }
    gray_image page{{64, 44}};
    for (std::size_t y = 0; y < page.height(); ++y) {
        for (std::size_t x = 0; x < page.width(); ++x) {
            const std::uint8_t ink = print(x, y) ? 0 : 255;
            page(x, y) = x >= 30 && y >= 10 ? photo(x - 30, y - 10) : ink;
        }
    }
    return {photo, page};
}

/// What a multichannel pipeline codes after the gray pictures.
std::vector<multichannel_image> channel_sources(const any_pipeline& chain) {
    if (!chain.multichannel()) {
        return {};
    }
    using namespace support;
    if (chain.name() == "mixed-raster") {
        colour_page page{{190, 170}, {240, 230, 205}};
        page.text(10, 8, {170, 50}, {200, 40, 30});
        page.picture(50, 75, scene({110, 85}, 1), {250, 220, 190});
        return {page.scanned(20), channel_scene({19, 14}, {4, 65535}, 3)};
    }
    return {channel_scene({45, 34}, {3, 255}, 1),   channel_scene({33, 21}, {1, 4095}, 2),
            channel_scene({19, 14}, {4, 65535}, 3), channel_scene({21, 17}, {2, 100}, 4),
            channel_scene({40, 24}, {1, 1}, 5),     flat_colours({74, 46}, {3, 255}, 6),
            flat_colours({37, 30}, {1, 65535}, 7),  channel_noise({13, 9}, {3, 255}, 8)};
}

bytes write_pel(const any_pipeline& chain) {
    vector_sink sink;
    pel_writer writer{sink};
    bool whole = true;
    const auto add = [&](extent size, const result<bytes>& stream) {
        whole = whole && stream && writer.add({chain.name(), size, {}, *stream});
    };
    for (const any_image& image : sources(chain)) {
        add(size_of(view_of(image)), chain.encode(view_of(image)));
    }
    for (const multichannel_image& image : channel_sources(chain)) {
        add(image.size(), chain.encode_channels(image));
    }
    return whole && writer.finish() ? sink.bytes : bytes{};
}

status write_any_pnm(const any_image& image, vector_sink& sink) {
    return std::visit([&](const auto& held) { return write_pnm(held.view(), sink); }, image);
}

/// The checksum of the pictures as PNM.
std::uint32_t source_checksum(const any_pipeline& chain) {
    vector_sink sink;
    bool whole = true;
    for (const any_image& image : sources(chain)) {
        whole = whole && write_any_pnm(image, sink);
    }
    for (const multichannel_image& image : channel_sources(chain)) {
        whole = whole && write_exact_pnm(image, sink);
    }
    return whole ? detail::crc32_of(sink.bytes) : 0;
}

bool decodes_to_pnm(const pel_page& page, vector_sink& sink) {
    const any_pipeline* const chain = find_pipeline(catalogue(), page.pipeline);
    if (chain != nullptr && chain->multichannel()) {
        const result<multichannel_image> image = chain->decode_channels(page.stream, page.size);
        return image && write_exact_pnm(*image, sink);
    }
    const result<any_image> image = decode_pel_page(page, catalogue());
    return image && write_any_pnm(*image, sink);
}

/// The checksum of the decoded pages as PNM; 0 if they do not decode.
std::uint32_t decoded_checksum(const bytes& file) {
    vector_sink sink;
    pel_reader reader{file};
    for (auto page = reader.next(); page; page = reader.next()) {
        if (!page->has_value()) {
            return detail::crc32_of(sink.bytes);
        }
        if (!decodes_to_pnm(**page, sink)) {
            break;
        }
    }
    return 0;
}

void add_missing(const std::filesystem::path& folder) {
    std::ofstream table{folder / "decoded.tsv", std::ios::app | std::ios::binary};
    for (const any_pipeline& chain : catalogue()) {
        const std::filesystem::path path = folder / (std::string{chain.name()} + ".pel");
        if (!std::filesystem::exists(path)) {
            const bytes file = write_pel(chain);
            std::ofstream{path, std::ios::binary} << std::string(file.begin(), file.end());
            table << chain.name() << '\t' << decoded_checksum(file) << '\n';
        }
    }
}

const char* check(const any_pipeline& chain, const std::filesystem::path& folder,
                  std::uint32_t expected) {
    std::ifstream in{folder / (std::string{chain.name()} + ".pel"), std::ios::binary};
    const std::string text{std::istreambuf_iterator<char>{in}, {}};
    const bytes file(text.begin(), text.end());
    if (file.empty() || expected == 0) {
        return "has no golden stream; --add stores one";
    }
    if (decoded_checksum(file) != expected ||
        (!chain.lossy() && expected != source_checksum(chain))) {
        return "no longer decodes its stored stream";
    }
    return write_pel(chain) == file ? nullptr : "writes another stream than the stored one";
}

} // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): a failure of the file system may end a test.
int main(int argc, char** argv) {
    if (argc < 2) {
        return 2;
    }
    const std::filesystem::path folder = argv[1];
    const std::string_view option = argc > 2 ? argv[2] : "";
    if (option == "--add") {
        add_missing(folder);
    }
    std::map<std::string, std::uint32_t> stored;
    std::ifstream table{folder / "decoded.tsv"};
    for (std::string name; table >> name;) {
        table >> stored[name];
    }
    std::size_t failed = 0;
    for (const any_pipeline& chain : catalogue()) {
        const std::string name{chain.name()};
        if (const char* fault = check(chain, folder, stored[name])) {
            std::cout << name << ' ' << fault << '\n';
            ++failed;
        }
        stored.erase(name);
    }
    if (option == "--some") {
        stored.clear();
    }
    for (const auto& entry : stored) {
        std::cout << entry.first << " has a stored stream, but no pipeline opens it\n";
    }
    std::cout << catalogue().size() - failed << " of " << catalogue().size()
              << " pipelines keep to their golden streams\n";
    return failed == 0 && stored.empty() ? 0 : 1;
}
