#include "check.hpp"
#include "fixtures.hpp"

#include <pelpipe/bits/cpu.hpp>
#include <pelpipe/bits/neighbourhood.hpp>
#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/coders/activity_codes.hpp>
#include <pelpipe/coders/adaptive_golomb.hpp>
#include <pelpipe/coders/arithmetic_code.hpp>
#include <pelpipe/coders/binary_words.hpp>
#include <pelpipe/coders/ccitt_runs.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/conditional_symbols.hpp>
#include <pelpipe/coders/context_coder.hpp>
#include <pelpipe/coders/contour_chains.hpp>
#include <pelpipe/coders/contour_syllables.hpp>
#include <pelpipe/coders/counted_odds.hpp>
#include <pelpipe/coders/dot_runs.hpp>
#include <pelpipe/coders/each_symbol.hpp>
#include <pelpipe/coders/earlier_glyphs.hpp>
#include <pelpipe/coders/elastic_buffer.hpp>
#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/coders/generic_region.hpp>
#include <pelpipe/coders/golomb_code.hpp>
#include <pelpipe/coders/good_bad_runs.hpp>
#include <pelpipe/coders/gray_words.hpp>
#include <pelpipe/coders/halftone_periods.hpp>
#include <pelpipe/coders/huffman.hpp>
#include <pelpipe/coders/integer_code.hpp>
#include <pelpipe/coders/michel_code.hpp>
#include <pelpipe/coders/mixing_coder.hpp>
#include <pelpipe/coders/mq_code.hpp>
#include <pelpipe/coders/permitted_runs.hpp>
#include <pelpipe/coders/plain_bits.hpp>
#include <pelpipe/coders/range_code.hpp>
#include <pelpipe/coders/run_code.hpp>
#include <pelpipe/coders/run_lengths.hpp>
#include <pelpipe/coders/symbol_code.hpp>
#include <pelpipe/coders/symbol_runs.hpp>
#include <pelpipe/coders/trained_golomb.hpp>
#include <pelpipe/coders/value_counts.hpp>
#include <pelpipe/coders/weighted_pels.hpp>
#include <pelpipe/coders/wyle_code.hpp>
#include <pelpipe/coders/zero_runs.hpp>

#include <array>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>
#include <utility>

namespace released {
namespace {

// A user's policies, in the shapes that the docs give.
// NOLINTBEGIN(readability-convert-member-functions-to-static, modernize-use-nodiscard)
struct byte_or_escape {
    static void put(bit_writer& out, std::uint32_t value) {
        value < 128 ? out.put(value, 8) : out.put(0x80000000U | value, 32);
    }
    static std::uint32_t get(bit_reader& in) { return in.get(in.get(1) == 0 ? 7 : 31); }
};

struct change_from_last {
    static constexpr bool run_time_values = false;
    static constexpr bool codes_empty_run = true;
    std::uint32_t last = 0;

    void put(bit_writer& out, std::uint32_t value) {
        out.put(value ^ std::exchange(last, value), 32);
    }
    std::uint32_t get(bit_reader& in) { return last ^= in.get(32); }
};

struct my_trained_code {
    huffman_table fit(const value_counts& counts) const { return huffman{}.fit(counts); }
    result<huffman_table> read(bit_reader& in) const { return huffman{}.read(in); }
};

struct my_alphabet_code {
    byte_or_escape for_alphabet(std::uint32_t /*alphabet*/) const { return {}; }
};

struct powers_of_two {
    static std::uint32_t count() { return 8; }
    static std::size_t length(std::uint32_t number) { return std::size_t{1} << number; }
    static std::uint32_t longest_within(std::size_t pels) {
        return pels >= 128 ? 7 : static_cast<std::uint32_t>(std::bit_width(pels)) - 1;
    }
};

struct quick_to_forget {
    std::uint32_t ones = 32768;
    std::uint32_t chance() const { return ones; }
    void learn(bool bit) { ones = bit ? ones + ((65535 - ones) / 16) : ones - (ones / 16); }
};

struct bit_a_decision {
    struct context {};

    struct encoder {
        bit_writer* out;
        explicit encoder(bit_writer& writer) : out(&writer) {}
        void put(context& /*odds*/, bool bit) const { out->put(bit ? 1 : 0, 1); }
        std::size_t put_run(context& /*odds*/, bool /*bit*/, std::size_t /*most*/) { return 0; }
        void finish() {}
    };

