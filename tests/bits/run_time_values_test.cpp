#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/pelpipe.hpp>

namespace run_time_values_test {

using namespace pelpipe;
using namespace pelpipe::support;

using words = each_symbol<binary_words>;

/// Only the object that coded a picture decodes it.
template <class Chain>
void check_is_checked(view_for<Chain> picture, const Chain& chain) {
    const std::vector<std::uint8_t> coded = encode(picture, chain);
    REQUIRE_OK(decode(coded, picture.size(), chain));
    REQUIRE_OK(decode<Chain>(coded, picture.size(), chain));
    const auto without = decode<Chain>(coded, picture.size());
    REQUIRE_FALSE(without);
    CHECK(without.error().code == errc::bad_table);
}

/// The type alone gives the picture that the object does.
template <class Chain>
void check_is_sent(view_for<Chain> picture, const Chain& chain) {
    const std::vector<std::uint8_t> coded = encode(picture, chain);
    const auto without = decode<Chain>(coded, picture.size());
    REQUIRE_OK(without);
    CHECK((*without == *decode(coded, picture.size(), {}, chain)));
    CHECK(psnr(picture, without->view()) > 20);
}

constexpr auto seven = symmetric_quantizer<7>({4, 13, 30}, {0, 8, 20, 44});
constexpr table_quantizer<8> eight{{32, 64, 96, 128, 160, 192, 224},
                                   {16, 48, 80, 112, 144, 176, 208, 240}};

TEST_CASE("A table of levels travels in the stream of every stage that takes one") {
    const gray_image picture = scene({45, 34}, 1);
    using chain = pipeline<dpcm<previous_value, table_quantizer<7>>, words>;
    check_is_sent(picture, chain{{.quantizer = seven}, {}});
    using fixed = pipeline<dpcm<previous_value, fixed_quantizer<seven>>, words>;
    CHECK((*decode<chain>(encode(picture, chain{{.quantizer = seven}, {}}), picture.size()) ==
           *decode<fixed>(encode<fixed>(picture), picture.size())));

    check_is_sent(picture, pipeline<noise_feedback<previous_value, table_quantizer<8>>, words>{
                               {.quantizer = eight}, {}});
    check_is_sent(picture,
                  pipeline<fourier<strongest_zones<4>, table_quantizer<7>>, words>{
                      {.quantizer = symmetric_quantizer<7>({14, 42, 76}, {0, 27, 57, 98})}, {}});
    check_is_sent(
        picture,
        interpolated_runs<slope_changes<9, 26, 13>, 4, table_quantizer<8>, table_quantizer<8>>{
            .fine = eight, .coarse = eight});
    using lows = survey::area_lows<2>;
    check_is_sent(picture, subbands<lows, pipeline<quantized_highs<table_quantizer<7>>, words>>{
                               {}, {{seven}, {}}});
    using edges = synthesized_highs<line_edges, table_quantizer<3>, area_means<2>>;
    check_is_sent(picture, subbands<lows, pipeline<edges, words>>{
                               {}, {{.magnitudes = {{12, 40}, {0, 24, 60}}}, {}}});

    table_quantizer<7> too_large = seven;
    too_large.outputs.back() = 1024;
    CHECK(measure(picture, chain{{.quantizer = too_large}, {}}).error().code ==
          errc::invalid_argument);
}

TEST_CASE("A dither's seed and a Golomb code's parameter travel in the stream") {
    using noisy = pipeline<dpcm<no_prediction, dithered<table_quantizer<8>>>, words>;
    check_is_sent(scene({45, 34}, 1), noisy{{.quantizer = {eight, 0xDEADBEEF}}, {}});

    const bilevel_image page = strokes({90, 30}, 1);
    check_is_sent(page, run_lengths<golomb_code<>>{{14}});
    // 2 in gamma code, then one run of 8 zeros.
    CHECK(encode(drawn({"........"}), zero_runs<golomb_code<>>{{3}}) == from_binary("011 11011"));
    CHECK(encode(drawn({"........"}), zero_runs<golomb_code<3>>{}) == from_binary("11011"));
    CHECK_FALSE(measure(page, zero_runs<golomb_code<>>{{0}}));
}

struct two_steps {
    static constexpr bool lossy = true;
    int step = 6;

    static unsigned levels() { return 2; }
    static unsigned quantize(int error) { return error < 0 ? 0 : 1; }
    [[nodiscard]] int restore(unsigned level) const { return level == 0 ? -step : step; }
};

struct striped_steps : two_steps {
    static unsigned quantize(int error, std::size_t /*x*/, std::size_t /*y*/) {
        return error < 0 ? 0 : 1;
    }
    [[nodiscard]] int restore(unsigned level, std::size_t x, std::size_t /*y*/) const {
        return x % 8 == 7 ? two_steps::restore(level) : two_steps{}.restore(level);
    }
};

struct edge_switch {
    static constexpr int reach = 1;
    int edge = 20;

