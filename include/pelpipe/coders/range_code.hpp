#pragma once

#include <pelpipe/coders/arithmetic_code.hpp>
#include <pelpipe/coders/counted_odds.hpp>
#include <pelpipe/detail/arithmetic/range_coder.hpp>

#include <cstddef>

namespace pelpipe {

/// An `arithmetic_code` that divides its range exactly as a probability model says.
template <probability_model Model = counted_odds<>>
struct range_code {
    using context = Model;

    class encoder : detail::range_encoder {
    public:
        using range_encoder::finish;
        using range_encoder::range_encoder;

        void put(Model& model, bool bit) {
            range_encoder::put(model.chance(), bit);
            model.learn(bit);
        }
        std::size_t put_run(Model& model, bool bit, std::size_t most) {
            for (std::size_t count = 0; count < most; ++count) {
                put(model, bit);
            }
            return most;
        }
    };

    class decoder : detail::range_decoder {
    public:
        using range_decoder::exhausted;
        using range_decoder::finish;
        using range_decoder::range_decoder;

        bool get(Model& model) {
            const bool bit = range_decoder::get(model.chance());
            model.learn(bit);
            return bit;
        }
        std::size_t get_run(Model& model, bool bit, std::size_t most) {
            std::size_t count = 0;
            for (; count < most && peek(model.chance()) == bit; ++count) {
                get(model);
            }
            return count;
        }
    };
};

} // namespace pelpipe
