// Tables I, III and IV of Gharavi and Netravali beside ours.
#include <pelpipe/pipeline/fax_carrier.hpp>
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/presets/ccitt.hpp>
#include <pelpipe/presets/gharavi.hpp>
#include <support/corpus.hpp>
#include <support/mixed_pages.hpp>

#include <array>
#include <cstdio>

namespace {

using namespace pelpipe;
using namespace pelpipe::support;

gray_image composite_page(std::size_t number, std::uint8_t paper = 255) {
    return with_picture(printed(ccitt_pages()[number - 1], 0, paper), photo("camera"), 608, 932);
}

void table_1() {
    struct row {
        int window, pels, noisy_pels, segments, noisy_segments;
    };
    const gray_image clean = composite_page(4);
    const gray_image noisy = with_noise(clean, 758, 1);
    const gray_image dim = with_noise(composite_page(4, 215), 758, 1);
    std::puts("| Window | | Gray pels | In noise | In noise, paper 215 | Segments | In noise | In "
              "noise, paper 215 |\n|---|---|--:|--:|--:|--:|--:|--:|");
    for (const row& paper :
         {row{5, 221045, 257952, 5394, 27910}, row{9, 222818, 226691, 3918, 6662},
          row{15, 224595, 224598, 3052, 3062}}) {
        const gharavi::vote rule{.window = {paper.window, paper.window}};
        const std::array masks{rule.classify(clean).gray, rule.classify(noisy).gray,
                               rule.classify(dim).gray};
        std::printf("| %dx%d | ours |", paper.window, paper.window);
        for (const auto count : {count_set_pels, count_segments}) {
            for (const bilevel_image& mask : masks) {
                std::printf(" %zu |", count(mask));
            }
        }
        std::printf("\n| | paper | %d | %d | | %d | %d | |\n", paper.pels, paper.noisy_pels,
                    paper.segments, paper.noisy_segments);
    }
}

template <picture_coder Pipeline>
void coded_row(const char* number, const char* alias, const char* paper) {
    const measurement ours = *measure<Pipeline>(photo("camera"));
    std::printf("| %s | `%s` | %.2f | %s | %.1f |\n", number, alias, ours.bits_per_pel, paper,
                ours.psnr_db);
}

template <picture_coder Pipeline>
void level_entropy_row(int number, const char* alias, double paper) {
    std::printf("| %d | Entropy of the levels of `%s` | %.2f | %.2f | |\n", number, alias,
                measure<Pipeline>(photo("camera"))->entropy_bits_per_pel, paper);
}

template <fax_compatible Pipeline>
void run_entropy_row(int number, const char* alias, double paper) {
    const carried_picture carried = *to_fax_page<Pipeline>(photo("camera"));
    std::printf("| %d | Entropy of the runs of `%s` | %.2f | %.2f | |\n", number, alias,
                fax_entropy(carried.page, mh::format) / static_cast<double>(carried.size.area()),
                paper);
}

void table_3() {
    std::puts("| Row | | Ours | Paper | PSNR, dB |\n|--:|---|--:|--:|--:|");
    level_entropy_row<gharavi::gray>(1, "gray", 1.84);
    level_entropy_row<gharavi::gray_half>(2, "gray_half", 1.05);
    run_entropy_row<gharavi::gray_plain>(3, "gray_plain", 2.76);
    run_entropy_row<gharavi::gray_plain_half>(4, "gray_plain_half", 1.98);
    coded_row<gharavi::gray_plain>("5", "gray_plain", "3.68");
    coded_row<gharavi::gray_plain_half>("6", "gray_plain_half", "2.86");
    coded_row<gharavi::gray_exchanged>("7", "gray_exchanged", "3.14");
    coded_row<gharavi::gray_exchanged_half>("8", "gray_exchanged_half", "2.24");
    run_entropy_row<gharavi::gray_complemented>(9, "gray_complemented", 1.88);
    run_entropy_row<gharavi::gray_complemented_half>(10, "gray_complemented_half", 1.17);
    coded_row<gharavi::gray_complemented>("11", "gray_complemented", "2.05");
    coded_row<gharavi::gray_complemented_half>("12", "gray_complemented_half", "1.31");
    coded_row<gharavi::gray>("13", "gray", "1.98");
    coded_row<gharavi::gray_half>("14", "gray_half", "1.19");
    coded_row<gharavi::gray_trained>("", "gray_trained", "");
    coded_row<gharavi::gray_reassigned>("", "gray_reassigned", "");
}

template <picture_coder Pipeline>
void page_row(int number, const char* what, const std::array<image_for<Pipeline>, 2>& pages,
              int paper_4, int paper_5) {
    std::printf("| %d | %s | %zu | %d | %zu | %d |\n", number, what,
                8 * encode<Pipeline>(pages[0]).size(), paper_4,
                8 * encode<Pipeline>(pages[1]).size(), paper_5);
}

/// The map of gray pels in the colours of section 2.5, where black is two-level.
bilevel_image reversed(bilevel_image map) {
    for (std::size_t y = 0; y < map.height(); ++y) {
        for (std::size_t x = 0; x < map.width(); ++x) {
            map.set(x, y, !map(x, y));
        }
    }
    return map;
}

void table_4() {
    using namespace gharavi;
    const std::array print{ccitt_pages()[3], ccitt_pages()[4]};
    const std::array pages{composite_page(4), composite_page(5)};
    const std::array addresses{vote{}.classify(pages[0]).gray, vote{}.classify(pages[1]).gray};
    std::puts("| Row | | Page 4, ours | Paper | Page 5, ours | Paper |\n|--:|---|--:|--:|--:|--:|");
    page_row<g3_1d>(1, "`g3_1d`, with no picture", print, 870803, 547853);
    page_row<g4>(2, "`g4`, with no picture", print, 577527, 286911);
    page_row<composite_plain>(3, "`composite_plain`", pages, 1169270, 893288);
    page_row<composite_plain_half>(4, "`composite_plain_half`", pages, 961210, 686777);
    page_row<composite_exchanged>(5, "`composite_exchanged`", pages, 1086589, 811897);
    page_row<composite_exchanged_half>(6, "`composite_exchanged_half`", pages, 879796, 601189);
    page_row<composite_complemented>(7, "`composite_complemented`", pages, 909876, 628626);
    page_row<composite_complemented_half>(8, "`composite_complemented_half`", pages, 755133,
                                          470539);
    page_row<composite>(9, "`composite`", pages, 894444, 616956);
    page_row<composite_half>(10, "`composite_half`", pages, 739874, 453229);
    page_row<composite_2d>(11, "`composite_2d`", pages, 999125, 714651);
    page_row<g4>(12, "Addresses alone", addresses, 18147, 18153);
    page_row<g4>(12, "The same in the paper's colours",
                 {reversed(addresses[0]), reversed(addresses[1])}, 18147, 18153);
}

} // namespace

int main() {
    if (ccitt_pages().empty()) {
        std::fprintf(stderr, "This needs %s\n", ccitt_pages_source);
        return 1;
    }
    table_1();
    std::puts("");
    table_3();
    std::puts("");
    table_4();
}
