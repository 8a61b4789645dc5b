// Checks that the stored stream of every pipeline still decodes to the same picture, and that the
// encoder still writes it. It needs only the standard library, so that it runs on any platform.
//
//   golden_streams FOLDER          check
//   golden_streams FOLDER --add    first store the streams of pipelines that have none
//   golden_streams FOLDER --some   check a build that leaves families out
#include <catalogue.hpp>
#include <support/pictures.hpp>

#include <pelpipe/filters/ordered_dither.hpp>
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
std::vector<any_image> sources(picture_type type) {
    const gray_image photo = support::scene({45, 34}, 1);
    const bilevel_image print = support::strokes({101, 44}, 2);
    if (type == picture_type::bilevel) {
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

bytes write_pel(const any_pipeline& chain) {
    vector_sink sink;
    pel_writer writer{sink};
    for (const any_image& image : sources(chain.input())) {
        const bytes stream = *chain.encode(view_of(image));
        if (!writer.add({chain.name(), size_of(view_of(image)), {}, stream})) {
            return {};
        }
    }
    return writer.finish() ? sink.bytes : bytes{};
}

std::uint32_t checksum(const std::vector<any_image>& images) {
    vector_sink sink;
    for (const any_image& image : images) {
        if (!std::visit([&](const auto& held) { return write_pnm(held.view(), sink); }, image)) {
            return 0;
        }
    }
    return detail::crc32_of(sink.bytes);
}

/// The checksum of the decoded pages as PNM; 0 if they do not decode.
std::uint32_t decoded_checksum(const bytes& file) {
    std::vector<any_image> images;
    pel_reader reader{file};
    for (auto page = reader.next(); page; page = reader.next()) {
        if (!page->has_value()) {
            return checksum(images);
        }
        auto image = decode_pel_page(**page, catalogue());
        if (!image) {
            break;
        }
        images.push_back(*std::move(image));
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
        (!chain.lossy() && expected != checksum(sources(chain.input())))) {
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
