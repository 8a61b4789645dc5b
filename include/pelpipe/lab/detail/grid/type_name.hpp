#pragma once

#include <string>
#include <string_view>

namespace pelpipe::detail {

/// The compiler's words for this function, which end in "Argument = ...]".
template <class Argument>
const char* signature_with() noexcept {
    return __PRETTY_FUNCTION__;
}
template <auto Argument>
const char* signature_with() noexcept {
    return __PRETTY_FUNCTION__;
}

/// The last name in such a signature that is outside all brackets, with hyphens for underscores.
/// Compilers agree on that much, and on little that is inside the brackets.
inline std::string bare_name(std::string_view signature) {
    constexpr std::string_view lead = "Argument = ";
    signature.remove_prefix(signature.find(lead) + lead.size());
    signature.remove_suffix(1);
    std::string name;
    int depth = 0;
    for (const char c : signature) {
        if (c == '<' || c == '(' || c == '{') {
            ++depth;
        } else if (c == '>' || c == ')' || c == '}') {
            --depth;
        } else if (depth == 0 && c == ':') {
            name.clear();
        } else if (depth == 0 && c != ' ') {
            name += c == '_' ? '-' : c;
        }
    }
    return name.empty() ? "unnamed" : name;
}

} // namespace pelpipe::detail
