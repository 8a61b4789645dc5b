#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/coders/fax.hpp>
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/predictors/learned_states.hpp>
#include <pelpipe/presets/mounts.hpp>

#include <functional>

namespace predict_test {

using namespace pelpipe;
using namespace pelpipe::support;

/// A user's rule, with a neighbour two to the left, which the word loop does not take.
struct majority {
    using pels = neighbourhood<pel_offset{0, -1}, pel_offset{-2, 0}, pel_offset{-1, 0}>;
    static bool predict(std::uint32_t state) { return std::popcount(state) >= 2; }
};

/// Any coder of plain bits, so that the stage is compiled once for all of them.
struct plain_coder {
    using input = bit_plane;
    std::function<void(bilevel_view, bit_writer&)> encode;
    status (*decode)(bit_reader&, mutable_bilevel_view);
};

template <class Coder>
plain_coder plain() {
    return {[](bilevel_view bits, bit_writer& out) { Coder{}.encode(bits, out); },
            [](bit_reader& in, mutable_bilevel_view bits) { return Coder{}.decode(in, bits); }};
}

/// Likewise for the three rules of `good_bad_runs`.
struct two_sets : good_bad_runs<huffman> {
    boundary_run rule{};
    [[nodiscard]] auto class_writer(unsigned /*classes*/) const {
        return detail::region_writer<huffman>{code, rule};
    }
    auto class_reader(bit_reader& in, extent size, unsigned /*classes*/) const {
        return detail::open_regions(code, rule, in, size);
    }
};

/// A stage and a coder, behind two plain functions, which are quick to compile.
struct joined {
    template <class Stage, class Next>
    joined(const Stage& first, const Next& second)
        : stage(&first), next(&second),
          encode([](const joined& self, bilevel_view bits, bit_writer& out) {
              static_cast<const Stage*>(self.stage)
                  ->encode(bits, out, *static_cast<const Next*>(self.next));
          }),
          decode([](const joined& self, bit_reader& in, mutable_bilevel_view bits) {
              return static_cast<const Stage*>(self.stage)
                  ->decode(in, bits, *static_cast<const Next*>(self.next));
          }) {}

