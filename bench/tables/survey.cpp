// The survey's figures beside ours.
//   survey [PICTURE...]   each PNM file adds a column: the means of the pictures that it holds
//   survey scaling        time and memory at two sizes instead
#include <pelpipe/coders/elastic_buffer.hpp>
#include <pelpipe/lab/load_pnm.hpp>
#include <pelpipe/presets/survey.hpp>
#include <support/corpus.hpp>
#include <support/survey_aliases.hpp>
#include <support/survey_claims.hpp>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <filesystem>
#include <new>
#include <span>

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

/// Pictures of one type, whose figures share a cell.
struct picture_set {
    std::string name;
    std::vector<any_image> pictures;
};
using picture_sets = std::vector<picture_set>;

/// A set for each file that holds pictures of this type.
picture_sets load_sets(std::span<char* const> paths, picture_type type) {
    picture_sets sets;
    for (const std::string path : paths) {
        result<std::vector<any_image>> pictures = load_pnm(path);
        if (!pictures) {
            throw std::runtime_error(path + ": " + pictures.error().message);
        }
        std::erase_if(*pictures, [=](const any_image& picture) {
            return std::holds_alternative<gray_image>(picture) != (type == picture_type::gray);
        });
        if (!pictures->empty()) {
            sets.push_back({std::filesystem::path{path}.stem().string(), *std::move(pictures)});
        }
    }
    return sets;
}

picture_sets photos_and(const picture_sets& others) {
    picture_sets sets;
    for (const std::string_view name : photo_names) {
        sets.push_back({std::string{name}, {photo(name)}});
    }
    sets.insert(sets.end(), others.begin(), others.end());
    return sets;
}

std::vector<measurement> measure_each(std::string_view alias, const picture_set& set) {
    std::vector<measurement> all;
    for (const any_image& picture : set.pictures) {
        const result<measurement> figures = survey_alias(alias).measure(view_of(picture));
        if (!figures) {
            throw std::runtime_error(set.name + ": " + figures.error().message);
        }
        all.push_back(*figures);
    }
    return all;
}

measurement mean_of(const std::vector<measurement>& all) {
    measurement mean;
    const auto count = static_cast<double>(all.size());
    for (const measurement& figures : all) {
        mean.bits_per_pel += figures.bits_per_pel / count;
        mean.entropy_bits_per_pel += figures.entropy_bits_per_pel / count;
        mean.psnr_db += figures.psnr_db / count;
    }
    return mean;
}

double mean_entropy(std::string_view alias, const picture_set& set) {
    return mean_of(measure_each(alias, set)).entropy_bits_per_pel;
}

/// Two columns of text, then those of figures.
void print_heading(const std::vector<std::string>& figures) {
    std::string rule = "|---|---|";
    std::printf("| Alias | Survey |");
    for (const std::string& name : figures) {
        std::printf(" %s |", name.c_str());
        rule += "--:|";
    }
    std::printf("\n%s\n", rule.c_str());
}

void gray_row(const survey_claim& claim, const picture_sets& sets) {
    std::printf("| `%s` | %s |", alias_of(claim.alias).c_str(),
                std::string{claim.reported}.c_str());
    if (claim.bits_per_pel != 0) {
        std::printf(" %s%.2f", claim.ours == standing::floor ? "over " : "", claim.bits_per_pel);
    }
    int others = 0;
    int near = 0;
    for (std::size_t i = 0; i < sets.size(); ++i) {
        const std::vector<measurement> all = measure_each(claim.alias, sets[i]);
        const measurement mean = mean_of(all);
        std::printf(" | %.2f (%.2f) %.1f", mean.bits_per_pel, mean.entropy_bits_per_pel,
                    mean.psnr_db);
        for (std::size_t n = 0; i >= photo_names.size() && n < all.size(); ++n, ++others) {
            near += all[n].bits_per_pel <= rate_margin * claim.bits_per_pel ? 1 : 0;
        }
    }
    if (others != 0) {
        std::printf(" |");
        if (claim.bits_per_pel != 0 && claim.ours != standing::floor) {
            std::printf(" %d of %d", near, others);
        }
    }
    std::puts(" |");
}

