#include "precondition.hpp"

#include <pelpipe/coders/arithmetic_symbols.hpp>
#include <pelpipe/coders/binary_words.hpp>
#include <pelpipe/coders/conditional_symbols.hpp>
#include <pelpipe/coders/context_coder.hpp>
#include <pelpipe/coders/each_symbol.hpp>
#include <pelpipe/coders/huffman.hpp>
#include <pelpipe/coders/range_code.hpp>
#include <pelpipe/coders/symbol_runs.hpp>

namespace preconditions::coder_cases {

using namespace pelpipe;

template <std::uint32_t Value>
bool sends_table() {
    value_counts counts;
    counts.add(Value);
    bit_writer out;
    send_code(huffman{}, counts, out);
    return out.finish().has_value();
}
const precondition counted_value_too_large{"counted_value_too_large", "above max_code_value",
                                           sends_table<max_code_value + 1>,
                                           sends_table<max_code_value>};

/// Codes a row of three zeros.
template <class Coder, unsigned Alphabet = 2>
bool codes_symbols() {
    const gray_image symbols{{3, 1}};
    bit_writer out;
    Coder{}.encode(symbol_view{symbols, Alphabet}, out);
    return out.finish().has_value();
}
const precondition alphabet_too_large{"alphabet_too_large", "more than 256 symbols",
                                      codes_symbols<each_symbol<binary_words>, 257>,
                                      codes_symbols<each_symbol<binary_words>, 256>};

template <unsigned Alphabet>
bool finds_no_conditional_symbols() {
    gray_image symbols{{3, 1}};
    bit_reader nothing;
    return !conditional_symbols<huffman>{}.decode(nothing, mutable_symbol_view{symbols, Alphabet});
}
const precondition conditional_alphabet{"conditional_alphabet", "not from 1 to 256",
                                        finds_no_conditional_symbols<257>,
                                        finds_no_conditional_symbols<256>};

/// Has one run length, and always answers with `Number`.
template <std::size_t Length, std::uint32_t Number = 0>
struct one_run {
    static std::uint32_t count() { return 1; }
    static std::uint32_t longest_within(std::size_t /*pels*/) { return Number; }
    static std::size_t length(std::uint32_t /*number*/) { return Length; }
};
const precondition run_number_too_large{"run_number_too_large", "a number beyond its count",
                                        codes_symbols<symbol_runs<one_run<1, 1>>>,
                                        codes_symbols<symbol_runs<one_run<1>>>};
const precondition run_too_long{"run_too_long", "empty or too long",
                                codes_symbols<symbol_runs<one_run<4>>>,
                                codes_symbols<symbol_runs<one_run<1>>>};

template <std::uint32_t Chance>
struct fixed_chance {
    static std::uint32_t chance() { return Chance; }
    static void learn(bool /*bit*/) {}
};
template <std::uint32_t Chance>
bool codes_a_decision() {
    bit_writer out;
    typename range_code<fixed_chance<Chance>>::encoder coder{out};
    fixed_chance<Chance> model;
    coder.put(model, true);
    coder.finish();
    return out.finish().has_value();
}
const precondition chance_of_none{"chance_of_none", "not from 1 to 65535", codes_a_decision<0>,
                                  codes_a_decision<1>};
const precondition chance_of_all{"chance_of_all", "not from 1 to 65535", codes_a_decision<65536>,
                                 codes_a_decision<65535>};

/// An arithmetic code for white pages, whose runs claim so many decisions too many.
template <std::size_t PutExcess, std::size_t GetExcess>
struct white_code {
    struct context {};
    struct encoder {
        explicit encoder(bit_writer& /*out*/) {}
        static void put(context& /*state*/, bool /*bit*/) {}
        static std::size_t put_run(context& /*state*/, bool /*bit*/, std::size_t most) {
            return most + PutExcess;
        }
        static void finish() {}
    };
    struct decoder {
        explicit decoder(bit_reader& /*in*/) {}
        static bool get(context& /*state*/) { return false; }
        static std::size_t get_run(context& /*state*/, bool /*bit*/, std::size_t most) {
            return most + GetExcess;
        }
        static bool exhausted() { return false; }
        static status finish(bit_reader& /*in*/) { return {}; }
    };
};
template <std::size_t PutExcess, std::size_t GetExcess>
bool codes_white_page() {
    const context_coder<nearest_pels<2>, white_code<PutExcess, GetExcess>> coder;
    bilevel_image page{{8, 1}};
    bit_writer out;
    coder.encode(page, out);
    bit_reader nothing;
    return coder.decode(nothing, page).has_value();
}
const precondition put_run_too_long{"put_run_too_long", "put_run() returns more",
                                    codes_white_page<1, 0>, codes_white_page<0, 0>};
const precondition get_run_too_long{"get_run_too_long", "get_run() returns more",
                                    codes_white_page<0, 1>, codes_white_page<0, 0>};

template <int Dx, int Dy>
struct context_at {
    static constexpr int reach = 1;
    unsigned operator()(symbol_window s) const { return s(Dx, Dy); }
};
template <int Dx, int Dy>
constexpr auto reads_context = codes_symbols<arithmetic_symbols<context_at<Dx, Dy>>>;
const precondition context_reads_ahead{"context_reads_ahead", "ahead of the scan",
                                       reads_context<1, 0>, reads_context<1, -1>};
const precondition context_reads_too_far{"context_reads_too_far", "beyond its reach",
                                         reads_context<2, -1>, reads_context<1, -1>};

} // namespace preconditions::coder_cases
