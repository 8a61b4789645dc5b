#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/pictures.hpp"

#include <pelpipe/lab/html_report.hpp>
#include <pelpipe/lab/tables.hpp>

#include <clocale>
#include <cstdlib>
#include <set>

namespace report_test {

using namespace pelpipe;
using namespace pelpipe::support;
using texts = std::vector<std::string>;

/// A score on a million pels, with the same speed both ways.
pipeline_score scored(const std::string& name, double bits_per_pel, double mpel_s,
                      double psnr_db = HUGE_VAL) {
    return {.name = name,
            .family = name.substr(0, 1),
            .pages = 1,
            .pels = 1'000'000,
            .bytes = static_cast<std::uint64_t>(bits_per_pel * 125'000),
            .entropy_bits = 250'000,
            .error_energy = 1e6 * std::pow(10, -psnr_db / 10),
            .encode_seconds = 1 / mpel_s,
            .decode_seconds = 1 / mpel_s};
}

comparison of(const std::vector<pipeline_score>& scores) {
    return {.name = "in.pgm", .pages = 1, .size = {1000, 1000}, .scores = scores};
}

/// Each piece of `text` that lies between `before` and the next `after`.
texts pieces(const std::string& text, const std::string& before, const std::string& after) {
    texts found;
    for (auto at = text.find(before); at != std::string::npos; at = text.find(before, at)) {
        at += before.size();
        found.push_back(text.substr(at, text.find(after, at) - at));
    }
    return found;
}

texts marks_in(const std::string& html) { return pieces(html, "<g class=\"mark\">", "</g>"); }

double number(const std::string& element, const std::string& name) {
    return std::stod(pieces(element, " " + name + "=\"", "\"").at(0));
}

std::set<std::string> front_of(const std::string& svg) {
    std::set<std::string> names;
    for (const std::string& mark : marks_in(svg)) {
        if (mark.find("class=\"front\"") != std::string::npos) {
            names.insert(pieces(mark, "<title>", ":").at(0));
        }
    }
    return names;
}

TEST_CASE("The table and the CSV have their columns") {
    const comparison two = of({scored("exact", 2, 1234.5), scored("größer", 0.5, 8, 30)});
    CHECK(text_table(two) ==
          "in.pgm: 1000x1000\n"
          "pipeline   bytes  bits/pel  entropy  PSNR dB  encode Mpel/s  decode Mpel/s\n"
          "exact     250000    2.0000   0.2500      inf         1234.5         1234.5\n"
          "größer     62500    0.5000   0.2500    30.00            8.0            8.0\n");
    CHECK(csv_rows(two) == "in.pgm,exact,250000,2.000000,0.250000,inf,1234.500,1234.500\n"
                           "in.pgm,größer,62500,0.500000,0.250000,30.0000,8.000,8.000\n");
    CHECK(csv_table(two) == "file,pipeline,bytes,bits_per_pel,entropy_bits_per_pel,psnr_db,"
                            "encode_mpel_s,decode_mpel_s\n" +
                                csv_rows(two));
}

TEST_CASE("No locale changes a report") {
    const scratch_folder folder;
    write_file(folder / "source", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\n"
                                  "grouping 3\nEND LC_NUMERIC\n");
    static_cast<void>(folder.run("localedef -c -i ./source ./commas"));
    const comparison two = of({scored("exact", 2, 1234.5), scored("lossy", 0.5, 8, 30)});
    const auto all = [&] { return text_table(two) + csv_table(two) + html_report(two); };
    const std::string plain = all();

    setenv("LOCPATH", (folder / ".").c_str(), 1);
    const bool switched = std::setlocale(LC_NUMERIC, "commas") != nullptr;
    const std::string half = std::to_string(0.5);
    const std::string with_commas = all();
    std::setlocale(LC_NUMERIC, "C");
    unsetenv("LOCPATH");
    SKIP_UNLESS(switched, "localedef and its character maps (Debian: locales)");
    CHECK(half == "0,500000");
    CHECK(with_commas == plain);
}

TEST_CASE("Users' text stays text") {
    const std::string text = "=<x y=\"&\">,\x1B";
    comparison odd = of({scored(text, 1, 1), scored(text, 1, 1, 30)});
    odd.name = odd.scores[0].source = odd.scores[0].family = text;
    odd.png = odd.scores[1].png = {1};
    odd.failures = {text};
    const std::string html = html_report(std::vector{odd, odd});
    CHECK(html.find("<x") == std::string::npos);
    CHECK(html.find("\"&\"") == std::string::npos);
    CHECK(pieces(html, "<td>", "</td>").at(0) == "=&lt;x y=&quot;&amp;&quot;&gt;,?");
    CHECK(pieces(html, "<p class=\"failure\">", "</p>").size() == 2);
    const std::string field = "\"'=<x y=\"\"&\"\">,\x1B\",";
    CHECK(csv_rows(odd).starts_with(field + field + "125000,"));
    CHECK(text_table(odd).find('\x1B') == std::string::npos);
}

TEST_CASE("A report opens with its plots, which mark the Pareto fronts") {
    const std::string html = html_report(
        of({scored("small", 1, 10), scored("fast", 4, 1000), scored("twin", 4, 1000),
            scored("slower", 4, 900), scored("worse", 2, 5), scored("coarse", 0.5, 1, 20),
            scored("fine", 2, 1, 40), scored("wasteful", 3, 9000, 40)}));
    CHECK(html.rfind("</svg>") < html.find("<table"));
    const texts plots = pieces(html, "<svg ", "</svg>");
    REQUIRE(plots.size() == 2);
    CHECK(plots[0].find("size against speed") != std::string::npos);
    CHECK(front_of(plots[0]) == std::set<std::string>{"small", "fast", "twin"});
    CHECK(front_of(plots[1]) == std::set<std::string>{"coarse", "fine"});

    // A family, here the first letter, has one colour, and no other has it.
    std::set<std::string> colours;
    std::set<std::string> pairs;
    for (const std::string& mark : marks_in(html)) {
        const std::string colour = pieces(mark, "fill=\"#", "\"").back();
        colours.insert(colour);
        pairs.insert(pieces(mark, "<title>", ":").at(0).front() + colour);
    }
    CHECK(colours.size() == 5);
    CHECK(pairs.size() == 5);
}

TEST_CASE("A mark stands at the ticks of its values, on linear and logarithmic scales") {
    const double most = GENERATE(4, 1000);
    const std::string html =
        html_report(of({scored("a", 1, 1, 20), scored("b", 2, 1, 30), scored("c", most, 1, 40)}));
    const std::string mark = pieces(html, "<title>b:", "</g>").at(0);
    const auto tick = [&](const std::string& ending) {
        const std::string before = html.substr(0, html.find(ending));
        return before.substr(before.rfind("<line"));
    };
    CHECK(number(mark, "cx") == number(tick(most == 4 ? ">2.0</text>" : ">2</text>"), "x1"));
    CHECK(number(mark, "cy") == number(tick("\"end\">30</text>"), "y1"));
}

TEST_CASE("In a crowd, every mark has a label that covers no other") {
    seeded_random random{1};
    std::vector<pipeline_score> scores;
    for (int i = 0; i < 86; ++i) {
        // Half of them lie in one small cluster.
        const std::size_t spread = i % 2 == 0 ? 1000 : 60;
        const auto drawn = [&] { return static_cast<double>(random.below(spread)) / 250; };
        const double rate = 1 + drawn();
        scores.push_back(scored("some-pipeline-" + std::to_string(i), rate, 1, 30 + drawn()));
    }
    std::vector<std::array<double, 3>> labels;
    for (const std::string& mark : marks_in(html_report(of(scores)))) {
        const std::string text = pieces(mark, "<text", ">").at(0);
        const double left = number(text, "x");
        labels.push_back({left, left + number(text, "textLength"), number(text, "y")});
    }
    REQUIRE(labels.size() == 86);
    for (const auto& one : labels) {
        CHECK((one[0] > 0 && one[1] < 1100));
        CHECK(std::ranges::count_if(labels, [&](const auto& other) {
                  return one[0] < other[1] && other[0] < one[1] && std::abs(one[2] - other[2]) < 12;
              }) == 1);
    }
}

TEST_CASE("Scores that span no range, or an extreme one, still give sound plots") {
    for (const comparison& odd :
         {of({scored("alone", 1, 1)}), of({scored("free", 0, 1), scored("also", 0, 1, 0)}),
          of({scored("low", 1e-5, 1e-3), scored("high", 1e3, 1e9), scored("free", 0, 1)})}) {
        const std::string html = html_report(odd);
        CHECK(marks_in(html).size() == odd.scores.size());
        CHECK(html.find("nan\"") == std::string::npos);
        CHECK(html.find("inf\"/") == std::string::npos);
    }
    CHECK(html_report(of({pipeline_score{}})).find("<svg") == std::string::npos);
}

TEST_CASE("Pipelines that took different pages are not plotted together") {
    comparison mixed = of({scored("bits", 1, 100), scored("gray", 4, 10)});
    mixed.scores[1].input = picture_type::gray;
    CHECK(front_of(html_report(mixed)) == std::set<std::string>{"bits"});
    mixed.pages = 2;
    CHECK(front_of(html_report(mixed)) == std::set<std::string>{"bits", "gray"});
    mixed.png = {'f'};
    CHECK(pieces(html_report(mixed), "<p>By ", ".</p>") ==
          texts{"<b>bits</b> (the two-level pages), <b>gray</b> (the gray pages)"});
}

TEST_CASE("A picture that several pipelines give is shown once") {
    comparison three = of({scored("a", 1, 1, 30), scored("b", 2, 1, 40), scored("c", 3, 1, 30)});
    // The samples of RFC 4648.
    three.png = {'f', 'o', 'o'};
    three.scores[0].png = three.scores[2].png = {'f'};
    three.scores[1].png = {'f', 'o', 'o', 'b', 'a'};
    const std::string html = html_report(three);
    CHECK(pieces(html, "base64,", "\"") == texts{"Zm9v", "Zg==", "Zm9vYmE="});
    CHECK(pieces(html, "<figcaption>", "</figcaption>").at(1) ==
          "<b>a</b>, 1.000 bits/pel, 30.0 dB<br><b>c</b>, 3.000 bits/pel, 30.0 dB");
}

} // namespace report_test
