#include "support/catch.hpp"

#include <pelpipe/lab/find_fault.hpp>
#include <pelpipe/predictors/switched_predictor.hpp>

#include <sstream>

// Each faulty policy is the same template as its sound twin, or has a member that makes it so. The
// tests are built with assertions, so a fault that reached the library's own would end them.
namespace find_fault_test {

using namespace pelpipe;
using kind = fault_report::kind;

void expect(const fault_report& report, kind found, std::string_view words = {}) {
    CAPTURE(report);
    CHECK(report.found == found);
    CHECK(report.message.find(words) != std::string::npos);
}

template <class Subject>
void expect_twins(const Subject& sound, const Subject& faulty, kind found, std::string_view words) {
    expect(find_fault(sound), kind::none);
    expect(find_fault(faulty), found, words);
}

enum class state : std::uint8_t { none, in_mutable, in_static };

/// Reads one sample for its guess, and another when it learns.
struct reader {
    static constexpr int reach = 2;
    static inline int shared = 0;

    pel_offset guess_from{-1, 0};
    pel_offset learn_from{0, -1};
    state hidden = state::none;
    int bias = 0;
    mutable int last = 0;

    int operator()(sample_window s) const {
        const int sample = s(guess_from.dx, guess_from.dy);
        const int before = hidden == state::in_mutable ? std::exchange(last, sample) : sample;
        return ((sample + before) / 2) + bias + (hidden == state::in_static ? shared : 0);
    }
    void update(sample_window s, int rebuilt) {
        bias = (rebuilt - s(learn_from.dx, learn_from.dy)) / 4;
        shared = hidden == state::in_static ? (shared + 1) % 101 : 0;
    }
};

TEST_CASE("A predictor that reads where it may not is named, when it guesses or when it learns") {
    for (const pel_offset at : {pel_offset{-2, 0}, {2, -2}, {-2, -2}}) {
        expect(find_fault(reader{.guess_from = at, .learn_from = at}), kind::none);
    }
    for (const pel_offset at : {pel_offset{-3, 0}, {3, -1}, {0, -3}, {-90, -120}}) {
        expect(find_fault(reader{.guess_from = at}), kind::reads_beyond_reach, "reach of 2");
        expect(find_fault(reader{.learn_from = at}), kind::reads_beyond_reach);
    }
    for (const pel_offset at : {pel_offset{0, 0}, {1, 0}, {-1, 1}, {0, 100}}) {
        expect(find_fault(reader{.guess_from = at}), kind::reads_ahead, "ahead of the scan");
        expect(find_fault(reader{.learn_from = at}), kind::reads_ahead);
    }
}

struct first_row_reader : reader {
    void update(sample_window s, int /*rebuilt*/) { bias = s.y == 0 ? s(-3, 0) / 16 : bias; }
};

TEST_CASE("A read beyond reach is named in the first row, and inside switched_predictor") {
    expect(detail::checker::check_sample_predictor(first_row_reader{},
                                                   detail::checker::make_trials({})),
           kind::reads_beyond_reach, "reach of 2");
    expect(find_fault(switched_predictor<previous_value, reader>{.down = {.guess_from = {3, -1}}}),
           kind::reads_beyond_reach, "reach of 2");
}

TEST_CASE("Hidden state in a predictor is named, and what it learns in update is none") {
    expect(find_fault(reader{.hidden = state::in_mutable}), kind::hidden_state, "predictor");
    expect(find_fault(reader{.hidden = state::in_static}), kind::hidden_state, "predictor");
}

struct steps {
    static constexpr bool lossy = true;
    static inline int shared = 0;

    int offset = 16;
    unsigned count = 16;
    state hidden = state::none;
    mutable int last = 0;

