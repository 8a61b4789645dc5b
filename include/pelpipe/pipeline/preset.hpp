#pragma once

#include <array>
#include <cstddef>

namespace pelpipe {

/// A string literal as a template argument.
template <std::size_t Size>
struct label {
    std::array<char, Size> text{};

    // NOLINTNEXTLINE(*-avoid-c-arrays): a string literal is one.
    consteval label(const char (&literal)[Size]) noexcept {
        for (std::size_t i = 0; i < Size; ++i) {
            text[i] = literal[i];
        }
    }
};

/// A pipeline with its name and where it comes from. Naming it instantiates nothing.
template <label Name, class Pipeline, label Source>
struct preset {
    using type = Pipeline;
    static constexpr const char* name = Name.text.data();
    static constexpr const char* source = Source.text.data();
};

template <class Preset>
concept named_preset = requires {
    typename Preset::type;
    Preset::name;
    Preset::source;
};

/// A type list of presets. `+` joins two.
template <named_preset... Presets>
struct preset_list {
    template <named_preset... Others>
    constexpr preset_list<Presets..., Others...>
    operator+(preset_list<Others...> /*others*/) const noexcept {
        return {};
    }
};

} // namespace pelpipe
