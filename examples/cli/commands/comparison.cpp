#include "comparison.hpp"

#include "base/text.hpp"

#include <cmath>
#include <limits>

namespace pelpipe::cli {
namespace {

std::string csv_field(const std::string& name) {
    // A spreadsheet runs a cell that begins so as a formula, quoted or not.
    const std::size_t first = name.find_first_not_of(' ');
    const bool formula = name != "-" && first != std::string::npos &&
                         std::string_view{"=+-@\t\r\n"}.find(name[first]) != std::string_view::npos;
    if (!formula && name.find_first_of(",;\"\t\r\n") == std::string::npos) {
        return name;
    }
    std::string quoted = formula ? "\"'" : "\"";
    for (const char c : name) {
        quoted.append(c == '"' ? 2 : 1, c);
    }
    return quoted + '"';
}

} // namespace

double score::psnr_db() const {
    return error_energy == 0 ? std::numeric_limits<double>::infinity()
                             : 10 * std::log10(pels / error_energy);
}

std::vector<std::string> score::cells(bool all_digits) const {
    const int more = all_digits ? 2 : 0;
    return {std::string{chain->name()},
            std::to_string(bytes),
            fixed(bits_per_pel(), 4 + more),
            fixed(entropy_bits / pels, 4 + more),
            fixed(psnr_db(), 2 + more),
            fixed(pels / encode_seconds / 1e6, 1 + more),
            fixed(pels / decode_seconds / 1e6, 1 + more)};
}

std::string file_scores::summary() const {
    return (pages > 1 ? counted(pages, "page") + ", the first " : "") + to_text(size);
}

std::vector<std::string> score_headings() {
    return {"pipeline", "bytes",         "bits/pel",     "entropy",
            "PSNR dB",  "encode Mpel/s", "decode Mpel/s"};
}

std::string csv_heading() {
    return "file,pipeline,bytes,bits_per_pel,entropy_bits_per_pel,psnr_db,encode_mpel_s,decode_"
           "mpel_s\n";
}

std::string csv_rows(const file_scores& file) {
    std::string lines;
    for (const score& row : file.scores) {
        lines += csv_field(file.name);
        for (const std::string& cell : row.cells(true)) {
            lines.append(",").append(cell);
        }
        lines += '\n';
    }
    return lines;
}

std::string text_table(const file_scores& file) {
    std::vector<std::vector<std::string>> rows{score_headings()};
    for (const score& row : file.scores) {
        rows.push_back(row.cells(false));
    }
    return printable(file.name) + ": " + file.summary() + "\n" + aligned(rows, 1);
}

} // namespace pelpipe::cli
