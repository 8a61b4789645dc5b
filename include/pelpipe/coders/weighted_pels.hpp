#pragma once

#include <pelpipe/coders/detail/mixing/page_model.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe {

namespace detail {

template <pel_neighbourhood Pels>
class weighted_model : public plain_model {
public:
    static constexpr std::size_t count = 1;
    static constexpr std::size_t above = std::max<std::size_t>(rows_above<Pels>, 1);

    template <std::size_t Above>
    void contexts(const pel_window<Above>& pels, std::span<word, count> out) noexcept {
        const word state = pels.template state<in_rows<Pels>>();
        for (std::size_t byte = 0; byte < size / 8; ++byte) {
            const auto bits = static_cast<std::int32_t>((state >> (8 * byte)) & 0xFF);
            for (std::size_t i = 0; i < 8; ++i) {
                inputs_[(8 * byte) + i] = (bits & masks[i]) != 0 ? 512 : -512;
            }
        }
        logit_ = weights_.mix(inputs_);
        out[0] = static_cast<word>(logit_ + most_logit) >> 6;
    }

    void learn(bool black) noexcept {
        weights_.learn(inputs_, (black ? 0xFFFF : 0) - squash(logit_));
    }

private:
    /// The inputs beyond the neighbours are always white, and so learn the bias.
    static constexpr std::size_t size = (Pels::offsets.size() + 8) / 8 * 8;
    static constexpr std::array<std::int32_t, 8> masks{1, 2, 4, 8, 16, 32, 64, 128};

    weights<size> weights_{0, 300, 80};
    typename weights<size>::logits inputs_{};
    std::int32_t logit_ = 0;
};

} // namespace detail

/// One context from a weighted sum of the neighbours, with weights learnt on the way. It sees how
/// much ink is owed, which is what decides a pel of an error-diffused picture.
template <pel_neighbourhood Pels>
    requires(Pels::offsets.size() < 64)
struct weighted_pels {
    using model = detail::weighted_model<Pels>;
};

} // namespace pelpipe
