#pragma once

#include <pelpipe/core/detail/all_below.hpp>
#include <pelpipe/pipeline/pipeline.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

namespace pelpipe::detail::checker {

/// Where in the stream each link of a pipeline begins, at one end.
struct link_starts {
    const void* stream = nullptr; ///< The writer or the reader. A stage's own ones do not count.
    std::vector<std::optional<std::uint64_t>> positions;

    template <class Stream>
    void note(std::size_t link, const Stream& used) {
        positions.resize(positions.size() > link ? positions.size() : link + 1);
        if (&used == stream && !positions[link]) {
            positions[link] = used.position();
        }
    }
};

template <coder Chain>
auto trace(const Chain& chain, link_starts& starts, std::size_t link = 0);

/// What comes after the first link of a chain that has only one.
struct no_links {};

template <coder Chain>
auto trace_rest(const Chain& chain, link_starts& starts, std::size_t link) {
    if constexpr (staged<Chain>) {
        return trace(links::rest(chain), starts, link + 1);
    } else {
        return no_links{};
    }
}

/// Codes as `Chain` does, and notes where each link begins. It derives from the chain, so that a
/// stage before it still finds whatever that offers beyond `encode` and `decode`.
template <coder Chain, class Rest>
struct traced : Chain {
    Rest traced_rest;
    link_starts* traced_starts;
    std::size_t traced_link;

    void encode(typename Chain::input::view plane, bit_writer& out) const {
        traced_starts->note(traced_link, out);
        if constexpr (std::same_as<decltype(plane), symbol_view>) {
            // The link would stop at an assertion.
            for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
                if (plane.alphabet < 256 && !all_below(plane.symbols.row(y), plane.alphabet)) {
                    out.fail({errc::invalid_argument,
                              "a stage hands on a symbol that is not below its alphabet"});
                    return;
                }
            }
        }
        if constexpr (staged<Chain>) {
            suited_to<Rest>(links::first<Chain>(*this)).encode(plane, out, traced_rest);
        } else {
            Chain::encode(plane, out);
        }
    }

    status decode(bit_reader& in, typename Chain::input::mutable_view plane) const {
        traced_starts->note(traced_link, in);
        if constexpr (staged<Chain>) {
            return suited_to<Rest>(links::first<Chain>(*this)).decode(in, plane, traced_rest);
        } else {
            return Chain::decode(in, plane);
        }
    }
};

template <coder Chain>
auto trace(const Chain& chain, link_starts& starts, std::size_t link) {
    const auto& plain = unwrapped(chain);
    using plain_type = std::remove_cvref_t<decltype(plain)>;
    using base = std::conditional_t<std::is_final_v<plain_type>, pipeline<plain_type>, plain_type>;
    const base whole = plain; // NOLINT(*-unnecessary-copy-initialization): it may convert.
    auto rest = trace_rest(whole, starts, link);
    return traced<base, decltype(rest)>{whole, std::move(rest), &starts, link};
}

} // namespace pelpipe::detail::checker
