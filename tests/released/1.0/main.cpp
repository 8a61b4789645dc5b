// A program written against release 1.0. Every later release must compile and pass it unchanged.

#include "check.hpp"

int main() {
    released::core_and_bits();
    released::fax_codec();
    released::predictors_and_quantizers();
    released::orderers();
    released::coders();
    released::filters_and_stages();
    released::pipelines();
    released::files();
    released::members();
    return released::failures == 0 ? 0 : 1;
}
