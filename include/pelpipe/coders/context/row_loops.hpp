#pragma once

#include <pelpipe/bits/recent_rows.hpp>
#include <pelpipe/coders/binary_code.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <span>
#include <type_traits>

/// Codes a row pel by pel, each in its context, and steps over stretches of one colour.
namespace pelpipe::detail {

/// What `fixed_contexts` offers.
template <class Contexts>
concept context_source = requires(Contexts contexts, const typename Contexts::window& pels) {
    contexts.rows();
    { contexts.at(pels) } -> std::same_as<std::size_t>;
    { contexts.reach_left() } -> std::same_as<std::size_t>;
    { contexts.unlike_above(std::size_t{}, word{}) } -> std::same_as<word>;
};

/// Whether the `count` pels before `x` all have `colour`. Those before the row's start are white.
inline bool all_before(const word* row, std::size_t x, std::size_t count, word colour) noexcept {
    for (std::size_t back = 0; back < count; back += word_bits) {
        const word pels = bits_from(row - 1 - (back / word_bits), x) ^ colour;
        if (static_cast<std::size_t>(std::countr_zero(pels)) <
            std::min<std::size_t>(count - back, word_bits)) {
            return false;
        }
    }
    return true;
}

/// Goes from `x` over pels whose whole context is `Black`, or white, and returns where it stopped.
/// `run(x, most)` codes up to `most` pels of that colour, within one word, and returns how many.
template <bool Black, context_source Contexts, std::invocable<std::size_t, std::size_t> Run>
std::size_t cross_flat(Contexts& contexts, std::size_t x, Run run) {
    constexpr word colour = Black ? ~word{0} : 0;
    const std::size_t width = contexts.rows().width();
    if (!all_before(contexts.rows().row(), x, contexts.reach_left(), colour)) {
        return x;
    }
    for (bool more = true; more;) {
        const std::size_t rest = word_bits - (x % word_bits);
        const word unlike = contexts.unlike_above(x / word_bits, colour) << (x % word_bits);
        const auto flat = static_cast<std::size_t>(std::countl_zero(unlike));
        const std::size_t done = run(x, std::min(std::min(flat, rest), width - x));
        x += done;
        more = done == rest && x < width;
    }
    return x;
}

/// Calls `pel(x, context)`, which returns the pel, or `run(black, context, x, most)`.
template <context_source Contexts, class Context, class Pel, class Run>
    requires std::predicate<Pel, std::size_t, Context&>
void walk_row(Contexts& contexts, Context* table, Pel pel, Run run) {
    constexpr std::size_t all_black = Contexts::count - 1;
    const std::size_t width = contexts.rows().width();
    typename Contexts::window pels{contexts.rows()};
    while (pels.x() < width) {
        std::size_t context = contexts.at(pels);
        if (context == 0 || context == all_black) {
            const auto cross = [&]<bool Black>(std::bool_constant<Black> /*colour*/) {
                return cross_flat<Black>(contexts, pels.x(), [&](std::size_t x, std::size_t most) {
                    return run(Black, table[Black ? all_black : 0], x, most);
                });
            };
            const std::size_t end =
                context == 0 ? cross(std::false_type{}) : cross(std::true_type{});
            if (end == width) {
                return;
            }
            pels.seek(end);
            context = contexts.at(pels);
        }
        pels.advance(pel(pels.x(), table[context]));
    }
}

/// Codes the present row of `contexts`. The coder is copied so that it can stay in registers.
template <binary_code Code, context_source Contexts>
[[gnu::flatten]] void encode_row(Contexts& contexts, std::span<typename Code::context> table,
                                 typename Code::encoder& encoder) {
    typename Code::encoder out = encoder;
    const word* row = contexts.rows().row();
    const auto from = [row](std::size_t x) { return row[x / word_bits] << (x % word_bits); };
    walk_row(
        contexts, table.data(),
        [&](std::size_t x, typename Code::context& context) {
            const bool black = (from(x) >> 63) != 0;
            out.put(context, black);
            return black;
        },
        [&](bool black, typename Code::context& context, std::size_t x, std::size_t most) {
            const auto same =
                static_cast<std::size_t>(std::countl_zero(black ? ~from(x) : from(x)));
            return out.put_run(context, black, std::min(most, same));
        });
    encoder = out;
}

/// Fills in the present row of `contexts`, which is white.
template <binary_code Code, context_source Contexts>
[[gnu::flatten]] void decode_row(Contexts& contexts, std::span<typename Code::context> table,
                                 typename Code::decoder& decoder) {
    typename Code::decoder in = decoder;
    word* row = contexts.rows().row();
    walk_row(
        contexts, table.data(),
        [&](std::size_t x, typename Code::context& context) {
            const bool black = in.get(context);
            row[x / word_bits] |= word{black} << (63 - (x % word_bits));
            return black;
        },
        [&](bool black, typename Code::context& context, std::size_t x, std::size_t most) {
            const std::size_t count = in.get_run(context, black, most);
            if (black) {
                row[x / word_bits] |= leading_mask(count) >> (x % word_bits);
            }
            return count;
        });
    decoder = in;
}

} // namespace pelpipe::detail
