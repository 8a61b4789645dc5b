#pragma once

#include <pelpipe/bits/sinks.hpp>
#include <pelpipe/coders/integer_code.hpp>
#include <pelpipe/lab/detail/checker/trials.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace pelpipe::detail::checker {

/// A stream of items, each of which starts a byte. The bits of a value that is too large for its
/// word then spoil no other item, so the writer has nothing to assert.
struct items {
    std::vector<std::uint8_t> bytes;
    std::vector<std::uint64_t> bits; ///< Of each item.

    friend bool operator==(const items&, const items&) = default;
};

class item_writer {
public:
    bit_writer& next() {
        end_item();
        open_ = true;
        return out_;
    }

    items finish() {
        end_item();
        static_cast<void>(out_.finish());
        return {followed(std::move(sink_.bytes)), std::move(bits_)};
    }

private:
    void end_item() {
        if (open_) {
            bits_.push_back(out_.position() - start_);
            out_.align();
            start_ = out_.position();
        }
    }

    vector_sink sink_;
    bit_writer out_{sink_};
    std::vector<std::uint64_t> bits_;
    std::uint64_t start_ = 0;
    bool open_ = false;
};

/// Each value is an item, after the code's table.
template <integer_code Code>
fault_report check_code(const Code& code, std::span<const std::uint32_t> values) {
    value_counts counts;
    for (const std::uint32_t value : values) {
        counts.add(value);
    }
    const auto write = [&] {
        item_writer out;
        auto words = send_code(code, counts, out.next());
        for (const std::uint32_t value : values) {
            words.put(out.next(), value);
        }
        return out.finish();
    };
    const items written = write();
    if (write() != written) {
        return hidden_state(
            "a fresh copy of the code gives other words; it may learn only in its own members");
    }
    bit_reader in{written.bytes};
    auto words = receive_code(code, in);
    if (!words) {
        return report(fault::wrong_result,
                      std::string{"the code refuses its own table: "} + words.error().message);
    }
    fault_report found = compare_bits("for its table, the code", written.bits[0], in.position());
    for (std::size_t i = 0; !found && i < values.size(); ++i) {
        in.align();
        const std::uint64_t start = in.position();
        const std::uint32_t back = words->get(in);
        const std::string value = "the value " + std::to_string(values[i]);
        found =
            compare_bits("for " + value + ", the code", written.bits[i + 1], in.position() - start);
        if (!found && back != values[i]) {
            found = report(fault::wrong_result,
                           value + " comes back from the code as " + std::to_string(back));
        }
    }
    return found;
}

/// From `first` to `last`, in an order that keeps an adaptive code on the move.
inline std::vector<std::uint32_t> code_values(std::uint32_t first, std::uint32_t last) {
    std::vector<std::uint32_t> values;
    probe_noise noise;
    for (std::uint32_t value = first; value <= last; ++value) {
        values.insert(values.end(), {value, first + noise.below(value - first + 1), first});
    }
    return values;
}

template <sent_policy Policy>
fault_report check_sent(const Policy& policy) {
    item_writer out;
    policy.write(out.next());
    const items written = out.finish();
    bit_reader in{written.bytes};
    // A `read` that gives up has not read all, and the pipeline will say why it does.
    return policy.read(in)
               ? compare_bits("for its run-time values, a policy", written.bits[0], in.position())
               : fault_report{};
}

} // namespace pelpipe::detail::checker