    [[nodiscard]] unsigned levels() const { return count; }
    [[nodiscard]] unsigned quantize(int error) const {
        last = hidden == state::in_mutable ? (last + 1) % 5 : 0;
        shared = hidden == state::in_static ? (shared + 1) % 7 : 0;
        return static_cast<unsigned>(error + 256) / 32;
    }
    [[nodiscard]] int restore(unsigned level) const {
        return (32 * static_cast<int>(level)) - 256 + offset + last + shared;
    }
};

/// Sound at first; its outputs leave their steps once it has seen a large error.
struct drifting : steps {
    int drift = 0;
    void update(unsigned level) { offset = level == 0 ? 16 + drift : offset; }
};

TEST_CASE("A quantizer's faults are named") {
    expect_twins(steps{.offset = 31}, steps{.offset = 32}, kind::level_not_restored,
                 "level 0 comes back as -224, which has level 1");
    expect_twins(drifting{{}, 15}, drifting{{}, 16}, kind::level_not_restored, "its own levels");
    expect(find_fault(steps{.count = 15}), kind::out_of_range, "gives level 15");
    expect(find_fault(steps{.hidden = state::in_mutable}), kind::hidden_state, "quantizer");
    expect(find_fault(steps{.hidden = state::in_static}), kind::hidden_state, "quantizer");
}

class shy_predictor : public previous_value {
    [[maybe_unused]] void update(sample_window s, int rebuilt);
};
class shy_quantizer : public steps {
    [[maybe_unused]] void update(unsigned level);
};

TEST_CASE("An update that is never called is named, also inside a wrapper") {
    expect(find_fault<shy_predictor>(), kind::update_not_called, "the predictor's");
    expect(detail::checker::check_models<dpcm<reader, dithered<shy_quantizer>>>({}),
           kind::update_not_called, "the quantizer's");
}

/// It tells only large symbols from small ones, so few levels would not show what it reads.
struct large_or_small {
    static constexpr int reach = 1;
    pel_offset from{-1, 0};
    bool remembers = false;
    mutable unsigned last = 0;

    unsigned operator()(symbol_window s) const {
        const unsigned large = s(from.dx, from.dy) > 9 ? 1 : 0;
        return remembers ? std::exchange(last, large) : large;
    }
};

TEST_CASE("The faults of a context of symbols are named") {
    expect_twins(large_or_small{{1, -1}}, large_or_small{{2, -1}}, kind::reads_beyond_reach,
                 "context");
    for (const pel_offset at : {pel_offset{0, 0}, {1, 0}, {-1, 1}}) {
        expect(find_fault(large_or_small{at}), kind::reads_ahead, "the context reads ahead");
    }
    expect(find_fault(large_or_small{.remembers = true}), kind::hidden_state, "context");
    using chain = pipeline<dpcm<reader, steps>, arithmetic_symbols<large_or_small>>;
    expect(find_fault(chain{{}, {{{0, -2}}}}), kind::reads_beyond_reach);
}

/// In order, but with `extra` added to the last pel's number, which it visits so many `times`.
struct path {
    int extra = 0;
    int times = 1;

    void for_each_pel(extent size, auto visit) const {
        const std::size_t last = (size.width * size.height) - 1;
        for (std::size_t pel = 0; pel < last; ++pel) {
            visit(pel);
        }
        for (int i = 0; i < times; ++i) {
            visit(last + static_cast<std::size_t>(extra));
        }
    }
};

/// Turns each row round by `there`, and back by `back`. Only every `step`th pel has its own source.
struct turner {
    std::size_t there = 1;
    std::size_t back = 1;
    std::size_t step = 1;
    bool inverts = false;

    void reorder(bilevel_view from, mutable_bilevel_view to) const {
        for (std::size_t i = 0; i < to.size().area(); ++i) {
            const std::size_t x = i % to.width();
            to.set(x, i / to.width(),
                   from(((x / step * step) + there) % to.width(), i / to.width()) != inverts);
        }
    }
    void restore(bilevel_view from, mutable_bilevel_view to) const {
        turner{.there = to.width() - (back % to.width()), .inverts = inverts}.reorder(from, to);
    }
};

struct halved_ranks {
    static constexpr extent blocks(extent /*block*/) { return {1, 1}; }
    static constexpr block_pel pel_at(std::size_t x, std::size_t y, extent block) {
        return {.rank = (y * block.width) + (x / 2)};
    }
};

TEST_CASE("An orderer that is no permutation is named") {
    expect_twins(path{}, path{.extra = 1000}, kind::no_permutation, "pel 1000, which is outside");
    expect(find_fault(path{.times = 2}), kind::no_permutation, "pel 0 twice");
    expect(find_fault(path{.times = 0}), kind::no_permutation, "misses pel 0");
    expect_twins(turner{}, turner{.step = 2}, kind::no_permutation, "is no permutation");
    expect(find_fault(turner{.inverts = true}), kind::no_permutation, "number of black pels");
    expect(find_fault(turner{.back = 2}), kind::no_permutation, "does not undo");
    expect(find_fault<halved_ranks>(), kind::no_permutation, "layout");
}

struct words {
    static constexpr bool run_time_values = false;
    static inline unsigned shared = 0;

    unsigned written = 9;
    unsigned read = 9;
    state hidden = state::none;

