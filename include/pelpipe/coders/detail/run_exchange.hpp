#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/core/result.hpp>
#include <pelpipe/fax/detail/code_tables.hpp>
#include <pelpipe/fax/detail/decode_tables.hpp>
#include <pelpipe/fax/line.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace pelpipe::detail {

/// How often each terminating code word is called for, white then black.
struct terminating_counts {
    std::array<std::array<std::uint64_t, t4::makeup_step>, 2> counts{};

    void add(const fax_line& line) noexcept {
        const column* const changes = line.changes().data();
        column start = 0;
        for (std::size_t i = 0, count = line.changes().size(); i <= count; ++i) {
            ++counts[i % 2][static_cast<std::size_t>(changes[i] - start) % t4::makeup_step];
            start = changes[i];
        }
    }
};

/// T.4's one-dimensional code, with terminating code words exchanged between run lengths.
class run_exchange {
public:
    /// The stock code.
    run_exchange() noexcept : words_(t4::terminating) {
        for (auto& colour : lengths_) {
            for (std::size_t run = 0; run < runs; ++run) {
                colour[run] = static_cast<std::uint8_t>(run);
            }
        }
    }

    /// Gives the shortest words to the commonest runs, as far as that pays for naming the pairs.
    /// Each pair is written as a 1 and two lengths, and each colour's list ends with a 0.
    static run_exchange train(const terminating_counts& seen, bit_writer& out) {
        run_exchange code;
        for (std::size_t colour = 0; colour < 2; ++colour) {
            for (std::size_t made = 0; made < runs; ++made) {
                const auto [first, second] = code.best_exchange(colour, seen.counts[colour]);
                if (first == second) {
                    break;
                }
                code.exchange(colour, first, second);
                out.put((((runs + first) * runs) + second), pair_bits);
            }
            out.put(0, 1);
        }
        return code;
    }

    /// Makes the exchanges that `train` wrote.
    status read(bit_reader& in) noexcept {
        for (std::size_t colour = 0; colour < 2; ++colour) {
            for (std::size_t made = 0; in.get(1) != 0; ++made) {
                if (made == runs) {
                    return in.fault(errc::bad_table, "more code words are exchanged than exist");
                }
                const std::size_t pair = in.get(pair_bits - 1);
                exchange(colour, pair / runs, pair % runs);
            }
        }
        return {};
    }

    void encode(const fax_line& line, bit_writer& out) const {
        local_writer local{out};
        const column* const changes = line.changes().data();
        column start = 0;
        for (std::size_t i = 0; i <= line.changes().size(); start = changes[i++]) {
            auto run = static_cast<std::size_t>(changes[i] - start);
            code_word code = words_[i % 2][run % runs];
            if (run >= runs) [[unlikely]] {
                for (; run > t4::longest_simple_run; run -= t4::longest_makeup) {
                    local.put(t4::makeup[i % 2].back().bits, t4::makeup[i % 2].back().length);
                }
                code = t4::makeup[i % 2][run / runs].then(code);
            }
            local.put(code.bits, code.length);
        }
    }

    status decode(bit_reader& source, std::size_t width, fax_line& line) const noexcept {
        bit_reader in{source};
        column* const changes = line_access::list(line);
        const auto last = static_cast<column>(width);
        std::size_t count = 0;
        column start = -1;
        for (column x = 0;;) {
            in.refill();
            const t4::run_entry entry = t4::find_run(in.window(), count % 2);
            in.consume(entry.length);
            const auto part = static_cast<std::size_t>(entry.run);
            x += part < runs ? lengths_[count % 2][part] : entry.run;
            if (entry.length == 0 || x > last || x == start) [[unlikely]] {
                return fault(bit_reader{in}, entry, x > last);
            }
            if (part < runs) [[likely]] {
                if (x == last) {
                    break;
                }
                changes[count++] = start = x;
            }
        }
        line_access::close(line, count, width);
        source = in;
        return in.overrun() ? in.truncation() : status{};
    }

private:
    static constexpr std::size_t runs = t4::makeup_step;
    static constexpr unsigned pair_bits = 13;

    static error fault(bit_reader in, t4::run_entry entry, bool too_long) noexcept {
        if (entry.length == 0) {
            return in.remaining() < t4::longest_code
                       ? in.truncation()
                       : in.fault(errc::invalid_code, "the bits are no run-length code word");
        }
        return too_long ? in.fault(errc::bad_row_length, "a run goes past the end of the row")
                        : in.fault(errc::invalid_code, "a run after the first is empty");
    }

    /// The pair that saves the most bits; two equal lengths if none saves what it costs.
    [[nodiscard]] std::pair<std::size_t, std::size_t>
    best_exchange(std::size_t colour,
                  const std::array<std::uint64_t, runs>& counts) const noexcept {
        std::pair<std::size_t, std::size_t> best{};
        std::int64_t most = pair_bits;
        for (std::size_t a = 0; a < runs; ++a) {
            for (std::size_t b = 0; b < a; ++b) {
                const std::int64_t saved =
                    (static_cast<std::int64_t>(counts[a]) - static_cast<std::int64_t>(counts[b])) *
                    (std::int64_t{words_[colour][a].length} - words_[colour][b].length);
                if (saved > most) {
                    most = saved;
                    best = {a, b};
                }
            }
        }
        return best;
    }

    void exchange(std::size_t colour, std::size_t first, std::size_t second) noexcept {
        std::swap(words_[colour][first], words_[colour][second]);
        std::iter_swap(std::ranges::find(lengths_[colour], first),
                       std::ranges::find(lengths_[colour], second));
    }

    std::array<std::array<code_word, runs>, 2> words_;        ///< By the length of the run.
    std::array<std::array<std::uint8_t, runs>, 2> lengths_{}; ///< By a word's stock length.
};

} // namespace pelpipe::detail
