#include "corpus.hpp"
#include "files.hpp"

#include <png.h>
extern "C" {
#include <jbig.h>
}

#include <stdexcept>
#include <string>

namespace pelpipe::support {
namespace {

bilevel_image read_jbig(const std::filesystem::path& path) {
    std::vector<std::uint8_t> bytes = read_file(path);
    jbg_dec_state state;
    jbg_dec_init(&state);
    if (jbg_dec_in(&state, bytes.data(), bytes.size(), nullptr) != JBG_EOK) {
        jbg_dec_free(&state);
        throw std::runtime_error("libjbig cannot read " + path.string());
    }
    const extent size{jbg_dec_getwidth(&state), jbg_dec_getheight(&state)};
    bilevel_image page{bilevel_view{jbg_dec_getimage(&state, 0), size}};
    jbg_dec_free(&state);
    return page;
}

} // namespace

const std::vector<bilevel_image>& ccitt_pages() {
    static const std::vector<bilevel_image> pages = [] {
        std::vector<bilevel_image> found;
        const std::filesystem::path folder = PELPIPE_CCITT_PAGES;
        for (int page = 1; page <= 8 && std::filesystem::exists(folder); ++page) {
            found.push_back(read_jbig(folder / ("ccitt" + std::to_string(page) + ".jbg")));
        }
        return found;
    }();
    return pages;
}

gray_image photo(std::string_view name) {
    const std::string path = (data_folder() / "photos" / name).string() + ".png";
    png_image png{};
    png.version = PNG_IMAGE_VERSION;
    if (png_image_begin_read_from_file(&png, path.c_str()) != 0) {
        png.format = PNG_FORMAT_GRAY;
        gray_image picture{{png.width, png.height}};
        if (png_image_finish_read(&png, nullptr, picture.data(), 0, nullptr) != 0) {
            return picture;
        }
    }
    throw std::runtime_error("libpng cannot read " + path);
}

std::filesystem::path data_folder() { return PELPIPE_TEST_DATA; }

} // namespace pelpipe::support
