#pragma once

#include <pelpipe/coders/adaptive_golomb.hpp>
#include <pelpipe/coders/fax.hpp>
#include <pelpipe/lab/detail/grid/type_name.hpp>
#include <pelpipe/pipeline/pipeline.hpp>
#include <pelpipe/predictors/linear_predictor.hpp>
#include <pelpipe/predictors/state_predictor.hpp>
#include <pelpipe/quantizers/table_quantizer.hpp>

#include <concepts>
#include <string>
#include <type_traits>

// Names a policy after its type: `each_symbol<huffman>` is "each-symbol-huffman". Compilers print
// template arguments in their own ways, so the type is taken apart here, and only bare names are
// theirs.
namespace pelpipe::detail {

template <class Policy>
std::string policy_name();

/// A template argument that is a type.
template <class Type>
struct type_argument {
    static std::string suffix() { return "-" + policy_name<Type>(); }
};

/// One that is a value. A table or another struct is too long to spell out.
template <auto Value>
struct value_argument {
    static std::string suffix() {
        using type = std::remove_const_t<decltype(Value)>;
        if constexpr (std::same_as<type, bool>) {
            return Value ? "-true" : "-false";
        } else if constexpr (std::integral<type>) {
            return "-" + std::to_string(Value);
        } else if constexpr (std::is_enum_v<type>) {
            return "-" + bare_name(signature_with<Value>());
        } else {
            return {};
        }
    }
};

template <class... Arguments>
struct argument_list {};

/// The `arguments` of a template's instance, and the type that it gives `with` other ones. C++ has
/// no parameter for "a type or a value", so each order of the two needs a case of its own.
template <class Policy>
struct template_parts {
    using arguments = argument_list<>;
};
template <template <class...> class Template, class... Types>
struct template_parts<Template<Types...>> {
    using arguments = argument_list<type_argument<Types>...>;
    template <class... Some>
    static Template<Some...>* with(type_argument<Some>...);
};
template <template <auto...> class Template, auto... Values>
struct template_parts<Template<Values...>> {
    using arguments = argument_list<value_argument<Values>...>;
    template <auto... Some>
    static Template<Some...>* with(value_argument<Some>...);
};
template <template <class, auto...> class Template, class Type, auto Value, auto... Values>
struct template_parts<Template<Type, Value, Values...>> {
    using arguments =
        argument_list<type_argument<Type>, value_argument<Value>, value_argument<Values>...>;
    template <auto... Some>
    static Template<Type, Some...>* with(type_argument<Type>, value_argument<Some>...);
};
template <template <class, class, auto...> class Template, class First, class Second, auto Value,
          auto... Values>
struct template_parts<Template<First, Second, Value, Values...>> {
    using arguments = argument_list<type_argument<First>, type_argument<Second>,
                                    value_argument<Value>, value_argument<Values>...>;
    template <auto... Some>
    static Template<First, Second, Some...>* with(type_argument<First>, type_argument<Second>,
                                                  value_argument<Some>...);
};
template <template <auto, class...> class Template, auto Value, class Type, class... Types>
struct template_parts<Template<Value, Type, Types...>> {
    using arguments =
        argument_list<value_argument<Value>, type_argument<Type>, type_argument<Types>...>;
    template <class... Some>
    static Template<Value, Some...>* with(value_argument<Value>, type_argument<Some>...);
};

/// Whether the arguments that follow those `Given` are the template's defaults.
template <class Policy, class... Given>
concept defaults_follow = requires {
    { template_parts<Policy>::with(Given{}...) } -> std::same_as<Policy*>;
};

template <class Policy, class... Given>
std::string argument_suffixes(argument_list<> /*rest*/) {
    return {};
}
template <class Policy, class... Given, class Next, class... Rest>
std::string argument_suffixes(argument_list<Next, Rest...> /*rest*/) {
    if constexpr (defaults_follow<Policy, Given...>) {
        return {};
    } else {
        return Next::suffix() +
               detail::argument_suffixes<Policy, Given..., Next>(argument_list<Rest...>{});
    }
}

/// An alias leaves no trace in a type. These are the library's whose types would say little.
template <class Policy>
inline constexpr const char* alias_name = nullptr;
template <>
inline constexpr const char* alias_name<no_prediction> = "no-prediction";
template <>
inline constexpr const char* alias_name<previous_value> = "previous-value";
template <>
inline constexpr const char* alias_name<four_pels> = "four-pels";
template <>
inline constexpr const char* alias_name<adaptive_golomb> = "adaptive-golomb";
template <>
inline constexpr const char* alias_name<adaptive_rice> = "adaptive-rice";
template <>
inline constexpr const char* alias_name<mh> = "mh";
template <>
inline constexpr const char* alias_name<mh_framed> = "mh-framed";
template <>
inline constexpr const char* alias_name<mmr> = "mmr";

template <class Policy>
struct policy_namer {
    static std::string name() {
        return bare_name(signature_with<Policy>()) +
               detail::argument_suffixes<Policy>(typename template_parts<Policy>::arguments{});
    }
};
template <class Policy>
    requires(alias_name<Policy> != nullptr)
struct policy_namer<Policy> {
    static std::string name() { return alias_name<Policy>; }
};
template <std::integral Number>
struct policy_namer<Number> {
    static std::string name() {
        return (std::is_signed_v<Number> ? "int" : "uint") + std::to_string(8 * sizeof(Number));
    }
};
template <fax_format Format>
    requires(Format.k > 0)
struct policy_namer<fixed_fax<Format>> {
    static std::string name() { return "mr-" + std::to_string(Format.k); }
};
template <auto Table>
struct policy_namer<fixed_quantizer<Table>> {
    static std::string name() { return policy_name<std::remove_const_t<decltype(Table)>>(); }
};
template <class First, class... Rest>
struct policy_namer<pipeline<First, Rest...>> {
    static std::string name() {
        return (policy_name<First>() + ... + type_argument<Rest>::suffix());
    }
};

template <class Policy>
std::string policy_name() {
    return policy_namer<Policy>::name();
}

} // namespace pelpipe::detail
