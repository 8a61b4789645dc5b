// Compares 3 predictors by 3 quantizers by 3 coders on a gray picture.
#include <iostream>
#include <pelpipe/pelpipe.hpp>

using namespace pelpipe;

struct average { // A predictor of our own: the mean of the samples to the left and above.
    static constexpr int reach = 1;
    int operator()(sample_window s) const { return (s(-1, 0) + s(0, -1) + 1) / 2; }
};
using predictors = policy_list<previous_value, median_predictor, average>;
using quantizers = policy_list<exact_quantizer, near_lossless<2>, lloyd_max<8>>;
using coders = policy_list<each_symbol<huffman>, conditional_symbols<huffman>,
                           named_policy<"by-activity", activity_codes<huffman>>>;
template <class Predictor, class Quantizer, class Coder>
using variant = pipeline<dpcm<Predictor, Quantizer>, Coder>;

int main(int argc, char** argv) {
    const std::string flag = argc == 3 ? argv[1] : "";
    const std::string path = argv[argc - 1];
    if ((argc != 2 && flag != "--csv" && flag != "--html") || path.starts_with("--")) {
        std::cerr << "usage: grid [--csv | --html] PICTURE.pgm\n";
        return 2;
    }
    const auto grid = make_grid<variant, predictors, quantizers, coders>();
    const auto pictures = load_pnm(path);
    const comparison got = pictures ? compare_pipelines(grid, *pictures, path)
                                    : comparison{.failures = {pictures.error().message}};
    for (const std::string& failure : got.failures) {
        std::cerr << "grid: " << path << ": " << failure << '\n';
    }
    if (!got.scores.empty()) {
        const auto table = flag == "--csv" ? csv_table : text_table;
        std::cout << (flag == "--html" ? html_report(got) : table(got));
    }
    return got.failures.empty() && std::cout.flush() ? 0 : 1;
}
