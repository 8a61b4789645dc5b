// What adaptive policies and arithmetic codes gain over fixed ones and Huffman codes.
#include <pelpipe/coders/activity_codes.hpp>
#include <pelpipe/coders/arithmetic_symbols.hpp>
#include <pelpipe/coders/each_symbol.hpp>
#include <pelpipe/coders/huffman.hpp>
#include <pelpipe/coders/mq_code.hpp>
#include <pelpipe/coders/run_lengths.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/predictors/bias_cancelled.hpp>
#include <pelpipe/predictors/gradient_adjusted_predictor.hpp>
#include <pelpipe/predictors/median_predictor.hpp>
#include <pelpipe/quantizers/exact_quantizer.hpp>
#include <pelpipe/stages/dpcm.hpp>
#include <support/corpus.hpp>

#include <cstdio>
#include <exception>

namespace {

using namespace pelpipe;
using namespace pelpipe::support;

template <sample_predictor Predictor, coder Coder>
void photos_row(const char* predictor, const char* coder_name) {
    std::size_t bytes = 0;
    for (const std::string_view name : photo_names) {
        bytes += encode<pipeline<dpcm<Predictor, exact_quantizer>, Coder>>(photo(name)).size();
    }
    std::printf("| `%s` | `%s` | %zu |\n", predictor, coder_name, bytes);
}

template <picture_coder Coder>
void pages_row(const char* name) {
    std::size_t bytes = 0;
    for (const bilevel_image& page : ccitt_pages()) {
        bytes += encode<Coder>(page).size();
    }
    std::printf("| `%s` | %zu |\n", name, bytes);
}

} // namespace

int main() try {
    if (ccitt_pages().empty()) {
        std::fprintf(stderr, "This needs %s\n", ccitt_pages_source);
        return 1;
    }
    using median = median_predictor;
    using adjusted = gradient_adjusted_predictor;
    std::puts("| Predictor | Coder | Bytes |\n|---|---|--:|");
    photos_row<median, each_symbol<huffman>>("median_predictor", "each_symbol<huffman>");
    photos_row<median, each_symbol<range_code<>>>("median_predictor", "each_symbol<range_code<>>");
    photos_row<median, activity_codes<huffman>>("median_predictor", "activity_codes<huffman>");
    photos_row<median, arithmetic_symbols<>>("median_predictor", "arithmetic_symbols<>");
    photos_row<adjusted, arithmetic_symbols<>>("gradient_adjusted_predictor",
                                               "arithmetic_symbols<>");
    photos_row<bias_cancelled<adjusted>, arithmetic_symbols<>>(
        "bias_cancelled<gradient_adjusted_predictor>", "arithmetic_symbols<>");

    std::puts("\n| Coder | Bytes |\n|---|--:|");
    pages_row<run_lengths<huffman>>("run_lengths<huffman>");
    pages_row<run_lengths<range_code<>>>("run_lengths<range_code<>>");
    pages_row<run_lengths<mq_code>>("run_lengths<mq_code>");
} catch (const std::exception& failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
}
