#pragma once

#include <pelpipe/quantizers/quantizer.hpp>

#include <array>
#include <cstddef>
#include <span>

namespace pelpipe {

namespace detail {

inline constexpr unsigned table_entry_bits = 11;
inline constexpr int table_entry_limit = 1 << (table_entry_bits - 1);

inline void put_table_entries(std::span<const int> entries, bit_writer& out) {
    for (const int entry : entries) {
        if (entry < -table_entry_limit || entry >= table_entry_limit) {
            out.fail({errc::invalid_argument,
                      "a quantizer's thresholds and outputs lie within -1024 to 1023"});
            return;
        }
        out.put(static_cast<unsigned>(entry + table_entry_limit), table_entry_bits);
    }
}

inline void get_table_entries(bit_reader& in, std::span<int> entries) noexcept {
    for (int& entry : entries) {
        entry = static_cast<int>(in.get(table_entry_bits)) - table_entry_limit;
    }
}

} // namespace detail

/// Level i + 1 begins at `thresholds[i]`, and level i comes back as `outputs[i]`. Both rise, and
/// lie within -1024 to 1023. They go into the stream, 11 bits each.
template <std::size_t Levels>
    requires(Levels >= 2 && Levels <= 256)
struct table_quantizer {
    static constexpr bool lossy = true;

    std::array<int, Levels - 1> thresholds{};
    std::array<int, Levels> outputs{};

    static constexpr unsigned levels() noexcept { return Levels; }
    [[nodiscard]] constexpr unsigned quantize(int value) const noexcept {
        unsigned level = 0;
        for (const int threshold : thresholds) {
            level += value >= threshold ? 1U : 0U;
        }
        return level;
    }
    [[nodiscard]] constexpr int restore(unsigned level) const noexcept { return outputs[level]; }

    void write(bit_writer& out) const {
        detail::put_table_entries(thresholds, out);
        detail::put_table_entries(outputs, out);
    }
    static result<table_quantizer> read(bit_reader& in) noexcept {
        table_quantizer table;
        detail::get_table_entries(in, table.thresholds);
        detail::get_table_entries(in, table.outputs);
        if (in.overrun()) {
            return in.truncation();
        }
        return table;
    }

    friend constexpr bool operator==(const table_quantizer&, const table_quantizer&) = default;
};

/// A table from its half for magnitudes: one that reaches `thresholds[i]` comes back as
/// `outputs[i + 1]` or more. With an odd number of levels, `outputs[0]` is the middle one, 0;
/// with an even number, 0 counts as positive.
template <std::size_t Levels>
constexpr table_quantizer<Levels>
symmetric_quantizer(const std::array<int, (Levels - 1) / 2>& thresholds,
                    const std::array<int, (Levels + 1) / 2>& outputs) noexcept {
    table_quantizer<Levels> table;
    for (std::size_t i = 0; i < outputs.size(); ++i) {
        table.outputs[outputs.size() - 1 - i] = -outputs[i];
        table.outputs[(Levels / 2) + i] = outputs[i];
    }
    for (std::size_t i = 1; i < outputs.size(); ++i) {
        table.thresholds[thresholds.size() - i] = 1 - thresholds[i - 1];
        table.thresholds[(Levels / 2) + i - 1] = thresholds[i - 1];
    }
    return table;
}

/// A table as part of the type, so that an alias can name it.
template <table_quantizer Table>
struct fixed_quantizer {
    static constexpr bool lossy = true;

    static constexpr unsigned levels() noexcept { return Table.levels(); }
    static constexpr unsigned quantize(int value) noexcept { return Table.quantize(value); }
    static constexpr int restore(unsigned level) noexcept { return Table.restore(level); }
};

} // namespace pelpipe
