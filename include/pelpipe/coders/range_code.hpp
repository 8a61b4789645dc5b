#pragma once

#include <pelpipe/coders/arithmetic_code.hpp>
#include <pelpipe/coders/counted_odds.hpp>
#include <pelpipe/detail/arithmetic/range_coder.hpp>

#include <cassert>
#include <cstddef>
#include <cstdint>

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
            range_encoder::put(probability_of_one(model), bit);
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
            const bool bit = range_decoder::get(probability_of_one(model));
            model.learn(bit);
            return bit;
        }
        std::size_t get_run(Model& model, bool bit, std::size_t most) {
            std::size_t count = 0;
            for (; count < most && peek(probability_of_one(model)) == bit; ++count) {
                get(model);
            }
            return count;
        }
    };

private:
    /// A probability of 0 or 1 would leave one of the bits an empty range.
    static std::uint32_t probability_of_one(Model& model) {
        const std::uint32_t probability = model.chance();
        assert(probability >= 1 && probability <= detail::max_probability &&
               "a probability model's chance() is not from 1 to 65535");
        return probability;
    }
};

} // namespace pelpipe
