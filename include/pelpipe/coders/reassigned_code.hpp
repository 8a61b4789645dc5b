#pragma once

#include <pelpipe/coders/integer_code.hpp>
#include <pelpipe/core/detail/heap_sort.hpp>

#include <array>
#include <concepts>
#include <cstdint>
#include <type_traits>
#include <utility>

namespace pelpipe {

/// The words of a fixed code, dealt out anew: the commonest value gets the shortest word, the next
/// the next, and so on. That is done for the values below 64, which in T.4 are those with a
/// terminating code word. The others keep their words.
template <prefix_code Code>
    requires std::is_empty_v<Code>
class reassigned_code {
    static constexpr unsigned value_bits = 6;
    static constexpr std::uint32_t values = 1U << value_bits;
    using value_list = std::array<std::uint8_t, values>;

public:
    static constexpr bool codes_empty_run = requires { requires Code::codes_empty_run; };

    /// The fitted code. In the stream it is the values, commonest first.
    class table {
    public:
        void write(bit_writer& out) const {
            for (const std::uint8_t value : by_frequency_) {
                out.put(value, value_bits);
            }
        }
        void put(bit_writer& out, std::uint32_t value) const {
            Code{}.put(out, value < values ? sent_as_[value] : value);
        }
        std::uint32_t get(bit_reader& in) const {
            const std::uint32_t sent = Code{}.get(in);
            return sent < values ? meaning_[sent] : sent;
        }

    private:
        friend reassigned_code;

        explicit table(const value_list& by_frequency) : by_frequency_(by_frequency) {
            const value_list by_length = ranked([](std::uint32_t value) {
                bit_writer length;
                Code{}.put(length, value);
                return length.position();
            });
            for (std::uint32_t rank = 0; rank < values; ++rank) {
                sent_as_[by_frequency[rank]] = by_length[rank];
                meaning_[by_length[rank]] = by_frequency[rank];
            }
        }

        value_list by_frequency_;
        value_list sent_as_{};
        value_list meaning_{};
    };

    static table fit(const value_counts& counts) {
        std::array<std::uint64_t, values> times{};
        for (const value_counts::entry& seen : counts.entries()) {
            if (seen.value < values) {
                times[seen.value] = seen.count;
            }
        }
        return table{ranked([&](std::uint32_t value) { return ~times[value]; })};
    }

    static result<table> read(bit_reader& in) {
        value_list by_frequency{};
        std::array<bool, values> listed{};
        for (std::uint8_t& value : by_frequency) {
            value = static_cast<std::uint8_t>(in.get(value_bits));
            if (std::exchange(listed[value], true) || in.overrun()) {
                return in.fault(errc::bad_table, "a value is given two code words");
            }
        }
        return table{by_frequency};
    }

private:
    /// The values by rising `key(value)`, and the lesser first where two keys are equal.
    template <std::invocable<std::uint32_t> Key>
    static value_list ranked(Key key) {
        value_list order{};
        std::array<std::uint64_t, values> keys{};
        for (std::uint32_t value = 0; value < values; ++value) {
            order[value] = static_cast<std::uint8_t>(value);
            keys[value] = key(value);
        }
        detail::heap_sort(order, [&](std::uint8_t a, std::uint8_t b) {
            return keys[a] != keys[b] ? keys[a] < keys[b] : a < b;
        });
        return order;
    }
};

} // namespace pelpipe
