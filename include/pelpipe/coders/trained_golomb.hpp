#pragma once

#include <pelpipe/coders/elias_gamma.hpp>
#include <pelpipe/coders/golomb_code.hpp>

#include <cstdint>

namespace pelpipe {

/// The Golomb code that suits the mean of the data, with its parameter in the stream.
struct trained_golomb {
    struct table : golomb_code<> {
        void write(bit_writer& out) const { elias_gamma::put(out, m - 1); }
    };

    static table fit(const value_counts& counts) {
        std::uint64_t sum = 0;
        std::uint64_t total = 0;
        for (const auto [value, count] : counts.entries()) {
            sum += value * count;
            total += count;
        }
        return {{detail::golomb_parameter(sum, total)}};
    }

    static result<table> read(bit_reader& in) {
        const std::uint32_t less_one = elias_gamma::get(in);
        if (less_one == no_value || in.overrun()) {
            return in.fault(errc::bad_table, "a Golomb code's parameter is out of range");
        }
        return table{{less_one + 1}};
    }
};

} // namespace pelpipe
