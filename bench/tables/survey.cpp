// The survey's figures beside ours. `survey scaling` prints time and memory at two sizes instead.
#include <pelpipe/coders/elastic_buffer.hpp>
#include <pelpipe/presets/survey.hpp>
#include <support/corpus.hpp>
#include <support/survey_aliases.hpp>
#include <support/survey_claims.hpp>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <new>

namespace {

using namespace pelpipe;
using namespace pelpipe::support;

std::size_t heap_bytes = 0;
std::size_t peak_heap_bytes = 0;

std::string alias_of(std::string_view name) {
    std::string alias{name};
    std::ranges::replace(alias, '-', '_');
    return alias;
}

void gray_table() {
    std::puts("| Alias | Survey | In bits | camera | astronaut | chelsea | coffee |\n"
              "|---|---|--:|--:|--:|--:|--:|");
    for (const survey_claim& claim : survey_claims) {
        std::printf("| `%s` | %s |", alias_of(claim.alias).c_str(),
                    std::string{claim.reported}.c_str());
        if (claim.bits_per_pel != 0) {
            std::printf(" %.2f", claim.bits_per_pel);
        }
        for (const std::string_view name : photo_names) {
            const measurement ours = survey_figures(claim.alias, photo(name));
            std::printf(" | %.2f (%.2f) %.1f", ours.bits_per_pel, ours.entropy_bits_per_pel,
                        ours.psnr_db);
        }
        std::puts(" |");
    }
}

void two_level_table() {
    std::puts("\n| Alias | Survey | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 |\n"
              "|---|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    for (const auto& [name, reported] :
         {std::pair{"michel", "10 on a letter"}, std::pair{"wyle", "4, at most 8.5"},
          std::pair{"golomb", ""}, std::pair{"cheydleur", ""},
          std::pair{"wholey", "2.6 on weather maps"}}) {
        std::printf("| `%s` | %s |", name, reported);
        for (const bilevel_image& page : ccitt_pages()) {
            std::printf(" %.1f |", 1 / survey_alias(name).measure(page.view())->bits_per_pel);
        }
        std::puts("");
    }
}

void entropy_table() {
    using second_order = pipeline<survey::uniform<6>, conditional_symbols<huffman, 2>>;
    std::puts("\n| Picture | Order 0 | Order 1 | Order 2 |\n|---|--:|--:|--:|\n"
              "| Schreiber's simplest | | 1.85 | 1.49 |");
    for (const std::string_view name : photo_names) {
        const gray_image picture = photo(name);
        std::printf("| %s | %.2f | %.2f | %.2f |\n", std::string{name}.c_str(),
                    survey_figures("pcm-huffman", picture).entropy_bits_per_pel,
                    survey_figures("schreiber-conditional", picture).entropy_bits_per_pel,
                    measure<second_order>(picture)->entropy_bits_per_pel);
    }
}

void buffer_table() {
    std::puts("\n| Buffer, in runs | Runs lost | Empty slots |\n|--:|--:|--:|");
    const gray_image runs = through_survey("cherry", photo("astronaut"));
    for (const std::size_t capacity : {10U, 30U, 100U, 1000U}) {
        const buffer_traffic seen =
            *elastic_buffer{capacity, 3}.traffic(runs, survey::detail::cherry_runs{});
        std::printf("| %zu | %.1f%% | %.1f%% |\n", capacity,
                    100 * static_cast<double>(seen.overflows) / static_cast<double>(seen.runs),
                    100 * static_cast<double>(seen.underflows) / static_cast<double>(seen.slots));
    }
}

void contour_table() {
    std::puts(
        "\n| Picture | Points | Contours | VDC | GDC | GMC | Starts | Lows | Total | Factor |\n"
        "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n"
        "| Graham's Fig. 16 | 8900 | 263 | 20300 | 17400 | 11200 | 6312 | 3000 | 58212 | 6.75 |\n"
        "| Fig. 17 | 13980 | 485 | 38400 | 30600 | 18900 | 11640 | 3000 | 102540 | 3.8 |\n"
        "| Fig. 18 | 2301 | 55 | 5900 | 4260 | 2880 | 1320 | 3000 | 17360 | 22.7 |");
    for (const std::string_view name : photo_names) {
        const gray_image whole = photo(name);
        const gray_view picture =
            whole.view().crop((whole.width() - 256) / 2, (whole.height() - 256) / 2, {256, 256});
        const survey::detail::contour_edges<gradient_edges> stage;
        const contour_budget bits = survey::detail::contours<gradient_edges>{}.budget(
            {*stage.symbols(picture), stage.alphabet()});
        const std::uint64_t lows = 8 * encode<survey::area_lows<8>>(picture).size();
        const measurement total = survey_figures("graham-contour", picture);
        std::printf("| %s |", std::string{name}.c_str());
        for (const std::uint64_t figure :
             {bits.points, bits.contours, bits.heading_bits, bits.direction_bits,
              bits.magnitude_bits, bits.start_bits, lows, std::uint64_t{8 * total.bytes}}) {
            std::printf(" %s |", std::to_string(figure).c_str());
        }
        std::printf(" %.1f |\n", 6 / total.bits_per_pel);
    }
}

/// Five by two copies.
template <std::copyable Image>
any_image tenfold(const Image& picture) {
    Image large{{5 * picture.width(), 2 * picture.height()}};
    for (std::size_t y = 0; y < large.height(); ++y) {
        const auto row = picture.row(y % picture.height());
        for (std::size_t copy = 0; copy < 5; ++copy) {
            std::ranges::copy(row, large.row(y).subspan(copy * row.size()).begin());
        }
    }
    return large;
}

/// Nanoseconds and peak bytes a pel, to encode and then decode.
std::pair<double, double> cost(const any_pipeline& chain, const any_image& picture) {
    const extent size = size_of(view_of(picture));
    const std::size_t before = peak_heap_bytes = heap_bytes;
    double seconds = 1e9;
    for (int trial = 0; trial < 5; ++trial) {
        const std::clock_t start = std::clock();
        static_cast<void>(*chain.decode(*chain.encode(view_of(picture)), size, {}));
        seconds = std::min(seconds, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    }
    const auto pels = static_cast<double>(size.area());
    return {1e9 * seconds / pels, static_cast<double>(peak_heap_bytes - before) / pels};
}

void scaling_table() {
    std::puts("| Pipeline | ns a pel | At ten times the area | Bytes a pel | At ten times |\n"
              "|---|--:|--:|--:|--:|");
    for (const any_pipeline& chain : catalogue()) {
        if (!chain.name().starts_with("survey-") ||
            (chain.input() == picture_type::bilevel && ccitt_pages().empty())) {
            continue;
        }
        const auto small =
            cost(chain, chain.input() == picture_type::bilevel ? any_image{ccitt_pages()[3]}
                                                               : any_image{photo("camera")});
        const auto large =
            cost(chain, chain.input() == picture_type::bilevel ? tenfold(ccitt_pages()[3])
                                                               : tenfold(photo("camera")));
        std::printf("| `%s` | %.1f | %.1f | %.2f | %.2f |\n", std::string{chain.name()}.c_str(),
                    small.first, large.first, small.second, large.second);
    }
}

} // namespace

// Each block begins with its size, so that the heap in use can be counted.
[[gnu::noinline]] void* operator new(std::size_t size) {
    auto* const block =
        static_cast<std::max_align_t*>(std::malloc(size + sizeof(std::max_align_t)));
    if (block == nullptr) {
        throw std::bad_alloc{};
    }
    std::memcpy(block, &size, sizeof size);
    heap_bytes += size;
    peak_heap_bytes = std::max(peak_heap_bytes, heap_bytes);
    return block + 1;
}

[[gnu::noinline]] void operator delete(void* memory) noexcept {
    if (memory != nullptr) {
        std::max_align_t* const block = static_cast<std::max_align_t*>(memory) - 1;
        std::size_t size = 0;
        std::memcpy(&size, block, sizeof size);
        heap_bytes -= size;
        std::free(block);
    }
}

void operator delete(void* memory, std::size_t /*size*/) noexcept { operator delete(memory); }

int main(int argc, char** argv) try {
    if (argc > 1 && std::string_view{argv[1]} == "scaling") {
        scaling_table();
        return 0;
    }
    gray_table();
    two_level_table();
    entropy_table();
    buffer_table();
    contour_table();
} catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
}
