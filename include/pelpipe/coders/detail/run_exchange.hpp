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

/// T.4's one-dimensional code, with terminating code words exchanged between run lengths, after
/// section 2.4 of Gharavi and Netravali. The encoder looks words up in an exchanged copy of the
/// table. The decoder uses the standard table, and maps the length that it finds to the true one.
/// Make-up words stay as they are.
class run_exchange {
public:
    /// The standard code.
    run_exchange() noexcept : words_(t4::terminating) {
        for (auto& colour : true_runs_) {
            for (std::size_t run = 0; run < terminating_words; ++run) {
                colour[run] = static_cast<std::uint8_t>(run);
            }
        }
    }

    /// Gives the shortest words to the commonest runs, as far as that pays for naming the pairs.
    /// Each pair is written as a 1 and two lengths, and each colour's list ends with a 0.
    static run_exchange train(const terminating_counts& seen, bit_writer& out) {
        run_exchange code;
        for (std::size_t colour = 0; colour < 2; ++colour) {
            for (std::size_t made = 0; made < terminating_words; ++made) {
                const auto [first, second] = code.best_exchange(colour, seen.counts[colour]);
                if (first == second) {
                    break;
                }
                code.exchange(colour, first, second);
                out.put(1, 1);
                out.put(first, length_bits);
                out.put(second, length_bits);
            }
            out.put(0, 1);
        }
        return code;
    }

    /// Makes the exchanges that `train` wrote.
    status read(bit_reader& in) noexcept {
        for (std::size_t colour = 0; colour < 2; ++colour) {
            for (std::size_t made = 0; in.get(1) != 0; ++made) {
                if (made == terminating_words) {
                    return in.fault(errc::bad_table, "more code words are exchanged than exist");
                }
                const std::size_t first = in.get(length_bits);
                const std::size_t second = in.get(length_bits);
                exchange(colour, first, second);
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
            code_word code = words_[i % 2][run % terminating_words];
            if (run >= terminating_words) [[unlikely]] {
                for (; run > t4::longest_simple_run; run -= t4::longest_makeup) {
                    local.put(t4::makeup[i % 2].back().bits, t4::makeup[i % 2].back().length);
                }
                code = t4::makeup[i % 2][run / terminating_words].then(code);
            }
            local.put(code.bits, code.length);
        }
    }

    status decode(bit_reader& source, std::size_t width, fax_line& line) const noexcept {
        bit_reader in{source};
        column* const changes = line_access::list(line);
        const auto last = static_cast<column>(width);
        std::size_t count = 0;
        column start = -1; // Of the current run; but the first run may be empty.
        for (column x = 0;;) {
            in.refill();
            const t4::run_entry entry = t4::find_run(in.window(), count % 2);
            in.consume(entry.length);
            const auto standard_run = static_cast<std::size_t>(entry.run);
            x += standard_run < terminating_words ? true_runs_[count % 2][standard_run] : entry.run;
            if (entry.length == 0 || x > last || x == start) [[unlikely]] {
                return fault(bit_reader{in}, entry, x > last);
            }
            if (standard_run < terminating_words) [[likely]] {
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
    static constexpr std::size_t terminating_words = t4::makeup_step;
    static constexpr unsigned length_bits = 6;
    static_assert(terminating_words == 1U << length_bits);
    /// What an exchange costs in the stream.
    static constexpr unsigned pair_bits = 1 + (2 * length_bits);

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
                  const std::array<std::uint64_t, terminating_words>& counts) const noexcept {
        std::pair<std::size_t, std::size_t> best{};
        std::int64_t most_saved = pair_bits;
        for (std::size_t a = 0; a < terminating_words; ++a) {
            for (std::size_t b = 0; b < a; ++b) {
                const std::int64_t more_uses =
                    static_cast<std::int64_t>(counts[a]) - static_cast<std::int64_t>(counts[b]);
                const std::int64_t more_bits =
                    std::int64_t{words_[colour][a].length} - words_[colour][b].length;
                const std::int64_t saved = more_uses * more_bits;
                if (saved > most_saved) {
                    most_saved = saved;
                    best = {a, b};
                }
            }
        }
        return best;
    }

    void exchange(std::size_t colour, std::size_t first, std::size_t second) noexcept {
        std::swap(words_[colour][first], words_[colour][second]);
        std::iter_swap(std::ranges::find(true_runs_[colour], first),
                       std::ranges::find(true_runs_[colour], second));
    }

    /// By colour, and the length of the run.
    std::array<std::array<code_word, terminating_words>, 2> words_;
    /// By colour, and the run that a word stands for in T.4: the run that it stands for here.
    std::array<std::array<std::uint8_t, terminating_words>, 2> true_runs_{};
};

} // namespace pelpipe::detail
