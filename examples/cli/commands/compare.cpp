#include "commands.hpp"

#include "read/document.hpp"
#include "write/writer.hpp"

#include <catalogue.hpp>
#include <pelpipe/lab/compare.hpp>
#include <pelpipe/lab/html_report.hpp>
#include <pelpipe/lab/tables.hpp>

#include <algorithm>
#include <array>
#include <filesystem>
#include <utility>

namespace pelpipe::cli {
namespace {

/// libpng's files are smaller than those of the library's own encoder. A screen shows 8 bits.
std::vector<std::uint8_t> small_png(const page& picture) {
    if (!picture.multichannel()) {
        return png_bytes(view_of(picture.image));
    }
    return channels_png_bytes(
        converted(picture.channels(), {picture.format().channels, 255}, limits::none()));
}

result<pipeline_score> score_page(const any_pipeline& chain, const page& picture, bool pictured) {
    const png_maker make_png = pictured ? png_maker{png_bytes} : png_maker{};
    return picture.multichannel() ? score_pipeline(chain, picture.channels(), make_png)
                                  : score_pipeline(chain, view_of(picture.image), make_png);
}

void add_score(std::vector<pipeline_score>& sums, const pipeline_score& part) {
    const auto sum = std::ranges::find(sums, part.name, &pipeline_score::name);
    if (sum == sums.end()) {
        sums.push_back(part);
    } else {
        *sum += part;
    }
}

/// What `compare_pipelines` does, but with a few pages in memory at a time, and on all cores.
class comparer {
public:
    explicit comparer(const invocation& run)
        : run_(run), reading_(run.wanted.read), adjust_(run.wanted.adjust, run.wanted.read.limits) {
        for (const std::string& name : run.wanted.pipelines) {
            if (const any_pipeline* const chain = &named_pipeline(name);
                std::ranges::count(named_, chain) == 0) {
                named_.push_back(chain);
            }
        }
        const adjustments& changes = run.wanted.adjust;
        reading_.exact = reading_.exact || (!named_.empty() && !names_plain_pipeline() &&
                                            !changes.threshold && !changes.dither);
        if (changes.needs_colour()) {
            reading_.prefer_colour();
        }
    }

    [[nodiscard]] comparison score_file(const std::string& path) const {
        document input{path, reading_, run_.pool, run_.user};
        comparison file;
        file.name = path;
        const std::vector<page_range>& pages = run_.wanted.read.pages;
        const std::size_t first_page = pages.empty() ? 1 : pages.front().first;
        input.for_each_page(adjust_, [&](page picture) -> ordered_step {
            fit_to_named(picture);
            const bool pictured = !run_.wanted.html.empty() && picture.number == first_page;
            return [&, size = picture.size(), outcomes = score_all(picture, pictured),
                    losses = picture.findings,
                    png = pictured ? small_png(picture) : std::vector<std::uint8_t>{}] {
                for (const finding& lost : losses) {
                    input.report()(lost);
                }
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
                    run_.user.note(input.name() + ": the pages are of several kinds, and each "
                                                  "pipeline has only those that it takes");
                }
            };
        });
        return file;
    }

private:
    struct outcome {
        pipeline_score made;
        std::string problem;
    };

    [[nodiscard]] bool names_plain_pipeline() const {
        return !std::ranges::all_of(named_, &any_pipeline::multichannel);
    }

    /// All the pipelines in a table are given the same picture.
    void fit_to_named(page& picture) const {
        const bool exact_flag = run_.wanted.read.exact;
        if (exact_flag && !picture.approximated.empty()) {
            throw failure("the picture is " + picture.approximated +
                          ", which cannot be kept exactly");
        }
        if (exact_flag && picture.multichannel() && names_plain_pipeline()) {
            throw failure("--exact is given, but not every pipeline takes " +
                          to_text(picture.format()));
        }
        if (names_plain_pipeline()) {
            reduce_to_gray(picture);
        }
        report_approximation(picture);
    }

    [[nodiscard]] std::vector<outcome> score_all(const page& picture, bool pictured) const {
        std::vector<const any_pipeline*> chains = named_;
        for (const any_pipeline& chain : catalogue()) {
            if (named_.empty() &&
                (picture.multichannel() ? chain.multichannel() : chain.input() == picture.type())) {
                chains.push_back(&chain);
            }
        }
        if (chains.empty()) {
            throw failure(
                "this program has no pipeline for the picture; give --threshold or --dither");
        }
        // The page as gray or as two-level, or as samples for an exact multichannel pipeline.
        std::array<std::optional<page>, 2> other_kinds;
        std::vector<const page*> given;
        for (const any_pipeline* const chain : chains) {
            std::optional<page>& other =
                other_kinds[chain->multichannel() && !chain->lossy() ? 1 : 0];
            const bool fits = chain->input() == picture.type();
            if (!fits && !other) {
                fit_to(*chain, other.emplace(picture), reading_.limits);
            }
            given.push_back(fits ? &picture : &*other);
        }
        std::vector<outcome> outcomes(chains.size());
        run_.pool(chains.size(), [&](std::size_t i) {
            const any_pipeline& chain = *chains[i];
            try {
                outcomes[i].made = checked(score_page(chain, *given[i], pictured));
            } catch (const failure& problem) {
                outcomes[i].problem = std::string{chain.name()} + ": " + problem.what();
            }
        });
        return outcomes;
    }

    invocation run_;
    read_settings reading_;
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
    std::vector<comparison> files;
    for (const std::string& path : wanted.inputs) {
        try {
            files.push_back(compare.score_file(path));
        } catch (const failure& problem) {
            run.user.fail(problem.what());
            continue;
        }
        const bool first = files.size() == 1;
        if (wanted.html != "-" && wanted.csv) {
            run.user.print(first ? csv_table(files.back()) : csv_rows(files.back()));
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