void gray_table(const picture_sets& sets) {
    std::vector<std::string> columns{"In bits"};
    for (const picture_set& set : sets) {
        columns.push_back(set.name);
    }
    if (sets.size() > photo_names.size()) {
        columns.emplace_back("Near");
    }
    print_heading(columns);
    for (const survey_claim& claim : survey_claims) {
        gray_row(claim, sets);
    }
}

void two_level_table(const picture_sets& others) {
    picture_sets sets;
    for (const bilevel_image& page : ccitt_pages()) {
        sets.push_back({std::to_string(sets.size() + 1), {page}});
    }
    sets.insert(sets.end(), others.begin(), others.end());
    std::vector<std::string> columns(sets.size());
    std::ranges::transform(sets, columns.begin(), &picture_set::name);
    std::puts("");
    print_heading(columns);
    for (const auto& [name, reported] :
         {std::pair{"michel", "10 on a letter"}, std::pair{"wyle", "4, at most 8.5"},
          std::pair{"golomb", ""}, std::pair{"cheydleur", ""},
          std::pair{"wholey", "2.6 on weather maps"}}) {
        std::printf("| `%s` | %s |", name, reported);
        for (const picture_set& set : sets) {
            std::printf(" %.1f |", 1 / mean_of(measure_each(name, set)).bits_per_pel);
        }
        std::puts("");
    }
}

void entropy_table(const picture_sets& sets) {
    std::puts("\n| Picture | Order 0 | Order 1 | Order 2 |\n|---|--:|--:|--:|\n"
              "| Schreiber's simplest | | 1.85 | 1.49 |");
    for (const picture_set& set : sets) {
        std::printf("| %s | %.2f | %.2f | %.2f |\n", set.name.c_str(),
                    mean_entropy("pcm-huffman", set), mean_entropy("schreiber-conditional", set),
                    mean_entropy("schreiber-second-order", set));
    }
}

/// The mean number of runs for each pel, in the pictures as an alias gives them back.
template <permitted_runs Runs>
double runs_a_pel(std::string_view alias, const picture_set& set) {
    double sum = 0;
    for (const any_image& picture : set.pictures) {
        const gray_image stairs = through_survey(alias, std::get<gray_image>(picture));
        sum += static_cast<double>(elastic_buffer{}.traffic(stairs, Runs{})->runs) /
               static_cast<double>(stairs.size().area());
    }
    return sum / static_cast<double>(set.pictures.size());
}

void change_table(const picture_sets& sets) {
    // Newell and Geddes counted 7,000 and 12,000 changes in 180 lines of 500 pels.
    std::puts("\n| Picture | Entropy factor | With `staircase` | Changes, 6 bits | 13 levels "
              "| Bandwidth factor, 6 bits | 13 levels |\n|---|--:|--:|--:|--:|--:|--:|\n"
              "| The survey | 7 | | 7.8% | 13.3% | 3.1 | 3.1 |");
    for (const picture_set& set : sets) {
        const double independent = mean_entropy("pcm-huffman", set);
        std::printf("| %s | %.1f | %.1f |", set.name.c_str(),
                    independent / mean_entropy("gouriet-plain", set),
                    independent / mean_entropy("gouriet", set));
        const std::array aliases{"newell-geddes-plain", "newell-geddes-13"};
        for (const char* alias : aliases) {
            std::printf(" %.1f%% |", 100 * runs_a_pel<runs_up_to<max_side>>(alias, set));
        }
        for (const char* alias : aliases) {
            std::printf(" %.1f |", 1 / (2 * runs_a_pel<runs_up_to<20>>(alias, set)));
        }
        std::puts("");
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
    const std::span paths{argv + 1, argv + argc};
    const picture_sets gray = photos_and(load_sets(paths, picture_type::gray));
    gray_table(gray);
    two_level_table(load_sets(paths, picture_type::bilevel));
    entropy_table(gray);
    change_table(gray);
    buffer_table();
    contour_table();
} catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
}
