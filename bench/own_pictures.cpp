#include "own_pictures.hpp"
#include "charls.hpp"

#include <pelpipe/io/pnm.hpp>
#include <support/files.hpp>

#include <array>
#include <utility>

namespace pelpipe::bench {
namespace {

struct given_pictures {
    std::vector<bilevel_image> bilevel;
    std::vector<gray_image> gray;

    [[nodiscard]] bool empty() const { return bilevel.empty() && gray.empty(); }
};

given_pictures& given() {
    static given_pictures pictures;
    return pictures;
}

} // namespace

void add_own_pictures(const std::string& path) {
    const std::vector<std::uint8_t> bytes = support::read_file(path);
    for (std::span<const std::uint8_t> rest = bytes; !rest.empty();) {
        const result<pnm_picture> picture = read_pnm(rest);
        expect(picture.has_value(), (path + ": " + picture.error().message).c_str());
        rest = rest.subspan(picture->bytes_read);
        if (const auto* gray = std::get_if<gray_image>(&picture->image)) {
            given().gray.push_back(*gray);
        } else {
            given().bilevel.push_back(std::get<bilevel_image>(picture->image));
        }
    }
}

std::vector<bilevel_image> own_bilevel_corpus() {
    return given().empty() ? ccitt_corpus() : given().bilevel;
}
std::vector<gray_image> own_gray_corpus() {
    return given().empty() ? photo_corpus() : given().gray;
}

bool open_own_race(bool bilevel) {
    static std::array<bool, 2> opened{};
    if (!given().empty() && (bilevel ? given().bilevel.empty() : given().gray.empty())) {
        return false;
    }
    if (std::exchange(opened.at(bilevel ? 1 : 0), true)) {
        return true;
    }
    if (bilevel) {
        add_peer("own-bilevel/encode", "libtiff", libtiff_encoding(own_bilevel_corpus));
        add_peer("own-bilevel/decode", "libtiff", libtiff_decoding(own_bilevel_corpus));
    } else {
        add_charls_peers("own-gray", 0, own_gray_corpus);
    }
    return true;
}

} // namespace pelpipe::bench
