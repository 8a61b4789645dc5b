// Members that the manual of 1.0 does not list, but without which its types cannot be used.

#include "check.hpp"

#include <pelpipe/coders/value_counts.hpp>
#include <pelpipe/core/bilevel.hpp>
#include <pelpipe/core/limits.hpp>
#include <pelpipe/core/plane.hpp>
#include <pelpipe/io/gray_converter.hpp>
#include <pelpipe/io/resolution.hpp>
#include <pelpipe/predictors/state_counts.hpp>
#include <pelpipe/predictors/state_predictor.hpp>
#include <pelpipe/presets/ccitt.hpp>
#include <pelpipe/quantizers/quantizer.hpp>

#include <array>
#include <concepts>
#include <cstdint>
#include <string_view>

namespace released {
namespace {

using namespace pelpipe;

void of_pictures() {
    bilevel_image page{{10, 3}};
    page.mutable_view().set(9, 1, true);
    CHECK(page.size().area() == 30 && !page.size().empty());
    CHECK(page.stride() == 2 && page.bytes().size() == 6 && page.data()[3] == 0x40);
    CHECK(page.view().rows(1, 2)(9, 0));

    gray_image photo{{4, 3}, 7};
    photo.mutable_view()(2, 1) = 9;
    CHECK(photo.stride() == 4 && photo.pels().size() == 12 && photo.data()[6] == 9);
    CHECK(photo.view().crop(2, 1, {2, 2})(0, 0) == 9);

    CHECK(limits::none().check({2'000'000, 1}, 1) && !limits{}.check({2'000'000, 1}, 1));
    CHECK(resolution{204, 98}.known() && !resolution{}.known());
}

void of_counts() {
    value_counts values;
    values.add(5);
    values.add(2, 3);
    CHECK(values.entries().front().value == 2 && values.entries().front().count == 3);

    error_histogram errors;
    errors[-255] = 4;
    CHECK(errors[-255] == 4 && errors[255] == 0);

    const state_counts<four_pels> states;
    static_assert(std::convertible_to<decltype(states[15]), state_tally>);
    CHECK(states.size() == 16);
}

void of_files() {
    gray_converter converter{3, 255};
    const std::array<std::uint16_t, 3> red{255, 0, 0};
    std::array<std::uint8_t, 1> gray{};
    converter.convert(red, gray);
    CHECK(gray[0] == 76 && converter.dropped().colour);

    using entry = preset<"mine", g4, "a source">;
    static_assert(std::same_as<entry::type, g4>);
    CHECK(std::string_view{entry::name} == "mine" && std::string_view{entry::source} == "a source");
}

} // namespace

void members() {
    of_pictures();
    of_counts();
    of_files();
}

} // namespace released