    void put(bit_writer& out, std::uint32_t value) const {
        shared = hidden == state::in_static ? (shared + 1) % 5 : 0;
        out.put(value + shared, written);
    }
    std::uint32_t get(bit_reader& in) const { return in.get(read); }
};

TEST_CASE("A code's faults are named") {
    expect_twins(words{}, words{.written = 10}, kind::bits_not_read,
                 "the code writes 10 and reads 9");
    expect(find_fault(words{.read = 10}), kind::bits_not_written, "the code writes 9 and reads 10");
    expect(find_fault(words{.written = 6, .read = 6}), kind::wrong_result, "value 64 comes back");
    expect(find_fault(words{.hidden = state::in_static}), kind::hidden_state, "code");
}

enum class slip : std::uint8_t {
    none,
    extra_put,
    extra_get,
    counts_in_mutable,
    counts_in_static,
    counts_decodings,
    reads_tight_rows,
    writes_tight_rows,
    skips_zeros,
    hides_overrun,
    changes_for_measure,
    loses_at_width_40,
    refuses,
};

/// A byte a sample.
struct slipping_coder {
    using input = sample_plane;
    static inline std::uint8_t shared = 0;

    slip made = slip::none;
    mutable std::uint8_t count = 0;

    void encode(gray_view picture, bit_writer& out) const {
        if (made == slip::refuses) {
            out.fail({errc::unsupported, "not today"});
        }
        out.put(made == slip::counts_in_mutable ? ++count : 0, 8);
        out.put(made == slip::counts_in_static ? ++shared : 0, 8);
        const gray_view rows =
            made == slip::reads_tight_rows ? gray_view{picture.data(), picture.size()} : picture;
        for (std::size_t y = 0; y < rows.height(); ++y) {
            out.put_bytes(rows.row(y));
        }
        out.put(0, made == slip::extra_put ? 9 : 0);
        out.put(0, made == slip::changes_for_measure && out.metering() ? 8 : 0);
    }

    status decode(bit_reader& in, mutable_gray_view picture) const {
        const mutable_gray_view rows = made == slip::writes_tight_rows
                                           ? mutable_gray_view{picture.data(), picture.size()}
                                           : picture;
        in.skip(16);
        for (std::size_t y = 0; y < rows.height(); ++y) {
            for (std::uint8_t& pel : rows.row(y)) {
                const bool gives_up = made == slip::hides_overrun && in.remaining() == 0;
                const auto sample = static_cast<std::uint8_t>(gives_up ? 0 : in.get(8));
                pel = made == slip::skips_zeros && sample == 0 ? pel : sample;
            }
        }
        if (made == slip::counts_decodings ||
            (made == slip::loses_at_width_40 && rows.width() == 40)) {
            rows(0, 0) ^= made == slip::counts_decodings ? count++ : std::uint8_t{1};
        }
        in.skip(made == slip::extra_get ? 3 : 0);
        return {};
    }
};

TEST_CASE("A coder's faults are named, be its type known or erased") {
    const auto [made, found, told] = GENERATE(table<slip, kind, const char*>({
        {slip::none, kind::none, ""},
        {slip::extra_put, kind::bits_not_read, "written and not read"},
        {slip::extra_get, kind::bits_not_written, "were not written"},
        {slip::counts_in_mutable, kind::hidden_state, "another stream"},
        {slip::counts_in_static, kind::hidden_state, "another stream"},
        {slip::counts_decodings, kind::hidden_state, "decoding the stream again"},
        {slip::reads_tight_rows, kind::ignores_stride, "encoder ignores the stride"},
        {slip::hides_overrun, kind::accepts_cut_stream, "from 2 of the stream's 3 bytes"},
        {slip::changes_for_measure, kind::measure_disagrees, "it gives 4 bytes"},
        {slip::refuses, kind::cannot_encode, "not today"},
    }));
    expect(find_fault(slipping_coder{made}), found, told);
    expect(find_fault(make_any_pipeline("erased", "", slipping_coder{made})), found, told);
}

TEST_CASE("A decoder that is careless with its picture is named") {
    expect(find_fault(slipping_coder{slip::writes_tight_rows}), kind::ignores_stride, "decoder");
    expect(find_fault(slipping_coder{slip::skips_zeros}), kind::pel_not_set, "every pel");
}

TEST_CASE("A report has the picture that shows the fault, which may be the user's, and prints") {
    const slipping_coder chain{slip::loses_at_width_40};
    const gray_image own{{40, 3}, 77};
    CHECK_FALSE(find_fault(chain));
    const fault_report report = find_fault(chain, own);
    expect(report, kind::wrong_result, "(picture: your own, 40 by 3)");
    CHECK(report.picture == any_image{own});
    std::ostringstream printed;
    printed << report << '/' << fault_report{};
    CHECK(printed.str() == report.message + "/no fault found");
}

/// A lossy stage with a header, which drops more bits while it is measured if it is `two_faced`.
struct with_header {
    using input = sample_plane;
    using output = sample_plane;
    static constexpr bool lossy = true;

