#include "support/catch.hpp"
#include "support/pictures.hpp"

#include <pelpipe/coders/class_runs.hpp>
#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/stages/predict.hpp>

namespace class_runs_test {

using namespace pelpipe;
using namespace pelpipe::support;
using bytes = std::vector<std::uint8_t>;

/// Predicts the pel to the left. The class is the two pels above and above right.
struct as_left {
    using pels = four_pels;
    static bool predict(std::uint32_t state) { return (state & 1) != 0; }
};
struct by_row_above {
    static constexpr unsigned classes = 4;
    static unsigned classify(std::uint32_t state) { return (state >> 1) & 3; }
};
using ordering = predict<as_left, by_row_above>;

/// A user's code of runs, which spells out its arguments.
struct spelt_out {
    static constexpr unsigned most_classes = 4;

    static void put(bit_writer& out, unsigned k, bool ones, std::uint32_t length) {
        out.put((2 * k) + (ones ? 1 : 0), 3);
        elias_gamma::put(out, length);
    }
    static std::uint32_t get(bit_reader& in, unsigned k, bool ones) {
        return in.get(3) == (2 * k) + (ones ? 1 : 0) ? elias_gamma::get(in) : no_value;
    }
};

/// The stream of `spelt_out`, worked out a pel at a time.
bytes plain_reference(const bilevel_image& page) {
    const auto at = [&](std::size_t x, std::size_t y) {
        return x < page.width() && y < page.height() && page(x, y);
    };
    struct run {
        unsigned k;
        bool ones;
        std::uint32_t length;
    };
    vector_sink sink;
    bit_writer out{sink};
    for (std::size_t y = 0; y < page.height(); ++y) {
        std::vector<run> runs;
        std::array<std::size_t, 4> latest{}; // From 1.
        for (std::size_t x = 0; x < page.width(); ++x) {
            const unsigned k = (at(x + 1, y - 1) ? 1U : 0U) + (at(x, y - 1) ? 2U : 0U);
            const bool wrong = at(x, y) != at(x - 1, y);
            while (latest[k] == 0 || runs[latest[k] - 1].ones != wrong) {
                runs.push_back({k, latest[k] != 0 && wrong, 0});
                latest[k] = runs.size();
            }
            ++runs[latest[k] - 1].length;
        }
        for (const run& each : runs) {
            spelt_out::put(out, each.k, each.ones, each.length);
        }
    }
    REQUIRE_OK(out.finish());
    return sink.bytes;
}

/// A user's code of whole lines, which sends each error as it is.
struct bit_by_bit {
    static constexpr unsigned most_classes = 4;

    struct writer {
        std::vector<bool> errors;
        void put_line(const classed_line& line) {
            for (std::size_t x = 0; x < line.width(); ++x) {
                errors.push_back((line.errors()[x / 64] << (x % 64)) >> 63 != 0);
            }
        }
        void finish(bit_writer& out) const {
            for (const bool wrong : errors) {
                out.put(wrong ? 1 : 0, 1);
            }
        }
    };
    struct reader {
        bit_reader* in;
        [[nodiscard]] bit_run next_run(unsigned /*k*/) const { return {1, in->get(1) != 0}; }
        static status end_line(std::span<bit_run> /*left*/) { return {}; }
    };

    static writer class_writer(unsigned /*classes*/) { return {}; }
    static result<reader> class_reader(bit_reader& in, extent /*size*/, unsigned /*classes*/) {
        return reader{&in};
    }
};

using by_runs = pipeline<ordering, class_runs<spelt_out>>;

TEST_CASE("A user's code gets the runs of each class, in the order that the decoder needs them") {
    for (const bilevel_image& page : awkward_bilevel_pictures()) {
        CAPTURE(page.width(), page.height());
        const bytes coded = encode<by_runs>(page);
        CHECK(coded == plain_reference(page));
        CHECK(decode<by_runs>(coded, page.size()).value() == page);
    }
}

TEST_CASE("A user's code of whole lines is given the errors, and asked for them in turn") {
    using by_lines = pipeline<ordering, class_runs<bit_by_bit>>;
    CHECK(encode<by_lines>(drawn({"..###...", "#......#"})) == from_binary("00100100 11000001"));
    const bilevel_image page = strokes({150, 40}, 1);
    CHECK(decode<by_lines>(encode<by_lines>(page), page.size()).value() == page);
}

TEST_CASE("With no predict before it, class_runs has one class") {
    using alone = class_runs<spelt_out>;
    const bilevel_image page = drawn({"##.", "..."});
    const bytes coded = encode<alone>(page);
    CHECK(coded == from_binary("000 1  001 011  000 010  000 00100"));
    CHECK(decode<alone>(coded, page.size()).value() == page);
}

TEST_CASE("class_runs refuses runs that do not fit, and a stream that is cut") {
    using alone = class_runs<spelt_out>;
    const auto code_of = [](const bytes& coded) {
        return decode<alone>(coded, {3, 1}).error().code;
    };
    CHECK(code_of(from_binary("000 00101")) == errc::bad_row_length);
    CHECK(code_of(from_binary("000 1 001 1")) == errc::bad_row_length);
    CHECK(code_of(from_binary("000 010 001 1")) == errc::bad_row_length);
    CHECK(code_of(from_binary("111 00100")) == errc::invalid_code);
    const bytes coded = encode<by_runs>(strokes({70, 9}, 1));
    for (std::size_t kept = 0; kept < coded.size(); ++kept) {
        CHECK_FALSE(decode<by_runs>({coded.data(), kept}, {70, 9}));
    }
}

TEST_CASE("The run-time values of a code of classes are checked") {
    struct fixed_length {
        enum : std::uint8_t { most_classes = 2 };
        unsigned bits = 8;

        void put(bit_writer& out, unsigned /*k*/, bool /*ones*/, std::uint32_t length) const {
            out.put(length, bits);
        }
        std::uint32_t get(bit_reader& in, unsigned /*k*/, bool /*ones*/) const {
            return in.get(bits);
        }
    };
    const class_runs<fixed_length> chain{{.bits = 9}};
    const bilevel_image page = strokes({70, 9}, 1);
    const bytes coded = encode(page, chain);
    CHECK(decode(coded, page.size(), chain).value() == page);
    CHECK(decode<class_runs<fixed_length>>(coded, page.size()).error().code == errc::bad_table);
}

} // namespace class_runs_test