    const void* stage;
    const void* next;
    void (*encode)(const joined&, bilevel_view, bit_writer&);
    status (*decode)(const joined&, bit_reader&, mutable_bilevel_view);
};

/// Codes from and into rows with garbage in their spare bits, and with more bits after the stream.
bool comes_back(const joined& chain, const bilevel_image& picture) {
    bilevel_image source = picture;
    for (std::size_t y = 0; y < source.height(); ++y) {
        source.row(y).back() |= static_cast<std::uint8_t>(~last_byte_mask(source.width()));
    }
    vector_sink sink;
    bit_writer out{sink};
    chain.encode(chain, source, out);
    const std::uint64_t end = out.position();
    out.put(0xA5A5, 16);
    const bool written = out.finish().has_value();
    bilevel_image target{picture.size()};
    std::ranges::fill(target.bytes(), std::uint8_t{0x5B});
    bit_reader in{sink.bytes};
    return written && chain.decode(chain, in, target) && in.position() == end && target == picture;
}

void check_round_trips(const joined& chain, kernels& set) {
    std::vector<bilevel_image> pictures = awkward_bilevel_pictures();
    pictures.push_back(noise({1100, 9}, 0.003, 1));
    for (const kernels each : {kernels::portable, best_kernels()}) {
        set = each;
        const auto failed = std::ranges::find_if_not(
            pictures, [&](const bilevel_image& picture) { return comes_back(chain, picture); });
        CHECK(static_cast<std::size_t>(failed - pictures.begin()) == pictures.size());
    }
}

const std::array plain_coders{plain<run_lengths<huffman>>(),
                              plain<run_lengths<huffman, first_run::dropped>>(), plain<mmr>()};

template <class Stage>
void check_coders(Stage stage) {
    for (const plain_coder& next : plain_coders) {
        check_round_trips({stage, next}, stage.kernels);
    }
    for (const auto rule : {boundary_run::broken, boundary_run::bridged, boundary_run::dropped}) {
        check_round_trips({stage, two_sets{{}, rule}}, stage.kernels);
    }
    check_round_trips({stage, zero_runs<huffman>{}}, stage.kernels);
}

TEMPLATE_TEST_CASE("A state predictor works with every orderer and every coder", "",
                   mounts::predictor, mounts::table_i, majority, pooled_states<nearest_pels<7>>) {
    check_coders(predict<TestType, unordered>{});
    check_coders(predict<TestType, good_bad<25>>{});
    check_coders(predict<TestType, good_states<0, 7>>{});
    check_coders(predict<TestType, graded<5>>{});
}

/// Far from the pel and from each other, so that a state can come twice and then change.
using scattered = neighbourhood<pel_offset{16, -1}, pel_offset{-16, 0}, pel_offset{-16, -2}>;

TEST_CASE("A state that repeats is followed up to a change above, to the left, or an error") {
    // Each row has runs of its own length, up to several words, and comes three times.
    bilevel_image picture{{333, 450}};
    for (std::size_t y = 0; y < picture.height(); ++y) {
        for (std::size_t x = 0; x < picture.width(); ++x) {
            picture.set(x, y, (x / (1 + (y / 3))) % 2 == y / 3 % 2);
        }
    }
    const predict<trained_states<scattered>, graded<3>> stage;
    CHECK(comes_back({stage, zero_runs<huffman>{}}, picture));
    CHECK(comes_back({stage, plain_coders[0]}, picture));
}

template <class Pels>
std::uint32_t plain_state(bilevel_view picture, std::size_t x, std::size_t y) {
    std::uint32_t state = 0;
    for (std::size_t i = 0; i < Pels::offsets.size(); ++i) {
        const std::size_t column = x + static_cast<std::size_t>(Pels::offsets[i].dx);
        const std::size_t row = y + static_cast<std::size_t>(Pels::offsets[i].dy);
        state |= (column < picture.width() && row <= y && picture(column, row) ? 1U : 0U) << i;
    }
    return state;
}

template <class Pels>
std::vector<state_tally> plain_tallies(bilevel_view picture) {
    std::vector<state_tally> tallies(std::size_t{1} << Pels::offsets.size());
    for (std::size_t y = 0; y < picture.height(); ++y) {
        for (std::size_t x = 0; x < picture.width(); ++x) {
            state_tally& seen = tallies[plain_state<Pels>(picture, x, y)];
            ++(picture(x, y) ? seen.black : seen.white);
        }
    }
    return tallies;
}

/// Sections 2.1 and 2.2 of the paper, a pel at a time, with a goodness threshold of 0.1.
template <class Pels>
bilevel_image plain_ordering(bilevel_view picture) {
    const std::vector<state_tally> tallies = plain_tallies<Pels>(picture);
    bilevel_image cells{picture.size()};
    for (std::size_t y = 0; y < picture.height(); ++y) {
        for (std::size_t x = 0, low = 0, high = picture.width(); x < picture.width(); ++x) {
            const state_tally seen = tallies[plain_state<Pels>(picture, x, y)];
            const bool good = 10 * std::min(seen.white, seen.black) < seen.total();
            cells.set(good ? low++ : --high, y, picture(x, y) != (seen.black > seen.white));
        }
    }
    return cells;
}

TEMPLATE_TEST_CASE("Every kernel counts and orders as the paper's memory does", "", four_pels,
                   majority::pels, nearest_pels<7>) {
    for (const bilevel_image& picture :
         {strokes({701, 40}, 1), strokes({128, 30}, 2), noise({70, 9}, 0.8, 3)}) {
        const std::vector<state_tally> tallies = plain_tallies<TestType>(picture);
        const bilevel_image expected = plain_ordering<TestType>(picture);
        for (const kernels set : all_kernels) {
            CAPTURE(name_of(set), picture.width());
            state_counts<TestType> counts;
            counts.add(picture, set);
            CHECK(std::ranges::equal(tallies, std::span{&counts[0], counts.size()}));
            bilevel_image cells;
            bit_writer out;
            const plain_coder keep{
                [&](bilevel_view bits, bit_writer& /*out*/) { cells = bilevel_image{bits}; }, {}};
            predict<trained_states<TestType>, good_bad<10>>{.kernels = set}.encode(picture, out,
                                                                                   keep);
            CHECK((cells == expected));
        }
    }
}

TEST_CASE("A predictor learned from some pictures codes others, and sends only a check") {
    using chain = pipeline<predict<learned_states<four_pels>, good_bad<10>>, run_lengths<huffman>>;
    state_counts<four_pels> counts;
    counts.add(strokes({300, 100}, 1));
    counts.add(strokes({200, 100}, 2));
    CHECK(counts.tree()[1].total() == 50'000);
    const chain learned{{learned_states{counts}}, {}};
    const bilevel_image picture = strokes({300, 100}, 3);
    const auto coded = encode(picture, learned);
    CHECK(coded.size() < encode<mounts::ordered>(picture).size() * 21 / 20);
    CHECK((decode(coded, picture.size(), {}, learned).value() == picture));
    CHECK(decode<chain>(coded, picture.size()).error().code == errc::bad_table);
}

TEST_CASE("A learned predictor judges a state that it never met by its first pels") {
    state_counts<four_pels> counts;
    counts[0b0000] = {90, 1};
    counts[0b0011] = {2, 30};
    counts[0b0111] = {1, 5};
    CHECK(learned_states{counts}.tally(0b1111) == state_tally{1, 5});
    CHECK(learned_states{counts}.tally(0b0001) == state_tally{3, 35});
}

TEST_CASE("Pooling merges states that behave alike, and keeps apart those that do not") {
    const auto random = pooled_states<nearest_pels<7>>::train(noise({100, 100}, 0.5, 1));
    CHECK(random[0].total() == 10'000);
    CHECK(random[127] == random[0]);
    const auto shapes = pooled_states<nearest_pels<7>>::train(strokes({300, 100}, 1));
    CHECK(shapes[0].white > 10 * shapes[0].black);
    CHECK(shapes[127].black > 10 * shapes[127].white);
}

TEST_CASE("Orderers class a state by its record") {
    CHECK(good_bad<10>{}.classify({91, 10}) == 0);
    CHECK(good_bad<10>{}.classify({90, 10}) == 1);
    CHECK(good_bad<>{1, 200}.classify({199, 1}) == 1);
    CHECK(graded<4>::classify({100, 100}) == 3);
    CHECK(graded<4>::classify({500, 100}) == 1);
    CHECK(graded<4>::classify({9000, 1}) == 0);
}

struct beyond_its_classes {
    static constexpr unsigned classes = 2;
    static unsigned classify(std::uint32_t state) { return state; }
};

TEST_CASE("An orderer that names a class it does not have is an error at both ends") {
    const predict<mounts::table_i, beyond_its_classes> stage;
    bilevel_image picture{{8, 8}};
    bit_writer out;
    stage.encode(picture, out, plain_coders[0]);
    CHECK(out.finish().error().code == errc::invalid_argument);
    bit_reader in;
    CHECK(stage.decode(in, picture, plain_coders[0]).error().message ==
          std::string_view{out.finish().error().message});
}

TEST_CASE("A table of states with a value too large, or a question too many, is refused") {
    const auto read = [](std::vector<std::uint8_t> table, std::size_t states, unsigned values) {
        vector_sink sink;
        bit_writer out{sink};
        detail::write_state_table(table, out);
        REQUIRE_OK(out.finish());
        bit_reader in{sink.bytes};
        table.resize(states);
        const status done = detail::read_state_table(in, table, values);
        CHECK((done || done.error().code == errc::bad_table));
        return done ? table : std::vector<std::uint8_t>{};
    };
    CHECK(read({0, 3, 1, detail::any_value}, 4, 4) == std::vector<std::uint8_t>{0, 3, 1, 3});
    CHECK(read({0, 3, 1, 3}, 4, 3).empty());
    CHECK(read({0, 3, 1, 3}, 2, 4).empty());
}

struct watched_training {
    using pels = four_pels;
    kernels* used = nullptr;

    [[nodiscard]] state_counts<pels> train(bilevel_view picture, kernels set = kernels::any) const {
        *used = set;
        return trained_states<pels>::train(picture, set);
    }
};

TEST_CASE("The stage's kernels cap its training too") {
    kernels used = kernels::any;
    const pipeline<predict<watched_training>, zero_runs<huffman>> chain{
        {.predictor = {&used}, .kernels = kernels::portable}, {}};
    CHECK_FALSE(encode(strokes({70, 20}, 1), chain).empty());
    CHECK(used == kernels::portable);
}

} // namespace predict_test