    int operator()(sample_window s) const {
        return s(-1, 0) - s(-1, -1) > edge ? s(-1, 0) : s(0, -1);
    }
};

struct wide_words {
    unsigned bits = 12;

    void put(bit_writer& out, std::uint32_t value) const { out.put(value, bits); }
    std::uint32_t get(bit_reader& in) const { return in.get(bits); }
};

TEST_CASE("A user's quantizer, predictor or code is checked") {
    const gray_image picture = scene({45, 34}, 1);
    check_is_checked(picture,
                     pipeline<dpcm<previous_value, two_steps>, words>{{.quantizer = {7}}, {}});
    check_is_checked(
        picture, pipeline<dpcm<previous_value, striped_steps>, words>{{.quantizer = {{7}}}, {}});
    check_is_checked(picture,
                     pipeline<dpcm<edge_switch, exact_quantizer>, words>{{.predictor = {21}}, {}});
    check_is_checked(picture, pipeline<emphasis<edge_switch>, survey::pcm>{{{21}}, {}});
    using switched = dpcm<switched_predictor<previous_value, edge_switch>, exact_quantizer>;
    check_is_checked(picture, pipeline<switched, words>{{.predictor = {.down = {5}}}, {}});
    check_is_checked(strokes({90, 30}, 1), run_lengths<wide_words>{{13}});
}

TEST_CASE("A ranking and a Huffman table that are given at run time are checked") {
    const gray_image picture = scene({45, 34}, 1);
    using ranked = pipeline<gharavi::gray_dpcm, ranked_codewords<ranking_table>, mh>;
    ranking_table other = gharavi::table_ii;
    std::swap(other.order[6][6][5], other.order[6][6][6]);
    const ranked chain{{}, {gharavi::table_ii}, {}};
    const std::vector<std::uint8_t> coded = encode(picture, chain);
    REQUIRE_OK(decode(coded, picture.size(), chain));
    CHECK(decode(coded, picture.size(), {}, ranked{{}, {other}, {}}).error().code ==
          errc::bad_table);

    const auto runs_up_to = [](std::uint32_t longest) {
        value_counts counts;
        counts.add(1);
        counts.add(longest);
        return zero_runs<huffman_table>{huffman_table{counts}};
    };
    const bilevel_image page = drawn({".#."});
    const std::vector<std::uint8_t> runs = encode(page, runs_up_to(100));
    CHECK(*decode(runs, page.size(), {}, runs_up_to(100)) == page);
    CHECK(decode(runs, page.size(), {}, runs_up_to(9000)).error().code == errc::bad_table);
}

struct rotated_scan {
    std::size_t start = 0;

    void for_each_pel(extent size, auto visit) const {
        for (std::size_t i = 0; i < size.width * size.height; ++i) {
            visit((start + i) % (size.width * size.height));
        }
    }
};

struct maybe_negative {
    bool negative = false;

    void reorder(bilevel_view from, mutable_bilevel_view to) const {
        copy_pels(from, to);
        for (std::size_t y = 0; negative && y < to.height(); ++y) {
            invert_row(to.row(y), to.width());
        }
    }
    void restore(bilevel_view from, mutable_bilevel_view to) const { reorder(from, to); }
};

struct stamped_means : area_means<2> {
    std::uint8_t stamp = 0;

    template <class T>
    void enlarge(plane_view<const T> from, plane_view<T> to) const {
        area_means::enlarge(from, to);
        to(0, 0) = stamp;
    }
};

struct stamped_edges : line_edges {
    int stamp = 0;

    [[nodiscard]] plane<std::int32_t> integrate(plane_view<const edge_point> edges) const {
        plane<std::int32_t> sums = line_edges::integrate(edges);
        sums(0, 0) = stamp;
        return sums;
    }
};

struct one_or_many {
    std::size_t many = 4;

