// Size against speed for every two-level pipeline and its peers: a table, and the plot
// docs/images/size-speed.svg, or the file named by the argument.
#include <catalogue.hpp>
#include <support/corpus.hpp>
#include <support/files.hpp>
#include <support/jbig_peer.hpp>
#include <support/libtiff_peer.hpp>

#include <pelpipe/filters/ordered_dither.hpp>
#include <pelpipe/lab/compare.hpp>
#include <pelpipe/lab/detail/report/score_plots.hpp>

#include <sys/resource.h>

#include <array>
#include <cstdio>
#include <ctime>
#include <functional>
#include <stdexcept>
#include <vector>

namespace {

using namespace pelpipe;
using namespace pelpipe::support;
using bytes = std::vector<std::uint8_t>;
using corpus = std::vector<bilevel_image>;

struct entrant {
    std::string name;
    bool is_peer;
    std::function<bytes(const bilevel_image&)> encode;
    std::function<bilevel_image(const bytes&, extent)> decode;
    bool lossy = false;
    std::array<pipeline_score, 2> scores{};
};

/// Of this process and of the programs that it has run.
double cpu_seconds() {
    rusage children{};
    getrusage(RUSAGE_CHILDREN, &children);
    return (static_cast<double>(std::clock()) / CLOCKS_PER_SEC) +
           static_cast<double>(children.ru_utime.tv_sec + children.ru_stime.tv_sec) +
           (static_cast<double>(children.ru_utime.tv_usec + children.ru_stime.tv_usec) / 1e6);
}

/// Codes the corpus once, and keeps the best times so far. `score_pipeline` would not count the
/// time of the peers that are programs.
void run(const entrant& coder, const corpus& pages, pipeline_score& best) {
    pipeline_score got{.name = coder.name,
                       .family = coder.is_peer ? "other libraries"
                                               : std::string{detail::family_of(coder.name)}};
    for (const bilevel_image& page : pages) {
        const double start = cpu_seconds();
        const bytes coded = coder.encode(page);
        const double middle = cpu_seconds();
        const bilevel_image back = coder.decode(coded, page.size());
        got += {.pages = 1,
                .pels = page.size().area(),
                .bytes = coded.size(),
                .encode_seconds = middle - start,
                .decode_seconds = cpu_seconds() - middle};
        if (!coder.lossy && back != page) {
            throw std::runtime_error(coder.name + " changed a page");
        }
    }
    if (best.pages != 0) {
        got.encode_seconds = std::min(got.encode_seconds, best.encode_seconds);
        got.decode_seconds = std::min(got.decode_seconds, best.decode_seconds);
    }
    best = got;
}

/// Runs a program that turns the file `in` into the file `out`.
bytes through(const char* command, const bytes& input) {
    const scratch_folder folder;
    write_file(folder / "in", input);
    if (folder.run(command).status != 0) {
        throw std::runtime_error(std::string{command} + " failed");
    }
    return read_file(folder / "out");
}

bytes djvu_encode(const bilevel_image& page) {
    const std::string header =
        "P4\n" + std::to_string(page.width()) + " " + std::to_string(page.height()) + "\n";
    bytes pbm(header.begin(), header.end());
    pbm.insert(pbm.end(), page.bytes().begin(), page.bytes().end());
    return through("cjb2 -lossless in out", pbm);
}

bilevel_image djvu_decode(const bytes& coded, extent size) {
    const bytes pbm = through("ddjvu -format=pbm in out", coded);
    return bilevel_image{
        bilevel_view{&pbm.at(pbm.size() - (packed_size(size.width) * size.height)), size}};
}

std::vector<entrant> all_entrants() {
    std::vector<entrant> all{
        {"libtiff G4", true, [](const bilevel_image& page) { return libtiff_encode(page); },
         [](const bytes& coded, extent size) { return libtiff_decode(coded, size); }},
        {"libjbig", true, libjbig_encode,
         [](const bytes& coded, extent /*size*/) {
             bilevel_image page;
             libjbig_decode(coded, &page);
             return page;
         }},
        {"cjb2", true, djvu_encode, djvu_decode}};
    for (const any_pipeline& chain : catalogue()) {
        if (chain.input() == picture_type::bilevel) {
            all.push_back({std::string{chain.name()} + (chain.lossy() ? " lossy" : ""), false,
                           [&](const bilevel_image& page) { return *chain.encode(page.view()); },
                           [&](const bytes& coded, extent size) {
                               return std::get<bilevel_image>(*chain.decode(coded, size, {}));
                           },
                           chain.lossy()});
        }
    }
    return all;
}

/// The photographs at twice their size, with a 4x4 ordered dither.
corpus dithered_photos() {
    corpus pages;
    for (const std::string_view name : photo_names) {
        const gray_image small = photo(name);
        gray_image large{{2 * small.width(), 2 * small.height()}};
        for (std::size_t i = 0; i < large.pels().size(); ++i) {
            large.pels()[i] = small(i % large.width() / 2, i / large.width() / 2);
        }
        pages.push_back(ordered_dither(large));
    }
    return pages;
}

void print_table(const std::vector<entrant>& all) {
    std::puts("| Coder | Pages: bytes | Encode | Decode | Dithers: bytes | Encode | Decode |\n"
              "|---|--:|--:|--:|--:|--:|--:|");
    for (const entrant& coder : all) {
        std::printf(coder.is_peer ? "| %s |" : "| `%s` |", coder.name.c_str());
        for (const pipeline_score& got : coder.scores) {
            std::printf(" %zu | %.0f | %.0f |", static_cast<std::size_t>(got.bytes),
                        got.encode_mpel_s(), got.decode_mpel_s());
        }
        std::puts("");
    }
}

/// The plots of a report, one above the other.
void write_plot(const std::vector<entrant>& all, const std::string& path) {
    namespace report = detail::report;
    const std::array titles{"The eight CCITT pages", "Four photographs with a 4x4 ordered dither"};
    report::family_colours colours;
    std::string panels;
    double height = 0;
    for (std::size_t panel = 0; panel < titles.size(); ++panel) {
        std::vector<const pipeline_score*> exact;
        for (const entrant& coder : all) {
            if (!coder.lossy) {
                exact.push_back(&coder.scores[panel]);
            }
        }
        const report::scatter_plot plot = report::size_speed_plot(titles[panel], exact, colours);
        panels +=
            plot.svg(report::attribute("y", height) + report::attribute("height", plot.height()));
        height += plot.height();
    }
    write_file(path, "<svg xmlns=\"http://www.w3.org/2000/svg\"" +
                         report::view_box(report::scatter_plot<>::width, height) + ">\n" + panels +
                         "</svg>\n");
}

} // namespace

int main(int argc, char** argv) try {
    if (ccitt_pages().empty()) {
        throw std::runtime_error(std::string{"this needs "} + ccitt_pages_source);
    }
    const std::array corpora{ccitt_pages(), dithered_photos()};
    std::vector<entrant> all = all_entrants();
    for (int repetition = 0; repetition < 3; ++repetition) {
        for (entrant& coder : all) {
            run(coder, corpora[0], coder.scores[0]);
            run(coder, corpora[1], coder.scores[1]);
        }
    }
    std::ranges::sort(
        all, {}, [](const entrant& coder) { return std::pair{coder.scores[0].bytes, coder.name}; });
    print_table(all);
    write_plot(all,
               argc > 1 ? argv[1] : (data_folder() / "../../docs/images/size-speed.svg").string());
    return 0;
} catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
}
