#pragma once

#include <pelpipe/lab/detail/grid/fit.hpp>
#include <pelpipe/lab/detail/grid/policy_name.hpp>
#include <pelpipe/pipeline/any_pipeline.hpp>
#include <pelpipe/pipeline/preset.hpp>

#include <cstddef>
#include <string>
#include <vector>

namespace pelpipe {

/// The policies to try in one place of a pipeline.
template <class... Policies>
struct policy_list {};

/// In a `policy_list`, stands for `Policy` under a name of your choice.
template <detail::literal_text Name, class Policy>
struct named_policy {};

namespace detail {

template <class List>
inline constexpr bool is_policy_list = false;
template <class... Policies>
inline constexpr bool is_policy_list<policy_list<Policies...>> = true;

template <class List>
concept list_of_policies = is_policy_list<List>;

template <class Policy>
struct list_entry {
    using policy = Policy;
    static std::string name() { return policy_name<Policy>(); }
};
template <auto Name, class Policy>
struct list_entry<named_policy<Name, Policy>> {
    using policy = Policy;
    static std::string name() { return Name.text.data(); }
};

/// Appends #1, #2 and so on to the names that occur more than once.
inline std::vector<std::string> told_apart(const std::vector<std::string>& names) {
    std::vector<std::string> distinct;
    for (const std::string& name : names) {
        std::size_t all = 0;
        std::size_t earlier = 0;
        for (const std::string& other : names) {
            all += other == name ? 1U : 0U;
            earlier += other == name && &other < &name ? 1U : 0U;
        }
        distinct.push_back(all == 1 ? name : name + "#" + std::to_string(earlier + 1));
    }
    return distinct;
}

/// The pipelines that begin with the policies `Chosen`, and go on with one from each of `Lists`.
template <template <class...> class Make, class Chosen, class... Lists>
struct grid_product;

template <template <class...> class Make, class... Chosen>
struct grid_product<Make, policy_list<Chosen...>> {
    static constexpr bool any_fits = policies_fit<Make, Chosen...>;

    static void append([[maybe_unused]] const std::string& name,
                       [[maybe_unused]] std::vector<any_pipeline>& grid) {
        if constexpr (any_fits) {
            grid.push_back(make_any_pipeline<Make<Chosen...>>(name));
        }
    }
};

template <template <class...> class Make, class... Chosen, class... Entries, class... Lists>
struct grid_product<Make, policy_list<Chosen...>, policy_list<Entries...>, Lists...> {
    template <class Entry>
    using after =
        grid_product<Make, policy_list<Chosen..., typename list_entry<Entry>::policy>, Lists...>;

    static constexpr bool any_fits = (after<Entries>::any_fits || ...);

    static void append(const std::string& name, std::vector<any_pipeline>& grid) {
        const std::string lead = sizeof...(Chosen) == 0 ? "" : name + "/";
        const std::vector<std::string> names = told_apart({list_entry<Entries>::name()...});
        auto next = names.begin();
        (after<Entries>::append(lead + *next++, grid), ...);
    }
};

} // namespace detail

/// `Make<A, B, ...>` for each A of the first list, each B of the second, and so on; the last list
/// varies fastest. Combinations that do not fit are left out. A pipeline's name is those of its
/// policies, joined by slashes.
template <template <class...> class Make, detail::list_of_policies... Lists>
std::vector<any_pipeline> make_grid() {
    using product = detail::grid_product<Make, policy_list<>, Lists...>;
    static_assert(product::any_fits,
                  "pelpipe: no combination of these policies is a pipeline of pictures; make_grid "
                  "needs one list for each parameter of Make, in their order");
    std::vector<any_pipeline> grid;
    product::append({}, grid);
    return grid;
}

} // namespace pelpipe