    static std::uint32_t count() { return 2; }
    [[nodiscard]] std::uint32_t longest_within(std::size_t pels) const {
        return pels < many ? 0 : 1;
    }
    [[nodiscard]] std::size_t length(std::uint32_t number) const { return number == 0 ? 1 : many; }
};

TEST_CASE("A user's scan, orderer, resampler, edge operator or run lengths are checked") {
    const gray_image picture = scene({45, 34}, 1);
    check_is_checked(picture, pipeline<rescan<rotated_scan>, survey::pcm>{{{1}}, {}});
    check_is_checked(strokes({90, 30}, 1), pipeline<reorder<maybe_negative>, mmr>{{{true}}, {}});
    check_is_checked(picture, pipeline<resample<stamped_means>, survey::pcm>{{{{}, 1}}, {}});
    check_is_checked(picture,
                     pipeline<survey::uniform<3>, symbol_runs<one_or_many>>{{}, {.runs = {5}}});
    using edges = synthesized_highs<stamped_edges, uniform_quantizer<4>, stamped_means>;
    using two_bands = subbands<survey::area_lows<2>, pipeline<edges, words>>;
    check_is_checked(picture, two_bands{{}, {{.edges = {{}, 1}}, {}}});
    check_is_checked(picture, two_bands{{}, {{.low_pass = {{}, 1}}, {}}});
}

template <class Policy, auto Value>
struct sending : Policy {
    void write(bit_writer& out) const { out.put(static_cast<word>(this->*Value), 8); }
    static result<sending> read(bit_reader& in) {
        sending sent;
        sent.*Value = static_cast<std::remove_reference_t<decltype(sent.*Value)>>(in.get(8));
        return sent;
    }
};

TEST_CASE("Any kind of policy that can send its values does") {
    const gray_image picture = scene({45, 34}, 1);
    using scan_order = sending<rotated_scan, &rotated_scan::start>;
    using orderer = sending<maybe_negative, &maybe_negative::negative>;
    using means = sending<stamped_means, &stamped_means::stamp>;
    using edges = sending<stamped_edges, &stamped_edges::stamp>;
    using lengths = sending<one_or_many, &one_or_many::many>;
    check_is_sent(picture, pipeline<rescan<scan_order>, survey::pcm>{{{{1}}}, {}});
    check_is_sent(strokes({90, 30}, 1), pipeline<reorder<orderer>, mmr>{{{{true}}}, {}});
    check_is_sent(picture, pipeline<resample<means>, survey::pcm>{{{{{}, 1}}}, {}});
    check_is_sent(picture, pipeline<survey::uniform<3>, symbol_runs<lengths>>{{}, {.runs = {{5}}}});
    using highs = synthesized_highs<edges, uniform_quantizer<4>, means>;
    check_is_sent(picture, subbands<survey::area_lows<2>, pipeline<highs, words>>{
                               {}, {{.edges = {{{}, 1}}, .low_pass = {{{}, 1}}}, {}}});
}

/// Table II if its bit is 1, and otherwise no table at all.
struct sent_ranking {
    bool known = false;

    [[nodiscard]] ranking_table table() const {
        return known ? gharavi::table_ii : ranking_table{};
    }
    void write(bit_writer& out) const { out.put(known ? 1 : 0, 1); }
    static result<sent_ranking> read(bit_reader& in) { return sent_ranking{in.get(1) != 0}; }
};

TEST_CASE("A ranking that is sent is judged by what the stream holds") {
    const gray_image picture = scene({45, 34}, 1);
    const pipeline<gharavi::gray_dpcm, ranked_codewords<sent_ranking>, mh> chain{{}, {{true}}, {}};
    check_is_sent(picture, chain);
    std::vector<std::uint8_t> coded = encode(picture, chain);
    coded[0] ^= 0x80U;
    CHECK(decode(coded, picture.size(), chain).error().code == errc::bad_table);
}

TEST_CASE("The checks never change") {
    CHECK(detail::quantizer_probe{}(two_steps{}).value() == 0xEB7C);
    CHECK(detail::quantizer_probe{{45, 34}}(striped_steps{}).value() == 0x4E80);
    CHECK(detail::predictor_probe{{45, 34}}(edge_switch{}).value() == 0xE280);
    CHECK(detail::code_probe{}(wide_words{}).value() == 0x4815);
    CHECK(detail::ranking_probe{}(gharavi::table_ii).value() == 0xA038);
    CHECK(detail::scan_probe{{45, 34}}(rotated_scan{}).value() == 0xBF8E);
    CHECK(detail::orderer_probe{{45, 34}}(maybe_negative{}).value() == 0x1EE4);
    CHECK(detail::resampler_probe<std::uint8_t>{{45, 34}}(stamped_means{}).value() == 0x1EE0);
    CHECK(detail::edge_probe{{45, 34}}(stamped_edges{}).value() == 0x4025);
    CHECK(detail::runs_probe{}(one_or_many{}).value() == 0x0CF0);
}

static_assert(!detail::has_run_time_values<adaptive_rice> &&
              !detail::has_run_time_values<rice_code<3>>);

} // namespace run_time_values_test
