#pragma once

#include <array>
#include <cstddef>

namespace pelpipe {

namespace detail {

/// A string literal as a template argument.
template <std::size_t Size>
struct literal_text {
    std::array<char, Size> text{};

    // NOLINTNEXTLINE(*-avoid-c-arrays): a string literal is one.
    consteval literal_text(const char (&literal)[Size]) noexcept {
        for (std::size_t i = 0; i < Size; ++i) {
            text[i] = literal[i];
        }
    }
};

} // namespace detail

/// A pipeline with its name and where it comes from. Naming it instantiates nothing.
template <detail::literal_text Name, class Pipeline, detail::literal_text Source>
struct preset {
    using type = Pipeline;
    static constexpr const char* name = Name.text.data();
    static constexpr const char* source = Source.text.data();
};

namespace detail {

template <class Preset>
concept named_preset = requires {
    typename Preset::type;
    Preset::name;
    Preset::source;
};

} // namespace detail

/// A type list of presets. `+` joins two.
template <detail::named_preset... Presets>
struct preset_list {
    template <detail::named_preset... Others>
    constexpr preset_list<Presets..., Others...>
    operator+(preset_list<Others...> /*others*/) const noexcept {
        return {};
    }
};

namespace detail {

/// The type that `+` gives. Looking that operator up would instantiate every pipeline in the lists.
template <class First, class... Rest>
struct joined_lists {
    using type = First;
};
template <named_preset... First, named_preset... Second, class... Rest>
struct joined_lists<preset_list<First...>, preset_list<Second...>, Rest...>
    : joined_lists<preset_list<First..., Second...>, Rest...> {};

} // namespace detail

} // namespace pelpipe