    struct decoder {
        bit_reader* in;
        explicit decoder(bit_reader& source) : in(&source) {}
        bool get(context& /*odds*/) const { return in->get(1) != 0; }
        std::size_t get_run(context& /*odds*/, bool /*bit*/, std::size_t /*most*/) { return 0; }
        bool exhausted() const { return in->overrun(); }
        status finish(bit_reader& /*source*/) { return {}; }
    };
};

struct my_pels {
    static constexpr std::array offsets{pel_offset{-1, 0}, pel_offset{0, -1}};
};
// NOLINTEND(readability-convert-member-functions-to-static, modernize-use-nodiscard)

static_assert(prefix_code<byte_or_escape> && prefix_code<change_from_last> &&
              prefix_code<huffman_table>);
static_assert(trained_code<my_trained_code> && trained_code<huffman> &&
              trained_code<trained_golomb>);
static_assert(integer_code<byte_or_escape> && integer_code<change_from_last> &&
              integer_code<my_trained_code>);
static_assert(std::same_as<fitted_code<huffman>, huffman_table> && sent_policy<golomb_code<>>);
static_assert(max_code_value >= 0x7FFFFFFF && no_value > max_code_value);
static_assert(fold_sign(-2) == 3 && unfold_sign(4) == 2);
static_assert(run_code<byte_or_escape> && run_code<by_colour<byte_or_escape, huffman>> &&
              run_code<ccitt_runs>);
static_assert(alphabet_code<my_alphabet_code> && alphabet_code<binary_words> &&
              alphabet_code<gray_words>);
static_assert(symbol_code<my_alphabet_code> && symbol_code<byte_or_escape>);
static_assert(permitted_runs<powers_of_two> && permitted_runs<runs_up_to<20>> &&
              permitted_runs<standard_runs<1, 2>>);
static_assert(probability_model<quick_to_forget> && probability_model<counted_odds<>>);
static_assert(arithmetic_code<bit_a_decision> && arithmetic_code<mq_code> &&
              arithmetic_code<range_code<>>);
static_assert(context_model<my_pels> && context_model<weighted_pels<my_pels>>);
static_assert(context_model<halftone_periods> && context_model<earlier_glyphs>);

template <class Kind, class... Coders>
constexpr bool all_code(const Coders&... /*objects*/) {
    return (coder_of<Coders, Kind> && ...);
}

static_assert(all_code<bit_plane>(
    run_lengths<huffman, first_run::sent>{.code = {}},
    run_lengths<by_colour<elias_gamma, wyle_code>, first_run::dropped>{{.white = {}, .black = {}}},
    good_bad_runs<huffman>{.code = {}}, good_bad_runs<huffman, boundary_run::broken>{},
    good_bad_runs<huffman, boundary_run::bridged>{},
    good_bad_runs<ccitt_runs, boundary_run::dropped>{}, zero_runs<golomb_code<>>{.code = {.m = 5}},
    dot_runs<michel_code>{.code = {}}, contour_syllables<huffman>{.code = {}},
    context_coder<nearest_pels<22>>{}, context_coder<my_pels, range_code<counted_odds<255>>>{},
    mixing_coder<my_pels, weighted_pels<nearest_pels<63>>, halftone_periods, earlier_glyphs>{
        .kernels = kernels::portable},
    generic_region<>{
        .typical_prediction = true,
        .adaptive_pels = std::array<pel_offset, 4>{{{3, -1}, {-3, -1}, {2, -2}, {-2, -2}}}},
    generic_region<generic_coding::automatic>{}, generic_region<generic_coding::template_0>{},
    generic_region<generic_coding::template_1>{}, generic_region<generic_coding::template_2>{},
    generic_region<generic_coding::template_3>{}, generic_region<generic_coding::t6>{}));

static_assert(all_code<symbol_plane>(
    each_symbol<gray_words>{.code = {}}, conditional_symbols<huffman>{.code = {}},
    conditional_symbols<my_trained_code, 2>{}, symbol_runs<runs_up_to<20>>{.runs = {}, .code = {}},
    symbol_runs<powers_of_two, huffman, run_fill::zeros>{}, pulse_runs<powers_of_two>{},
    pulse_runs<powers_of_two, huffman>{}, contour_chains<8, huffman, 3>{.code = {}},
    activity_codes<huffman>{.code = {}}));

template <prefix_code Code>
bool has_word(const Code& code, std::uint32_t value, std::string_view digits) {
    Code sender = code;
    Code receiver = code;
    const octets coded = written_by([&](bit_writer& out) {
        sender.put(out, value);
        out.put(1, 1);
    });
    bit_reader in{coded};
    return coded == spelt(std::string{digits} + "1") && receiver.get(in) == value;
}

template <integer_code Code>
bool carries(const Code& sender, std::uint32_t value) {
    const octets coded = written_by(
        [&](bit_writer& out) { send_code(sender, value_counts{}, out).put(out, value); });
    bit_reader in{coded};
    result<fitted_code<Code>> receiver = receive_code(Code{}, in);
    return receiver && receiver->get(in) == value;
}

void integer_codes() {
    CHECK(has_word(elias_gamma{}, 3, "00100"));
    CHECK(has_word(golomb_code<3>{}, 7, "110 10") && has_word(golomb_code<>{3}, 3, "10 0"));
    CHECK(has_word(rice_code<2>{}, 6, "10 10") && has_word(plain_bits<3>{}, 9, "111 010"));
    CHECK(has_word(wyle_code{}, 5, "10 01"));
    CHECK(has_word(ccitt_white{}, 2, "0111") && has_word(ccitt_black{}, 2, "11"));
    CHECK(has_word(binary_words{}.for_alphabet(8), 6, "110"));
    CHECK(has_word(gray_words{}.for_alphabet(8), 6, "101"));
    CHECK(carries(golomb_code<>{5}, 17) && carries(trained_golomb{}, 17));
    CHECK(carries(adaptive_golomb{}, 17) && carries(adaptive_rice{}, 17) &&
          carries(michel_code{}, 17));

    const octets zeros(8);
    bit_reader in{zeros};
    CHECK(ccitt_white{}.get(in) == no_value);

    // A run that cannot be empty is sent less one.
    using byte_runs = pipeline<run_lengths<byte_or_escape>>;
    CHECK(encode<byte_runs>(bar_page()) == octets{2, 2, 2, 2, 2, 2});
    CHECK(comes_back<byte_runs>(bar_page()));
    CHECK(comes_back<run_lengths<by_colour<change_from_last, my_trained_code>>>(bar_page()));
}

void symbol_coders() {
    const gray_image levels = photo_from({6, 1}, {3, 3, 3, 3, 3, 0});
    const symbol_runs<powers_of_two, my_alphabet_code, run_fill::repeats> runs;
    const octets coded = written_by([&](bit_writer& out) { runs.encode({levels, 4}, out); });
    gray_image back{levels.size()};
    bit_reader in{coded};
    CHECK(coded == octets{3, 2, 3, 0, 0, 0} && runs.decode(in, {back, 4}) && back == levels);

    const standard_runs<1, 2, 4, 10> standard;
    CHECK(standard.count() == 4 && standard.longest_within(9) == 2 && standard.length(3) == 10);
    CHECK(runs_up_to<20>{}.count() == 20 && runs_up_to<20>{}.length(4) == 5);

    // Three runs come to a buffer of one, and the only slot is after the last.
    const elastic_buffer buffer{.capacity = 1, .pels_per_slot = 6};
    const result<buffer_traffic> seen = buffer.traffic(levels, powers_of_two{});
    CHECK(seen && seen->runs == 3 && seen->overflows == 2 && seen->slots == 1 &&
          seen->underflows == 0);

    const contour_budget spent = contour_chains<2, my_alphabet_code>{}.budget({levels, 5});
    CHECK(spent.points == 5 && spent.contours == 1 && spent.start_bits > 0);
    CHECK(spent.heading_bits == 40 && spent.direction_bits == 32 && spent.magnitude_bits == 32);
}

template <arithmetic_code Code>
bool carries_decisions() {
    const octets coded = written_by([](bit_writer& out) {
        typename Code::context odds{};
        typename Code::encoder sender{out};
        if (sender.put_run(odds, false, 1) == 0) {
            sender.put(odds, false);
        }
        sender.put(odds, true);
        sender.finish();
    });
    bit_reader in{coded};
    typename Code::context odds{};
    typename Code::decoder receiver{in};
    const bool first = receiver.get_run(odds, false, 1) == 0 && receiver.get(odds);
    return !first && receiver.get(odds) && !receiver.exhausted() && receiver.finish(in);
}

void context_coding() {
    counted_odds<255> odds;
    CHECK(std::abs((odds.chance() / 65536.0) - 0.5) < 0.01);
    odds.learn(true);
    CHECK(std::abs((odds.chance() / 65536.0) - 0.75) < 0.01);
    CHECK(carries_decisions<mq_code>() && carries_decisions<range_code<quick_to_forget>>());

    using mine = pipeline<context_coder<my_pels, bit_a_decision>>;
    CHECK(encode<mine>(bar_page()) == octets{0x38, 0x38} && comes_back<mine>(bar_page()));
}

} // namespace

void coders() {
    integer_codes();
    symbol_coders();
    context_coding();
}

} // namespace released