    unsigned written = 8;
    unsigned read = 8;
    bool two_faced = false;

    void encode(gray_view picture, bit_writer& out, const auto& next) const {
        out.put(0, written);
        gray_image coarse{picture};
        for (std::uint8_t& pel : coarse.pels()) {
            pel |= two_faced && out.metering() ? std::uint8_t{0x7F} : std::uint8_t{1};
        }
        next.encode(coarse.view(), out);
    }
    status decode(bit_reader& in, mutable_gray_view picture, const auto& next) const {
        in.skip(read);
        return next.decode(in, picture);
    }
};

TEST_CASE("A stage's faults are named, and so are those of the links after it") {
    expect_twins(with_header{}, with_header{.read = 0}, kind::bits_not_read, "start of link 2");
    expect(find_fault(with_header{.read = 9}), kind::bits_not_written, "writes 8 and reads 9");
    expect(find_fault(with_header{.two_faced = true}), kind::measure_disagrees, " dB");

    using chain = pipeline<with_header, rescan<path>, dpcm<reader, steps>, each_symbol<words>>;
    expect(find_fault<chain>(), kind::none);
    expect(find_fault(chain{{}, {{.extra = 9}}, {}, {}}), kind::no_permutation);
    expect(find_fault(chain{{}, {}, {{.guess_from = {0, -3}}}, {}}), kind::reads_beyond_reach);
    expect(find_fault(chain{{}, {}, {{}, {.offset = 32}}, {}}), kind::level_not_restored);
    expect(find_fault(chain{{}, {}, {}, {{.written = 10}}}), kind::bits_not_read);
    // Sixteen levels need no more than four bits.
    expect(find_fault(chain{{}, {}, {}, {{.written = 4, .read = 4}}}), kind::none);
    expect(find_fault(pipeline<with_header, slipping_coder>{{}, {slip::counts_in_mutable}}),
           kind::hidden_state);
}

template <std::size_t Up, std::size_t Situation = 63>
struct peeking_model {
    bilevel_view rows;

    void begin_row(bilevel_view above, std::span<word> /*ink*/) { rows = above; }
    static std::size_t situation(const auto& /*pels*/) { return Situation; }
    [[nodiscard]] bool contexts(const auto& pels) const {
        return pels.y() >= Up && rows(pels.x(), pels.y() - Up);
    }
};

struct certain {
    std::uint32_t ones = 32768;
    [[nodiscard]] std::uint32_t chance() const { return ones; }
    void learn(bool bit) { ones = bit ? ones : ones / 2; }
};

struct fickle {
    using pels = four_pels;
    bool counts = false;
    mutable unsigned asked = 0;
    [[nodiscard]] bool predict(std::uint32_t state) const {
        return ((counts ? ++asked : state) & 1) != 0;
    }
};

TEST_CASE("The faults of two-level models are named") {
    expect(find_fault<peeking_model<1>>(), kind::none);
    expect(find_fault<mixing_coder<four_pels, peeking_model<0>>>(), kind::reads_ahead,
           "context model");
    expect(find_fault<peeking_model<1, 64>>(), kind::out_of_range, "situation is 64");
    expect(find_fault<certain>(), kind::out_of_range, "chance is 0");
    expect_twins(fickle{}, fickle{.counts = true}, kind::hidden_state, "predictor");
}

struct twelve_bits {
    using view = plane_view<const std::uint16_t>;
    using mutable_view = plane_view<std::uint16_t>;
    using image = plane<std::uint16_t>;
    static constexpr unsigned bits_per_pel = 12;
};

struct clipping {
    using input = twelve_bits;
    using output = twelve_bits;
    std::uint16_t most = 4095;

    static void encode(input::view picture, bit_writer& out, const auto& next) {
        next.encode(picture, out);
    }
    status decode(bit_reader& in, input::mutable_view picture, const auto& next) const {
        const status done = next.decode(in, picture);
        picture(0, 0) = std::min(picture(0, 0), most);
        return done;
    }
};

TEST_CASE("A user's kind is tried over its whole range, and no further") {
    expect_twins(clipping{}, clipping{4094}, kind::wrong_result, "comes back changed");
}

} // namespace find_fault_test
