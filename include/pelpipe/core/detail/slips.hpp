#pragma once

#include <type_traits>

/// Compile errors that name the common slips in their first five lines.
///
/// Both compilers begin with a line for each include that led to the failed assertion. So the
/// assertions are all here, and pelpipe.hpp includes this header first. GCC then gives the name of
/// the template with its arguments, and Clang the condition and the sentence: each must tell all.
namespace pelpipe::detail {

/// The members that policies have. `member::restore(A, B)` is a type that stands for a call of
/// `restore` with an A and a B, and compilers print it much like a declaration.
namespace member {

struct classify {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.classify(args...));
};
struct contexts {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.contexts(args...));
};
struct continues {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.continues(args...));
};
struct count {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.count(args...));
};
struct decode {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.decode(args...));
};
struct detect {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.detect(args...));
};
struct encode {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.encode(args...));
};
struct enlarge {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.enlarge(args...));
};
struct find_knots {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.find_knots(args...));
};
struct fit {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.fit(args...));
};
struct for_alphabet {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.for_alphabet(args...));
};
struct for_each_pel {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.for_each_pel(args...));
};
struct get {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.get(args...));
};
struct integrate {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.integrate(args...));
};
struct length {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.length(args...));
};
struct levels {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.levels(args...));
};
struct longest_within {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.longest_within(args...));
};
struct predict {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.predict(args...));
};
struct put {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.put(args...));
};
struct quantize {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.quantize(args...));
};
struct read {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.read(args...));
};
struct reduce {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.reduce(args...));
};
struct reduced_size {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.reduced_size(args...));
};
struct reorder {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.reorder(args...));
};
struct restore {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.restore(args...));
};
struct select {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.select(args...));
};
struct table {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.table(args...));
};
struct tally {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.tally(args...));
};
struct to_bits {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.to_bits(args...));
};
struct train {
    auto operator()(auto& self, auto&&... args) const -> decltype(self.train(args...));
};

} // namespace member

template <class Policy, class Member>
inline constexpr bool has_member = false;
template <class Policy, class Name, class... Arguments>
inline constexpr bool has_member<Policy, Name(Arguments...)> =
    std::is_invocable_v<Name, Policy&, Arguments...>;

/// False. Its arguments are there to be printed.
template <class... Culprits>
inline constexpr bool allowed = false;

// Each of these is a compile error once its `value` is asked for.

template <class Policy, class Member>
struct member_is_missing : std::false_type {
    static_assert(has_member<Policy, Member>,
                  "pelpipe: this member is missing, is private or takes other arguments");
};

template <class Policy, class Member>
struct member_must_be_const : std::false_type {
    static_assert(has_member<const Policy, Member>,
                  "pelpipe: this member must be const, or static");
};

template <class Policy>
struct call_operator_must_be_const : std::false_type {
    static_assert(allowed<Policy>, "pelpipe: the call operator must be const; a policy that learns "
                                   "does so in `update`");
};

template <class Predictor>
struct update_must_take_window_and_sample : std::false_type {
    static_assert(allowed<Predictor>,
                  "pelpipe: a predictor's update must be a public `void update(sample_window, int "
                  "rebuilt)`; that of a trained one belongs to what `train` returns");
};

template <class Context>
struct update_must_take_window_and_symbol : std::false_type {
    static_assert(allowed<Context>, "pelpipe: a context's update must be a public `void "
                                    "update(symbol_window, unsigned symbol)`");
};

template <class Quantizer>
struct only_dpcm_takes_an_adaptive_quantizer : std::false_type {
    static_assert(allowed<Quantizer>,
                  "pelpipe: only dpcm takes an adaptive quantizer; this stage keeps its quantizer "
                  "as a table, and would never call `update`");
};

template <class Predictor>
struct emphasis_takes_no_adaptive_predictor : std::false_type {
    static_assert(allowed<Predictor>,
                  "pelpipe: emphasis takes no adaptive predictor: its two filters see different "
                  "samples, and would learn different things");
};

template <class Link>
struct decode_must_return_status : std::false_type {
    static_assert(allowed<Link>, "pelpipe: decode must return status");
};

template <class Link>
struct link_must_name_its_input : std::false_type {
    static_assert(allowed<Link>, "pelpipe: a link must name its input, as in `using input = "
                                 "bit_plane`; a kind has a `view` and a `mutable_view`");
};

template <class Stage>
struct pipeline_has_no_coder : std::false_type {
    static_assert(allowed<Stage>, "pelpipe: the pipeline has no coder: its last link is a stage");
};

template <class Coder>
struct only_the_last_link_can_be_a_coder : std::false_type {
    static_assert(allowed<Coder>, "pelpipe: only the last link can be a coder; the others are "
                                  "stages, and say `using output = ...`");
};

template <class Gives, class Takes, class Stage, class Next>
struct links_do_not_fit : std::false_type {
    static_assert(allowed<Gives, Takes, Stage, Next>,
                  "pelpipe: the links do not fit: a stage gives the first kind of plane, but the "
                  "next link takes the second");
};

template <class Layout>
struct layout_is_no_permutation : std::false_type {
    static_assert(allowed<Layout>, "pelpipe: the layout is no permutation: with this matrix, it "
                                   "must name every pel of its tile exactly once");
};

template <class Policy, class Member>
concept needs_member =
    has_member<const Policy, Member> ||
    (has_member<Policy, Member> && member_must_be_const<Policy, Member>::value) ||
    (!has_member<Policy, Member> && member_is_missing<Policy, Member>::value);

/// Never true. As the last alternative of a constraint, it says what is wrong with a policy that
/// has some of these members. Any other type just fails the constraint, which can be asked about.
template <class Policy, class... Members>
concept slip_among = (has_member<Policy, Members> || ...) &&
                     (needs_member<Policy, Members> && ...) && allowed<Policy>;

/// True, unless the policy can be called with this only when it is not const.
template <class Policy, class Argument>
concept without_call_slip =
    !std::is_invocable_v<Policy&, Argument> || std::is_invocable_v<const Policy&, Argument> ||
    call_operator_must_be_const<Policy>::value;

/// The same as `slip_among`, for members that need not be const.
template <class Policy, class... Members>
concept lacks_one_of =
    (has_member<Policy, Members> || ...) &&
    ((has_member<Policy, Members> || member_is_missing<Policy, Members>::value) && ...) &&
    allowed<Policy>;

} // namespace pelpipe::detail
