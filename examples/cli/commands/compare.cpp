#include "commands.hpp"
#include "comparison.hpp"

#include "read/document.hpp"
#include "write/writer.hpp"

#include <catalogue.hpp>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <filesystem>
#include <utility>

namespace pelpipe::cli {
namespace {

double thread_seconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + (static_cast<double>(now.tv_nsec) * 1e-9);
}

/// Sets `seconds` to the least CPU time of a few runs; of one, if it is long.
template <std::invocable Work>
auto timed(double& seconds, Work work) {
    constexpr int most_runs = 5;
    constexpr double enough_seconds = 0.02;
    const double begun = thread_seconds();
    auto made = checked(work());
    seconds = thread_seconds() - begun;
    for (int run = 1; run < most_runs && thread_seconds() - begun < enough_seconds; ++run) {
        const double start = thread_seconds();
        made = checked(work());
        seconds = std::min(seconds, thread_seconds() - start);
    }
    seconds = std::max(seconds, 1e-9);
    return made;
}

score score_page(const any_pipeline& chain, const page& picture, bool keep_picture) {
    const any_view pels = view_of(picture.image);
    const measurement measured = checked(chain.measure(pels));
    score made;
    made.chain = &chain;
    made.pels = static_cast<double>(picture.size().area());
    made.bytes = measured.bytes;
    made.entropy_bits = measured.entropy_bits_per_pel * made.pels;
    made.error_energy = made.pels * std::pow(10, -measured.psnr_db / 10);
    const auto stream = timed(made.encode_seconds, [&] { return chain.encode(pels); });
    const any_image decoded = timed(
        made.decode_seconds, [&] { return chain.decode(stream, picture.size(), limits::none()); });
    if (made.error_energy == 0 && decoded != picture.image) {
        throw failure("the picture does not come back as it was");
    }
    if (keep_picture && made.error_energy != 0) {
        made.png = png_bytes(view_of(decoded));
    }
    return made;
}

void add_score(std::vector<score>& sums, const score& part) {
    const auto sum = std::ranges::find(sums, part.chain, &score::chain);
    if (sum == sums.end()) {
        sums.push_back(part);
        return;
    }
    sum->pels += part.pels;
    sum->bytes += part.bytes;
    sum->entropy_bits += part.entropy_bits;
    sum->error_energy += part.error_energy;
    sum->encode_seconds += part.encode_seconds;
    sum->decode_seconds += part.decode_seconds;
}

class comparer {
public:
    explicit comparer(const invocation& run)
        : run_(run), adjust_(run.wanted.adjust, run.wanted.read.limits) {
        for (const std::string& name : run.wanted.pipelines) {
            if (const any_pipeline* const chain = &named_pipeline(name);
                std::ranges::count(named_, chain) == 0) {
                named_.push_back(chain);
            }
        }
    }

    [[nodiscard]] file_scores score_file(const std::string& path) const {
        document input{path, run_.wanted.read, run_.pool, run_.user};
        file_scores file;
        file.name = path;
        input.for_each_page(adjust_, [&](const page& picture) -> ordered_step {
            const bool pictured =
                !run_.wanted.html.empty() && (picture.number == 1 || run_.wanted.read.page != 0);
            return
                [&, size = picture.size(), outcomes = score_all(picture, pictured),
                 png = pictured ? png_bytes(view_of(picture.image)) : std::vector<std::uint8_t>{}] {
                    if (file.pages++ == 0) {
                        file.size = size;
                        file.png = png;
                    }
                    for (const outcome& one : outcomes) {
                        if (one.problem.empty()) {
                            add_score(file.scores, one.made);
                        } else {
                            run_.user.fail(input.name() + ": " + one.problem);
                        }
                    }
                    if (named_.empty() && file.scores.size() > outcomes.size()) {
                        run_.user.note(input.name() + ": the pages are of both kinds, and each "
                                                      "pipeline has only those that it takes");
                    }
                };
        });
        return file;
    }

private:
    struct outcome {
        score made;
        std::string problem;
    };

    [[nodiscard]] std::vector<outcome> score_all(const page& picture, bool pictured) const {
        std::vector<const any_pipeline*> chains = named_;
        for (const any_pipeline& chain : catalogue()) {
            if (named_.empty() && chain.input() == picture.type()) {
                chains.push_back(&chain);
            }
        }
        if (chains.empty()) {
            throw failure("this program has no pipeline for gray; give --threshold or --dither");
        }
        std::optional<page> other_kind;
        for (const any_pipeline* const chain : chains) {
            if (chain->input() != picture.type() && !other_kind) {
                fit_to(*chain, other_kind.emplace(picture), run_.wanted.read.limits);
            }
        }
        std::vector<outcome> outcomes(chains.size());
        run_.pool(chains.size(), [&](std::size_t i) {
            const any_pipeline& chain = *chains[i];
            const bool converted = other_kind && chain.input() != picture.type();
            try {
                outcomes[i].made = score_page(chain, converted ? *other_kind : picture, pictured);
            } catch (const failure& problem) {
                outcomes[i].problem = std::string{chain.name()} + ": " + problem.what();
            }
        });
        return outcomes;
    }

    invocation run_;
    adjuster adjust_;
    std::vector<const any_pipeline*> named_;
};

/// In `compare --html *.tif` the first picture stands where the report's name should.
void check_report_path(const std::filesystem::path& path) {
    std::error_code absent;
    if (path.extension() == ".html" || path.extension() == ".htm" || path == "-" ||
        !std::filesystem::is_regular_file(path, absent)) {
        return;
    }
    const input_file existing{path.string()};
    if (!existing.bytes().empty() && existing.bytes().front() != '<') {
        throw usage_error("--html takes the report's name, and " + path.string() +
                          " is there already and is no HTML");
    }
}

} // namespace

void run_compare(const invocation& run) {
    const settings& wanted = run.wanted;
    const comparer compare{run};
    std::optional<output_file> html;
    if (!wanted.html.empty()) {
        check_report_path(wanted.html);
        html.emplace(wanted.html);
    }
    std::vector<file_scores> files;
    for (const std::string& path : wanted.inputs) {
        try {
            files.push_back(compare.score_file(path));
        } catch (const failure& problem) {
            run.user.fail(problem.what());
            continue;
        }
        const bool first = files.size() == 1;
        if (wanted.html != "-" && wanted.csv) {
            run.user.print((first ? csv_heading() : "") + csv_rows(files.back()));
        } else if (wanted.html != "-") {
            run.user.print((first ? "" : "\n") + text_table(files.back()));
        }
    }
    if (html && run.user.outcome() != exit_status::failed) {
        (*html)(as_bytes(html_report(files)));
        html->commit();
    }
}

} // namespace pelpipe::cli
