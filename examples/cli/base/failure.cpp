#include "failure.hpp"

namespace pelpipe::cli {

std::string describe(const error& problem) {
    std::string text = problem.message;
    if (problem.code == errc::limit_exceeded) {
        return text + "; --max-width and --max-page-bytes set the limits";
    }
    const bool in_pels = problem.code == errc::truncated || problem.code == errc::invalid_code ||
                         problem.code == errc::bad_row_length;
    if (in_pels && (problem.row != 0 || problem.bit_offset != 0)) {
        text += " (row " + std::to_string(problem.row) + ", bit " +
                std::to_string(problem.bit_offset) + ")";
    }
    return text;
}

} // namespace pelpipe::cli
