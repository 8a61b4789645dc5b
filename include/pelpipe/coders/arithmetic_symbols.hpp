#pragma once

#include <pelpipe/bits/run_time_values.hpp>
#include <pelpipe/coders/arithmetic_code.hpp>
#include <pelpipe/coders/coder.hpp>
#include <pelpipe/coders/detail/context_scan.hpp>
#include <pelpipe/coders/detail/integer_model.hpp>
#include <pelpipe/coders/local_activity.hpp>
#include <pelpipe/coders/range_code.hpp>
#include <pelpipe/coders/symbol_context.hpp>
#include <pelpipe/coders/value_counts.hpp>
#include <pelpipe/core/detail/alphabet.hpp>
#include <pelpipe/core/detail/slips.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace pelpipe {

/// Codes each symbol arithmetically, with the statistics that it has so far seen in the pel's
/// context. It sends no tables, and reports the entropy of the symbols given their contexts.
template <detail::checked_context Context = local_activity, arithmetic_code Code = range_code<>>
struct arithmetic_symbols {
    using input = symbol_plane;

    [[no_unique_address]] Context context{};

    void encode(symbol_view plane, bit_writer& out) const {
        detail::assert_within_alphabet(plane);
        detail::send_policy(context, detail::context_probe{plane.symbols.size(), plane.alphabet},
                            out);
        detail::context_scan<Context> walk{context, plane.symbols.width(), plane.alphabet};
        context_models models{plane.alphabet};
        std::vector<value_counts> counts(out.metering() ? max_symbol_contexts : 0);
        typename Code::encoder encoder{out};
        for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
            walk.row(y, [&, symbols = plane.symbols.row(y)](std::size_t x, unsigned number) {
                models[number].put(encoder, symbols[x], plane.alphabet - 1);
                if (!counts.empty()) {
                    counts[number].add(symbols[x]);
                }
                return symbols[x];
            });
        }
        encoder.finish();
        for (const value_counts& seen : counts) {
            out.add_entropy(seen.entropy());
        }
        if (!walk.within_limit()) {
            out.fail({errc::invalid_argument, "a context's number must be from 0 to 4095"});
        }
    }

    status decode(bit_reader& in, mutable_symbol_view plane) const {
        const result<Context> sent = detail::receive_policy(
            context, detail::context_probe{plane.symbols.size(), plane.alphabet}, in);
        if (!sent) {
            return sent.error();
        }
        detail::context_scan<Context> walk{*sent, plane.symbols.width(), plane.alphabet};
        context_models models{plane.alphabet};
        typename Code::decoder decoder{in};
        for (std::size_t y = 0; y < plane.symbols.height(); ++y) {
            walk.row(y, [&, symbols = plane.symbols.row(y)](std::size_t x, unsigned number) {
                return symbols[x] = static_cast<std::uint8_t>(
                           models[number].get(decoder, plane.alphabet - 1));
            });
            if (decoder.exhausted()) {
                return in.truncation(y);
            }
        }
        return decoder.finish(in);
    }

private:
    /// A model for each context up to the highest that has occurred.
    class context_models {
    public:
        explicit context_models(unsigned alphabet) noexcept : largest_(alphabet - 1) {}

        detail::integer_model<Code>& operator[](unsigned number) {
            if (number >= models_.size()) [[unlikely]] {
                models_.resize(number + 1, detail::integer_model<Code>{largest_});
            }
            return models_[number];
        }

    private:
        std::uint32_t largest_;
        std::vector<detail::integer_model<Code>> models_;
    };
};

} // namespace pelpipe
