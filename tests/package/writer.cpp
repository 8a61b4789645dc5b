#include <pelpipe/pelpipe.hpp>

std::vector<std::uint8_t> write_page(pelpipe::bilevel_view page) {
    return pelpipe::encode<pelpipe::g4>(page);
}
