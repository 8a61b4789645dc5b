#pragma once

#include <pelpipe/coders/golomb_code.hpp>

#include <cstdint>

namespace pelpipe {

/// The Golomb code that suits the mean of the data, with its parameter in the stream.
struct trained_golomb {
    static golomb_code<> fit(const value_counts& counts) {
        std::uint64_t sum = 0;
        std::uint64_t total = 0;
        for (const auto [value, count] : counts.entries()) {
            sum += value * count;
            total += count;
        }
        return {detail::golomb_parameter(sum, total)};
    }

    static result<golomb_code<>> read(bit_reader& in) noexcept { return golomb_code<>::read(in); }
};

} // namespace pelpipe
