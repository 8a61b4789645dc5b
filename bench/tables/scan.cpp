// The sizes of `scan`, `lossless_gray` and `gharavi::gray` beside PNG, JPEG and JPEG-LS.
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/presets/gharavi.hpp>
#include <pelpipe/presets/scan.hpp>
#include <support/corpus.hpp>
#include <support/files.hpp>
#include <support/mixed_pages.hpp>
#include <support/png_peer.hpp>

#ifdef PELPIPE_WITH_CHARLS
#include <charls/charls.h>
#endif

#include <algorithm>
#include <cstdio>
#include <exception>
#include <string>

namespace {

using namespace pelpipe;
using namespace pelpipe::support;

struct outcome {
    std::size_t bytes = 0;
    double psnr_db = 0;
};

template <picture_coder Pipeline>
outcome ours(const gray_image& picture) {
    const measurement measured = *measure<Pipeline>(picture);
    return {measured.bytes, measured.psnr_db};
}

/// libjpeg with optimized tables, at the lowest quality that reaches this PSNR.
outcome jpeg(const gray_image& picture, double psnr_db) {
    const scratch_folder folder;
    write_file(folder / "in.raw", picture.pels());
    outcome best;
    for (int low = 1, high = 100; has_program("pnmtojpeg") && low <= high;) {
        const int quality = (low + high) / 2;
        const auto ran = folder.run(
            "rawtopgm " + std::to_string(picture.width()) + " " + std::to_string(picture.height()) +
            " in.raw | pnmtojpeg -optimize -quality " + std::to_string(quality) +
            " > out.jpg && jpegtopnm out.jpg > out.pgm");
        if (ran.status != 0) {
            return {};
        }
        const std::vector<std::uint8_t> file = read_file(folder / "out.pgm");
        const gray_view decoded{&file[file.size() - picture.pels().size()], picture.size()};
        if (psnr(picture, decoded) >= psnr_db) {
            best = {read_file(folder / "out.jpg").size(), psnr(picture, decoded)};
            high = quality - 1;
        } else {
            low = quality + 1;
        }
    }
    return best;
}

outcome jpeg_ls([[maybe_unused]] const gray_image& picture, [[maybe_unused]] int near) {
#ifdef PELPIPE_WITH_CHARLS
    charls::jpegls_encoder encoder;
    encoder
        .frame_info({static_cast<std::uint32_t>(picture.width()),
                     static_cast<std::uint32_t>(picture.height()), 8, 1})
        .near_lossless(near);
    std::vector<std::uint8_t> coded(encoder.estimated_destination_size());
    coded.resize(encoder.destination(coded).encode(picture.data(), picture.pels().size()));
    gray_image decoded{picture.size()};
    charls::jpegls_decoder{coded, true}.decode(decoded.data(), decoded.pels().size());
    return {coded.size(), psnr(picture, decoded)};
#else
    return {};
#endif
}

void print_cell(outcome coded) {
    if (coded.bytes == 0) {
        std::printf(" not installed |");
    } else if (coded.psnr_db > 99) {
        std::printf(" %zu |", coded.bytes);
    } else {
        std::printf(" %zu, %.1f dB |", coded.bytes, coded.psnr_db);
    }
}

void pages_table() {
    std::puts("| Photo | Photo's PSNR, dB | Bytes, least and most | To PNG, least and most |\n"
              "|---|--:|--:|--:|");
    for (const std::string_view name : photo_names) {
        const gray_image picture = photo(name);
        std::vector<std::size_t> sizes;
        std::vector<double> ratios;
        double quality = 99;
        for (const bilevel_image& print : ccitt_pages()) {
            const gray_image page = with_picture(printed(print), picture, 603, 925);
            const std::vector<std::uint8_t> coded = encode<scan>(page);
            const gray_image decoded = *decode<scan>(coded, page.size());
            quality =
                std::min(quality, psnr(decoded.view().crop(603, 925, picture.size()), picture));
            sizes.push_back(coded.size());
            ratios.push_back(static_cast<double>(coded.size()) /
                             static_cast<double>(png_size(page)));
        }
        std::printf("| %s | %.1f | %zu, %zu | %.2f, %.2f |\n", std::string{name}.c_str(), quality,
                    std::ranges::min(sizes), std::ranges::max(sizes), std::ranges::min(ratios),
                    std::ranges::max(ratios));
    }
}

void lossless_table() {
    std::puts("\n| Photo | `lossless_gray` | Smallest PNG | JPEG-LS |\n|---|--:|--:|--:|");
    for (const std::string_view name : photo_names) {
        const gray_image picture = photo(name);
        std::printf("| %s | %zu | %zu |", std::string{name}.c_str(),
                    ours<lossless_gray>(picture).bytes, smallest_png_size(picture));
        print_cell(jpeg_ls(picture, 0));
        std::puts("");
    }
}

void lossy_table() {
    std::puts("\n| Photo | `gharavi::gray` | `near_lossless_gray<6>` | JPEG-LS, near 6 | JPEG |\n"
              "|---|--:|--:|--:|--:|");
    for (const std::string_view name : photo_names) {
        const gray_image picture = photo(name);
        const outcome near = ours<near_lossless_gray<6>>(picture);
        std::printf("| %s |", std::string{name}.c_str());
        for (const outcome coded : {ours<gharavi::gray>(picture), near, jpeg_ls(picture, 6),
                                    jpeg(picture, near.psnr_db)}) {
            print_cell(coded);
        }
        std::puts("");
    }
}

} // namespace

int main() try {
    if (ccitt_pages().empty()) {
        std::fprintf(stderr, "This needs %s\n", ccitt_pages_source);
        return 1;
    }
    pages_table();
    lossless_table();
    lossy_table();
} catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
}
